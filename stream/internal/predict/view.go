package predict

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/phrase"
)

// MaxBits is the most input that the predictors take at once.
const MaxBits = 1 << 20

// Samples are up to [MaxBits] of packed samples.
type Samples struct {
	bitpack.Bits
	Width    int
	Channels int // whose samples take turns; 0 is the same as 1
}

// A view is the input cut into values of some width. A device's own words need
// not be the samples that it is read as.
type view struct {
	packed   bitpack.Bits
	values   []uint16
	width    int
	channels int
	noun     string // for one value
	isOwn    bool   // the values are the samples
	// isSwapped marks the values of another view, with their bytes exchanged. Only their sizes are new.
	isSwapped bool
}

func (v *view) alphabet() int { return 1 << v.width }

// mostViews is the most that [Samples.views] returns.
const mostViews = 4

// views returns the samples as they are, and as flips. Flips and bytes are also joined into longer words.
func (s Samples) views() []*view {
	all := []*view{s.ownView()}
	if s.Width == 1 {
		all = append(all, cut(s.Bits, 8, "byte"))
	} else {
		all = append(all, cut(s.Bits, 1, "bit"))
	}
	if s.Width == 1 || s.Width == 8 {
		words := cut(s.Bits, 16, "16-bit word")
		all = append(all, words, words.swapped())
	}
	return all
}

func (s Samples) ownView() *view {
	own := cut(s.Bits, s.Width, phrase.Noun(s.Width))
	own.channels = max(s.Channels, 1)
	own.isOwn = true
	return own
}

// cut returns the whole values of a width in some bits.
func cut(packed bitpack.Bits, width int, noun string) *view {
	values := make([]uint16, packed.Len/width)
	perWord := 64 / width
	for i := 0; i < len(values); i += perWord {
		word := kernel.Peek(packed.Data, i*width)
		part := values[i:min(i+perWord, len(values))]
		for j := range part {
			part[j] = uint16(word >> (-width & 63))
			word <<= width & 63
		}
	}
	return &view{packed: packed, values: values, width: width, channels: 1, noun: noun}
}

// swapped returns 16-bit words with their low byte first.
func (v *view) swapped() *view {
	swapped := *v
	swapped.isSwapped = true
	swapped.values = make([]uint16, len(v.values))
	for i, value := range v.values {
		swapped.values[i] = bits.ReverseBytes16(value)
	}
	return &swapped
}

// histogram returns how often each value comes.
func (v *view) histogram() []int32 {
	counts := make([]int32, v.alphabet())
	if v.width == 1 {
		counts[1] = int32(v.packed.Ones())
		counts[0] = int32(v.packed.Len) - counts[1]
		return counts
	}
	for _, value := range v.values {
		counts[value]++
	}
	return counts
}
