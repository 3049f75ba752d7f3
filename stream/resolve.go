package stream

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

// defaultMethod is prime:5.
var defaultMethod = sync.OnceValues(func() (extract.Method, error) { return extract.ByName("prime") })

// newOptions applies the options, and settles those that bear on each other.
func newOptions(opts []Option) (options, error) {
	o := options{frame: DefaultFrame, concurrency: 1, stuckLimit: DefaultStuckLimit}
	for _, opt := range opts {
		if opt == nil {
			return o, errors.New("stream: an option is nil")
		}
		if err := opt(&o); err != nil {
			return o, err
		}
	}
	if o.scarce {
		o.concurrency = 1
	}
	if err := o.liftModel(); err != nil {
		return o, err
	}
	err := o.adaptToHashing()
	return o, err
}

// A modelledMethod is a result of [extract.Modelled].
type modelledMethod interface {
	Unwrap() (extract.Method, extract.Model)
}

// liftModel moves a method's own model into the options, where frames, the check
// and the source's layout all see it.
func (o *options) liftModel() error {
	if _, ok := o.method.(modelledMethod); !ok {
		return nil
	}
	merged, err := extract.Modelled(o.method, o.model)
	if m, ok := merged.(modelledMethod); ok {
		o.method, o.model = m.Unwrap()
	}
	return err
}

// modelFor completes the model from a source that knows its own layout.
func (o *options) modelFor(src io.Reader) (extract.Model, error) {
	model := o.model
	if s, ok := src.(bitpack.Layouter); ok {
		width, lanes := s.Layout()
		if width > 1 && o.hashing != nil {
			model.Width = width // for the method to refuse, if it is not its own
		}
		if width > 1 && model.Width != 0 && model.Width != width {
			return model, fmt.Errorf("stream: the source's samples have width %d, not %d; leave out WithWidth, or the Width of the method's model", width, model.Width)
		}
		if model.Width == 0 {
			model.Width = width
		}
		if model.Lanes == 0 {
			model.Lanes = lanes
		}
	}
	model.Width, model.Lanes = max(model.Width, 1), max(model.Lanes, 1)
	return model, validateModel(model)
}
