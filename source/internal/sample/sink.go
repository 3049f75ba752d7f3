// Package sample turns numbers into packed samples: steps, channels,
// differences, bit ranges and width. It knows no format.
package sample

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A Sink collects what a decoder finds. Flips go straight into its Buffer, and
// numbers through the selection.
type Sink struct {
	kernel.Buffer
	selection plan.Selection
	step      lex.Number
	// direct is set if every number is a sample as it stands.
	direct bool

	progress, marked         progress
	previous, markedPrevious []int64 // of each lane, for differences

	probe *Probe // unless nil, it gets the numbers instead
}

// progress is what a Sink has taken so far, which Undo must restore.
type progress struct {
	bits    int // of the Buffer, at a mark
	numbers int64
	// The two kinds of number whose samples have the top bit set. If both
	// occurred, different numbers could not be told apart.
	negative, large bool
	// Under Masks, the bits that were ever 1, and ever 0.
	ones, zeros int64
}

// NewSink returns an empty Sink.
func NewSink(s plan.Selection) *Sink {
	s.Lanes = max(s.Lanes, 1)
	sink := &Sink{selection: s, step: lex.FromFloat(s.Step.Size), direct: s.Channel == 0 && !s.Diff && s.Shift == 0 && s.WordBits == 0}
	if s.Diff {
		sink.previous = make([]int64, s.Lanes)
	}
	return sink
}

// Verbatim reports whether whole numbers from 0 to 2^width - 1 may be put
// straight into the Buffer.
func (s *Sink) Verbatim(width int) bool {
	return s.direct && s.selection.Step.Size == 0 && s.selection.Width == width && !s.selection.Masks
}

// Numbers returns how many numbers were put.
func (s *Sink) Numbers() int64 { return s.progress.numbers }

// Mark notes a state to go back to.
func (s *Sink) Mark() {
	s.marked = s.progress
	s.marked.bits = s.Len()
	if s.previous != nil {
		s.markedPrevious = append(s.markedPrevious[:0], s.previous...)
	}
}

// Grown reports whether anything was put since the mark.
func (s *Sink) Grown() bool { return s.Len() > s.marked.bits || s.progress.numbers > s.marked.numbers }

// Undo drops what was put since the mark.
func (s *Sink) Undo() {
	s.Truncate(s.marked.bits)
	s.progress = s.marked
	copy(s.previous, s.markedPrevious)
}

// PutInt adds a whole number.
func (s *Sink) PutInt(v int64) *report.Fault {
	if !s.direct || s.selection.Step.Size != 0 {
		return s.PutNumber(lex.Int(v))
	}
	f := s.pack(v)
	if f == nil {
		s.progress.numbers++
	}
	return f
}

// PutNumber adds any decimal number.
func (s *Sink) PutNumber(n lex.Number) *report.Fault {
	if s.probe != nil {
		s.probe.keep(s.progress.numbers, n)
		s.progress.numbers++
		return nil
	}
	abs, f := s.count(n)
	if f != nil {
		return f
	}
	return s.putCount(abs, n.Negative)
}

// putCount takes a sign and a magnitude, as numbers may need all 64 bits.
func (s *Sink) putCount(abs uint64, negative bool) (f *report.Fault) {
	v, unsigned := int64(abs), !negative && abs > math.MaxInt64
	if negative {
		v = -v
	}
	lane := int(s.progress.numbers % int64(s.selection.Lanes))
	switch {
	case s.selection.Channel != 0 && lane != s.selection.Channel-1:
	case s.selection.Diff:
		if s.progress.numbers >= int64(s.selection.Lanes) {
			f = s.finish((v - s.previous[lane]) >> s.selection.Shift)
		}
		if f == nil {
			s.previous[lane] = v
		}
	case unsigned && s.selection.Shift > 0:
		f = s.finish(int64(abs >> s.selection.Shift))
	case unsigned && s.selection.WordBits == 0 && !s.selection.Masks:
		f = s.tooWide(math.MaxInt64)
	case unsigned && s.selection.WordBits != 0 && s.selection.WordBits < 64:
		f = s.tooWideForWord()
	default:
		f = s.finish(v >> s.selection.Shift)
	}
	if f == nil {
		s.progress.numbers++
	}
	return f
}

func (s *Sink) finish(v int64) *report.Fault {
	n := s.selection.WordBits
	if n == 0 {
		return s.pack(v)
	}
	if fits := n == 64 || v>>n == 0 || v>>(n-1) == -1; !fits {
		return s.tooWideForWord()
	}
	s.Put(uint64(v), n)
	return nil
}

// pack adds one sample, a negative one in two's complement.
func (s *Sink) pack(v int64) *report.Fault {
	t, width := &s.progress, s.selection.Width
	if half := int64(1) << (width - 1); s.selection.Masks {
		t.ones, t.zeros = t.ones|v, t.zeros|^v
	} else if v < 0 || v >= half {
		negative, large := t.negative || v < 0, t.large || v > 0
		if v < -half || v >= 2*half || negative && large {
			return s.tooWide(v)
		}
		t.negative, t.large = negative, large
	}
	s.Put(uint64(v), width)
	return nil
}

// Varying returns the bits that differed among the numbers of which only the low
// bits are kept.
func (s *Sink) Varying() uint64 { return uint64(s.progress.ones & s.progress.zeros) }

func (s *Sink) tooWideForWord() *report.Fault {
	return report.Damage("is too wide for a word of "+report.Plural(s.selection.WordBits, "bit"),
		"give --word-bits the size of the words, and name their radix with --from bits, hex or ints")
}

func (s *Sink) tooWide(v int64) *report.Fault {
	width := s.selection.Width
	f := report.Damage("is too wide for "+report.Plural(width, "bit"), "")
	if half := int64(1) << (width - 1); v >= -half && v < 2*half {
		f.Reason += ", as other values have the other sign"
	}
	switch {
	case width < plan.MaxWidth && v >= -1<<15 && v < 1<<16:
		wider := plan.MaxWidth
		if width < 8 && v >= 0 && v < 1<<8 && !s.progress.negative {
			wider = 8
		}
		f.Advise("", report.Offer{Words: "take wider samples with %s", Flags: plan.Request{Width: wider}, Else: plan.Request{Width: plan.MaxWidth}})
	case s.selection.Step.Size != 0:
		f.Reason += fmt.Sprintf(", in steps of %g", s.selection.Step.Size)
		f.Advise("give --step the size of one count")
	case s.selection.LikelyWordBits != 0:
		words := fmt.Sprintf("if each number stands for %d flips, add %%s", s.selection.LikelyWordBits)
		f.Advise("", report.Offer{Words: words, Flags: plan.Request{WordBits: s.selection.LikelyWordBits}})
	}
	f.Offers = append(f.Offers, report.Offer{
		Words: "to keep only the noisy end of each reading, add %s",
		Flags: plan.Request{LowBits: offeredLowBits},
		Else:  plan.Request{LowBits: offeredLowBits, Step: s.selection.Step.Size},
	})
	return f
}

// offeredLowBits are noise in most readings that are too wide.
const offeredLowBits = 4
