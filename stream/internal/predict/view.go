package predict

import (
	"maps"
	"math/bits"
	"slices"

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
	count    int      // of the values
	values   []uint16 // nil for flips, which are seldom needed one by one
	width    int
	channels int
	noun     string // for one value
	isOwn    bool   // the values are the samples
	// isSwapped marks the values of another view, with their bytes exchanged. Only their sizes are new.
	isSwapped bool

	spectrum []frequency // once it is known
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
	v := &view{packed: packed, count: packed.Len / width, width: width, channels: 1, noun: noun}
	if width > 1 {
		v.values = v.unpacked()
	}
	return v
}

// unpacked returns the values, of flips too.
func (v *view) unpacked() []uint16 {
	if v.values != nil {
		return v.values
	}
	values := make([]uint16, v.count)
	kernel.Unpack(values, v.packed.Data, v.width)
	return values
}

// swapped returns 16-bit words with their low byte first.
func (v *view) swapped() *view {
	swapped := *v
	swapped.isSwapped = true
	swapped.values = make([]uint16, v.count)
	for i, value := range v.values {
		swapped.values[i] = bits.ReverseBytes16(value)
	}
	return &swapped
}

// addHistogram adds to counts how often each value comes.
func (v *view) addHistogram(counts []uint32) {
	if v.width == 1 {
		heads := v.packed.Ones()
		counts[0] += uint32(v.count - heads)
		counts[1] += uint32(heads)
	}
	for _, value := range v.values {
		counts[value]++
	}
}

// A frequency says how many different values each come so many times.
type frequency struct{ count, values int }

// frequencies returns those of the values that come at all, the rarest first.
// Values that come equally often weigh the same, so this saves most logarithms and powers.
func (v *view) frequencies() []frequency {
	if v.spectrum != nil {
		return v.spectrum
	}
	var few [64]int
	many := map[int]int{}
	note := func(count uint32) {
		if int(count) < len(few) {
			few[count]++
		} else {
			many[int(count)]++
		}
	}
	counts, release := borrowTable(v.alphabet())
	defer release()
	v.addHistogram(counts)
	if v.count < len(counts) {
		for _, value := range v.unpacked() {
			note(counts[value])
			counts[value] = 0
		}
	} else {
		for _, count := range counts {
			note(count)
		}
	}
	for count, values := range few {
		if count > 0 && values > 0 {
			v.spectrum = append(v.spectrum, frequency{count, values})
		}
	}
	for _, count := range slices.Sorted(maps.Keys(many)) {
		v.spectrum = append(v.spectrum, frequency{count, many[count]})
	}
	return v.spectrum
}

// distinct returns the number of different values.
func (v *view) distinct() (values int) {
	for _, f := range v.frequencies() {
		values += f.values
	}
	return values
}
