package assess

import (
	"fmt"
	"io"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
)

const (
	// MinSamples is the fewest samples that give an estimate.
	MinSamples = 2
	// StandardSamples is how many the standard asks for. Fewer give a rougher
	// estimate, which may miss a pattern.
	StandardSamples = 1_000_000
	// MaxSamples is the most that are assessed at once.
	MaxSamples = 10_000_000
)

const (
	maxWidth = 16
	// maxAssessedBits is the widest sample that the standard's estimators take.
	maxAssessedBits = 8
)

// Samples are samples in memory.
type Samples struct {
	// Bits holds them back to back. Last bits that make no whole one are ignored.
	Bits bitpack.Bits
	// Width is the bits in each, from 1 to 16.
	Width int
}

// A Source gives packed samples and knows their width, as a source.Reader does.
// It may be a [bitpack.BitReader]. Its lanes are assessed as they come, interleaved.
type Source interface {
	io.Reader
	bitpack.Layouter
}

// Read returns the first count samples of src, or all if it ends sooner. The count
// is from [MinSamples] to [MaxSamples], and usually [StandardSamples].
func Read(src Source, count int) (Samples, error) {
	width, _ := src.Layout()
	if err := checkSize(count, width); err != nil {
		return Samples{}, err
	}
	wanted := count * width
	all := bitpack.Bits{Data: make([]byte, (wanted+7)/8)}
	for in := bitpack.NewReader(src); all.Len < wanted; {
		n, err := in.Fill(all.Data, all.Len, wanted)
		if err == io.EOF {
			break
		} else if err != nil {
			return Samples{}, err
		}
		all.Len += n
	}
	return Samples{all, width}, nil
}

func checkSize(count, width int) error {
	if width < 1 || width > maxWidth {
		return fmt.Errorf("assess: a width of %d is not from 1 to %d", width, maxWidth)
	}
	if count < MinSamples || count > MaxSamples {
		return fmt.Errorf("assess: the number of samples, %d, is not from %d to %d", count, MinSamples, MaxSamples)
	}
	return nil
}

// Len returns the number of whole samples.
func (s Samples) Len() int { return s.Bits.Len / max(s.Width, 1) }

func (s Samples) validate() error {
	if int64(s.Bits.Len) > 8*int64(len(s.Bits.Data)) {
		return fmt.Errorf("assess: %d bytes do not hold %d bits", len(s.Bits.Data), s.Bits.Len)
	}
	return checkSize(s.Len(), s.Width)
}

func (s Samples) at(i int) uint64 { return s.Bits.Uint(i*s.Width, s.Width) }

// narrow returns the part of each sample that is assessed, and where that lies.
// Noise is in the low bits of a reading, unless the reading was shifted left.
// A part of the samples never holds more min-entropy than the whole.
func (s Samples) narrow() (values []byte, shift, width int) {
	values = make([]byte, s.Len())
	first, varying := s.at(0), uint64(0)
	for i := range values {
		v := s.at(i)
		values[i], varying = byte(v), varying|(v^first)
	}
	inUse := max(bits.Len64(first|varying), 1)
	width = min(inUse, maxAssessedBits)
	shift = min(bits.TrailingZeros64(varying), inUse-width)
	if shift > 0 {
		for i := range values {
			values[i] = byte(s.at(i) >> shift)
		}
	}
	return values, shift, width
}
