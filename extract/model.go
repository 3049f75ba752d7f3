package extract

import (
	"cmp"
	"fmt"

	"github.com/fairbits/fairbits/internal/kernel"
)

// The limits of a [Model].
const (
	MaxWidth     = 16
	MaxStateBits = 32 // Order times Width
	MaxLanes     = 65536
)

// A Model says how a source departs from independent flips with one bias. It
// gives only the shape: no probability needs to be known. The zero value is
// plain flips.
type Model struct {
	// Width is the number of bits in a sample, such as a loaded die's face or a
	// converter's reading. Samples stand back to back. Zero means 1.
	Width int
	// Order is the number of earlier samples of its lane that a sample may depend on.
	Order int
	// Lanes is the number of independent sources whose samples take turns, each
	// with probabilities of its own. Zero means 1.
	Lanes int
}

// Validate reports a field that is outside its limits.
func (m Model) Validate() error {
	width := max(m.Width, 1)
	switch {
	case m.Width < 0 || m.Width > MaxWidth:
		return fmt.Errorf("extract: width %d is not from 1 to %d", m.Width, MaxWidth)
	case m.Order < 0 || m.Order > MaxStateBits/width:
		return fmt.Errorf("extract: order %d is not from 0 to %d, the most at width %d", m.Order, MaxStateBits/width, width)
	case m.Lanes < 0 || m.Lanes > MaxLanes:
		return fmt.Errorf("extract: %d lanes is not from 1 to %d", m.Lanes, MaxLanes)
	}
	return nil
}

// merge returns the model that has the fields of both.
func (m Model) merge(other Model) (_ Model, err error) {
	either := func(field string, mine, others int) int {
		if mine != 0 && others != 0 && mine != others {
			err = fmt.Errorf("extract: the method's model already has the %s %d, not %d; state it once", field, mine, others)
		}
		return cmp.Or(mine, others)
	}
	merged := Model{either("width", m.Width, other.Width), either("order", m.Order, other.Order), either("lane count", m.Lanes, other.Lanes)}
	return merged, err
}

// Modelled returns method for a source that fits model. It divides each input
// into sequences on which any method is exact, and runs method on each. Bits
// after the last whole sample are ignored. The result has method's name, and
// unless the model is plain flips, it is not a [LocalExtractor]. For plain flips
// it is method itself.
//
// If method already has a model, the two become one, and a field that both set
// must agree. Package stream takes the result as it would take method, with an
// option for each field of model that is not zero.
//
// A [Hash] takes no model but its own width, and is returned as it is.
func Modelled(method Method, model Model) (_ Method, err error) {
	if m, ok := method.(*modelled); ok {
		method = m.inner
		if model, err = m.stated.merge(model); err != nil {
			return nil, err
		}
	}
	if err := model.Validate(); err != nil {
		return nil, err
	}
	if hash, ok := method.(interface{ Hashing() Hashing }); ok {
		if err := hash.Hashing().checkModel(method.Name(), model); err != nil {
			return nil, err
		}
		return method, nil
	}
	stated := model
	model.Width, model.Lanes = max(model.Width, 1), max(model.Lanes, 1)
	if model == (Model{Width: 1, Lanes: 1}) {
		return method, nil
	}
	minFlips := 2
	if m, ok := method.(interface{ MinFlips() int }); ok {
		minFlips = m.MinFlips()
	}
	// The first lane has its samples when the others have one fewer each.
	minSamples := int64(minFlips+model.Order-1)*int64(model.Lanes) + 1
	split := builtin{method.Name(), int(min(minSamples*int64(model.Width), 1<<31-1)), func(tier kernel.Tier) Extractor {
		return newModelExtractor(tier, model, method.NewExtractor())
	}}
	return &modelled{split, method, stated}, nil
}

type modelled struct {
	builtin
	inner  Method
	stated Model // with its zeros, which a stream may fill in
}

// Unwrap lets a stream, which cuts frames and checks its input, know the model.
func (m *modelled) Unwrap() (Method, Model) { return m.inner, m.stated }
