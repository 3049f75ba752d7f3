package oracle

import (
	"maps"
	"slices"
)

// Samples reads flips as numbers of width bits.
func Samples(flips Flips, width int) (samples []int) {
	for _, block := range blocks(flips, width) {
		samples = append(samples, number(block, 2))
	}
	return samples
}

func number[T byte | int](digits []T, base int) (value int) {
	for _, digit := range digits {
		value = value*base + int(digit)
	}
	return value
}

// FromSamples is the inverse of Samples.
func FromSamples(samples []int, width int) (flips Flips) {
	for _, sample := range samples {
		flips = append(flips, lowBits(uint64(sample), width)...)
	}
	return flips
}

func planes(samples []int, width int) []Flips {
	if width == 0 || len(samples) == 0 {
		return nil
	}
	var top Flips
	var under [2][]int
	for _, sample := range samples {
		bit := sample >> (width - 1) & 1
		top, under[bit] = append(top, byte(bit)), append(under[bit], sample)
	}
	return slices.Concat([]Flips{top}, planes(under[0], width-1), planes(under[1], width-1))
}

func contexts(samples []int, width, order int) (all []Flips) {
	if len(samples) < order {
		return nil
	}
	stateAt := func(end int) (state uint64) {
		for _, sample := range samples[end-order : end] {
			state = state<<width | uint64(sample)
		}
		return state
	}
	exits := map[uint64][]int{}
	for i := order; i < len(samples); i++ {
		exits[stateAt(i)] = append(exits[stateAt(i)], samples[i])
	}
	for _, state := range slices.Sorted(maps.Keys(exits)) {
		out := exits[state]
		if state != stateAt(len(samples)) {
			out = out[:len(out)-1]
		}
		all = append(all, planes(out, width)...)
	}
	return all
}

// Modelled returns method for lanes interleaved Markov chains of samples.
func Modelled(method Method, width, order, lanes int) Method {
	return func(flips Flips) (out Flips) {
		byLane := make([][]int, lanes)
		for i, sample := range Samples(flips, width) {
			byLane[i%lanes] = append(byLane[i%lanes], sample)
		}
		for _, samples := range byLane {
			for _, plane := range contexts(samples, width, order) {
				out = append(out, method(plane)...)
			}
		}
		return out
	}
}
