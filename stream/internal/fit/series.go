package fit

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Plain is the model of independent flips with one bias.
var Plain = extract.Model{Width: 1, Lanes: 1}

// A series is a window of input, with the context of each bit.
type series struct {
	extract.Model
	data []byte
	n    int // bits, in whole samples
	// The window is made of runs of this many bits, which are not neighbours in the input.
	run    int
	spread kernel.Buffer

	// Contexts are numbered as they appear, and only when they are needed.
	numbered bool
	contexts int
	context  []int32 // for each bit, or -1 where its state is not known
	numbers  numbering
	pasts    []uint64 // the latest bits of each lane, for whoever walks the samples
}

func (s *series) load(samples bitpack.Bits, model extract.Model) {
	s.Model = model
	s.numbered = false
	s.n = min(samples.Len, WindowBits) / model.Width * model.Width
	s.data = samples.Data[:kernel.Bytes(s.n)]
	s.run = s.n
}

// loadSpread makes the window span samples that are longer than it, by taking
// evenly spaced runs of whole rows of lanes.
func (s *series) loadSpread(samples bitpack.Bits) {
	const runs = 16
	row := s.Lanes * s.Width
	run := WindowBits / runs / row * row
	if samples.Len <= WindowBits || run == 0 {
		return
	}
	s.spread.Truncate(0)
	for i := range runs {
		from := samples.Len / row / runs * row * i
		s.spread.Append(samples.Data, from, from+run)
	}
	s.data, s.n = s.spread.Bytes(), s.spread.Len()
	s.run = run
	s.numbered = false
}

// plain reports whether all bits share one context.
func (s *series) plain() bool { return s.Model == Plain }

func (s *series) bit(i int) int { return int(s.data[i>>3] >> (^i & 7) & 1) }

func (s *series) ones(from, to int) int { return kernel.Active().OnesBetween(s.data, from, to) }

// number fills in the contexts.
func (s *series) number() {
	if s.numbered {
		return
	}
	s.numbered = true
	s.context = resized(s.context, s.n)
	if s.plain() {
		s.contexts = 1
		return
	}
	stateBits := s.Order * s.Width
	s.numbers.reset(uint64(s.Lanes) << (stateBits + s.Width))
	s.pasts = resized(s.pasts, s.Lanes)
	// Local copies stay in registers.
	data, context := s.data, s.context
	pasts, numbers := s.pasts, &s.numbers
	width, stateMask := s.Width, uint64(1)<<stateBits-1
	for start := 0; start < s.n; start += s.run {
		known := start + stateBits*s.Lanes
		for i, lane := start, 0; i < min(start+s.run, s.n); {
			past := pasts[lane]
			chain := (uint64(lane)<<(stateBits&63) | past&stateMask) << (width & 63)
			above := uint64(1) // the sample's bits so far, behind a 1 that marks their number
			for end := i + width; i < end; i++ {
				if i < known {
					context[i] = -1
				} else if key := chain | above; key < uint64(len(numbers.direct)) && numbers.direct[key] > 0 {
					context[i] = numbers.direct[key] - 1
				} else {
					context[i] = numbers.of(key)
				}
				bit := uint64(data[i>>3] >> (^i & 7) & 1)
				above = above<<1 | bit
				past = past<<1 | bit
			}
			pasts[lane] = past
			lane++
			if lane == len(pasts) {
				lane = 0
			}
		}
	}
	s.contexts = int(s.numbers.count)
}

// A numbering gives keys the numbers from 0 on, in order of appearance.
type numbering struct {
	count  int32
	direct []int32 // each key's number plus 1, where keys are few
	sparse map[uint64]int32
}

func (n *numbering) reset(keys uint64) {
	const mostDirectKeys = 1 << 20
	*n = numbering{direct: n.direct[:0]}
	if keys <= mostDirectKeys {
		n.direct = resized(n.direct, int(keys))
	} else {
		n.sparse = map[uint64]int32{}
	}
}

func (n *numbering) of(key uint64) int32 {
	if n.sparse == nil {
		if n.direct[key] == 0 {
			n.count++
			n.direct[key] = n.count
		}
		return n.direct[key] - 1
	}
	number, ok := n.sparse[key]
	if !ok {
		number = n.count
		n.sparse[key] = number
		n.count++
	}
	return number
}

// resized returns n zeros, in the memory of s if they fit.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
