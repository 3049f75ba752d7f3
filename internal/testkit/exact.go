package testkit

import "fmt"

// An Experiment is every input of some length, in classes of equally likely ones.
type Experiment struct {
	Faces, Length int
	// Class names what an input's probability depends on.
	Class func(samples []int) string
}

// Exact runs extract on every input, and reports the first class and length of
// output in which the outputs do not all occur equally often. An output is a
// string of digits in the given base. An experiment in which no input gives two
// digits fails too, as it shows little.
func (e Experiment) Exact(base int, extract func(samples []int) []byte) error {
	type group struct {
		class  string
		length int
	}
	seen, longest := map[group]map[string]int{}, 0
	for samples, more := make([]int, e.Length), true; more; more = increment(samples, e.Faces) {
		out := extract(samples)
		g := group{e.Class(samples), len(out)}
		if seen[g] == nil {
			seen[g] = map[string]int{}
		}
		seen[g][string(out)]++
		longest = max(longest, len(out))
	}
	if longest < 2 {
		return fmt.Errorf("no output is longer than %d", longest)
	}
	for g, outputs := range seen {
		possible, total := 1, 0
		for range g.length {
			possible *= base
		}
		for _, count := range outputs {
			total += count
		}
		for out, count := range outputs {
			if count*possible != total {
				return fmt.Errorf("biased: in class %q, output %v makes up %d of the %d of its length", g.class, []byte(out), count, total)
			}
		}
	}
	return nil
}

func increment(digits []int, base int) (more bool) {
	for i := range digits {
		digits[i] = (digits[i] + 1) % base
		if digits[i] != 0 {
			return true
		}
	}
	return false
}

// Chains returns the experiment on lanes interleaved Markov chains. An input's
// probability depends on how each lane starts, and how often it makes each step.
func Chains(faces, length, order, lanes int) Experiment {
	steps := faces
	for range order {
		steps *= faces
	}
	return Experiment{faces, length, func(samples []int) string {
		class := make([]byte, lanes*(order+steps))
		for i, sample := range samples {
			if i < order*lanes {
				class[i] = byte(sample)
				continue
			}
			step := 0
			for back := order; back >= 0; back-- {
				step = step*faces + samples[i-back*lanes]
			}
			class[order*lanes+i%lanes*steps+step]++
		}
		return string(class)
	}}
}

// Coins returns the experiment on independent flips with one bias.
func Coins(length int) Experiment { return Chains(2, length, 0, 1) }
