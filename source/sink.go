package source

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/internal/kernel"
)

// A sink collects the bits of a decoder, and turns numbers into samples.
type sink struct {
	kernel.Buffer
	width int
	masks bool // only the low bits of a number count
	signs signs
}

// signs records the two kinds of number whose samples have the top bit set. If
// both occurred, different numbers could not be told apart.
type signs struct{ negative, large bool }

// putNumber adds a number as one sample, a negative one in two's complement.
func (s *sink) putNumber(v int64) *fault {
	if half := int64(1) << (s.width - 1); !s.masks && (v < 0 || v >= half) {
		next := signs{s.signs.negative || v < 0, s.signs.large || v > 0}
		if v < -half || v >= 2*half || next.negative && next.large {
			return s.tooWide(v)
		}
		s.signs = next
	}
	s.Put(uint64(v), s.width)
	return nil
}

func (s *sink) tooWide(v int64) *fault {
	f := &fault{reason: "is too wide for " + plural(s.width, "bit"), certain: true}
	if half := int64(1) << (s.width - 1); v >= -half && v < 2*half {
		f.reason += ", as other values have the other sign"
	}
	f.hint = "keep the noisy end of each sample with --low-bits, such as --low-bits 4"
	if s.width < MaxWidth && v >= -1<<15 && v < 1<<16 {
		wider := MaxWidth
		if s.width < 8 && v >= 0 && v < 1<<8 && !s.signs.negative {
			wider = 8
		}
		f.hint = fmt.Sprintf("take wider samples with --width %d, or %s", wider, f.hint)
	}
	return f
}

// The number of samples that decide the width. With a named format they are so
// few that nobody waits for them.
const (
	namedProbe    = 16
	detectedProbe = 4096
)

// probeWidth decodes the first samples without consuming them, and returns a
// width for all of them. That is less than full, the width of their type, only
// where wider ones are unlikely. A width that is too large changes no output,
// and one that is too small ends in an error.
func probeWidth(in *peeker, newDecoder func(*sink) decoder, want, full int, zerosAreFlips bool) int {
	probe := &sink{width: MaxWidth}
	decoder, at := newDecoder(probe), 0
	for probe.Len() < want*MaxWidth {
		before := probe.Len()
		used, err := decoder.decode(in.window[at:], in.whole())
		if at += used; err != nil || used == 0 && probe.Len() == before && !in.more() {
			break
		}
	}
	samples := make([]uint16, min(want, probe.Len()/MaxWidth))
	for i := range samples {
		samples[i] = binary.BigEndian.Uint16(probe.Bytes()[2*i:])
	}
	if len(samples) == 0 {
		return full
	}
	largest, times := slices.Max(samples), 0
	for _, v := range samples {
		if v == largest {
			times++
		}
	}
	// A die's highest face is common, where a converter's highest reading is rare.
	const commonTimes = 32
	sawAll := len(samples) < want && in.whole() && at == len(in.window)
	if largest == 1 || largest == 0 && zerosAreFlips || largest > 0 && (sawAll || times >= commonTimes) {
		return max(1, bits.Len16(largest))
	}
	return full
}
