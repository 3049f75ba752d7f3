package stream

import (
	"fmt"
	"math/rand/v2"
)

// RandSource returns a source for package math/rand/v2, to shuffle and sample
// with. Each value takes the Reader's next 64 fair bits, however small the range
// it is used for; where flips are scarce, a recycling [Drawer] is far cheaper,
// and has [Drawer.Shuffle].
//
// A [rand.Source] cannot return an error, and no value that it could return
// instead would be random. So when the input ends or fails, Uint64 panics, then
// and on every later call, with an error that wraps the cause, such as [io.EOF].
func (r *Reader) RandSource() rand.Source { return randSource{r} }

type randSource struct{ r *Reader }

func (s randSource) Uint64() uint64 {
	value, err := s.r.readUint64()
	if err != nil {
		panic(fmt.Errorf("stream: no fair bits left for math/rand: %w", err))
	}
	return value
}
