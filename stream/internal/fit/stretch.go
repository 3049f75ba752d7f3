package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// WindowBits is the most input that one test reads, which bounds its time and memory.
const WindowBits = 1 << 20

// Window returns the most bits that one test reads, in whole bytes and samples of a width.
func Window(width int) int { return WindowBits / (8 * width) * 8 * width }

// A Stretch is some bits of an input, from bit Start of it on.
type Stretch struct {
	bitpack.Bits
	Start int64
}

// Part returns up to n bits of s, from its bit from on. It copies them only if they start inside a byte.
func (s Stretch) Part(from, n int) Stretch {
	from = min(from, s.Len)
	part := Stretch{bitpack.Bits{Data: s.Data[from/8:], Len: min(n, s.Len-from)}, s.Start + int64(from)}
	if from%8 != 0 {
		part.Data = make([]byte, kernel.Bytes(part.Len))
		kernel.Active().Copy(part.Data, 0, s.Data, from, part.Len)
	}
	return part
}

// FromSample returns s from where a sample of this width starts.
func (s Stretch) FromSample(width int) Stretch { return s.Part(s.toSample(width), s.Len) }

// Aligned returns the first window of [Stretch.FromSample].
func (s Stretch) Aligned(width int) bitpack.Bits { return s.Part(s.toSample(width), WindowBits).Bits }

func (s Stretch) toSample(width int) int { return (width - int(s.Start%int64(width))) % width }
