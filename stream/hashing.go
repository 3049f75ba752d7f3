package stream

import (
	"fmt"

	"github.com/fairbits/fairbits/extract"
)

// A hashingMethod is an [extract.Hash], or a type that embeds one.
type hashingMethod interface {
	Hashing() extract.Hashing
}

// adaptToHashing makes each block of a hashing method a frame, so that its output
// comes as soon as it is whole. It refuses the options that have no meaning then.
func (o *options) adaptToHashing() error {
	method, ok := o.method.(hashingMethod)
	if !ok {
		return nil
	}
	name, hashing := o.method.Name(), method.Hashing()
	switch {
	case o.check != CheckOff:
		return fmt.Errorf("stream: %s assumes no model that could be checked; leave out WithCheck, and wrap the source in source.NewHealthReader", name)
	case o.frame != DefaultFrame:
		return fmt.Errorf("stream: %s has blocks in place of frames; leave out WithFrame, and set Hashing.Block", name)
	}
	if _, err := extract.Modelled(o.method, o.model); err != nil {
		return err
	}
	o.hashes, o.frame = true, hashing.Block
	o.model = extract.Model{Width: hashing.Width, Lanes: 1} // the min-entropy covers all of a source's channels
	o.stuckLimit = 0                                        // only the last, short block gives nothing
	return nil
}
