package predict

import (
	"fmt"
	"math"
)

// The recency predictor finds draws without replacement, as of cards or lottery
// balls. It weighs each value by how long ago it last came, and learns the weights.

const (
	leastUrn, mostUrn = 3, 256
	// The first exactAges are classes of their own. Then come coarseAges more, up to twice the urn's size.
	exactAges, coarseAges = 6, 10
	ageClasses            = exactAges + coarseAges + 1
	// agePrior is the number of draws for which each weight is held near 1.
	agePrior = 2
	// scarceZ is the lack of early returns, in deviations, from which the code is worth its time.
	scarceZ = 4
	// recencyProbe is the number of values among which that lack is looked for.
	recencyProbe = 1 << 14
)

func byRecency(v *view, _ Effort) *code {
	if v.isSwapped || v.alphabet() < leastUrn || v.count == 0 {
		return nil
	}
	urn := v.distinct()
	if urn < leastUrn || urn > mostUrn {
		return nil
	}
	balls := numberValues(v)
	if !returnsAreScarce(balls[:min(len(balls), recencyProbe)], urn) {
		return nil
	}
	score := scoreRecency(balls, urn)
	// The urn is named as a part of its lattice.
	urnBits := latticeBits(v.width) + subsetBits(urn, latticeOf(v.values).size)
	return &code{
		text:             fmt.Sprintf("a %s seldom comes again soon, as when cards or balls are drawn and not put back", v.noun),
		bits:             urnBits + score.bits(),
		guesses:          score.guesses,
		takesWholeValues: true,
	}
}

// numberValues numbers up to mostUrn different values in order of size, and returns the values by their numbers.
func numberValues(v *view) (balls []uint8) {
	urn := 0
	numbers, release := borrowTable(v.alphabet())
	defer release()
	v.addHistogram(numbers)
	for value, count := range numbers {
		if count > 0 {
			numbers[value] = uint32(urn)
			urn++
		}
	}
	balls = make([]uint8, v.count)
	for i, value := range v.values {
		balls[i] = uint8(numbers[value])
	}
	return balls
}

// returnsAreScarce reports too few values that come again within a short time.
// Independent draws have the fewest such returns when all values are equally likely.
func returnsAreScarce(balls []uint8, urn int) bool {
	returns := make([]int, urn) // by age
	last := make([]int, urn)
	for i, ball := range balls {
		if age := i + 1 - last[ball]; last[ball] > 0 && age < urn {
			returns[age]++
		}
		last[ball] = i + 1
	}
	within := 0
	for age := 1; age < min(urn, len(balls)); age++ {
		within += returns[age]
		share := 1 - math.Pow(1-1/float64(urn), float64(age))
		expected := share * float64(len(balls)-age)
		if expected-float64(within) > scarceZ*math.Sqrt(expected*(1-share)) {
			return true
		}
	}
	return false
}

// ageClassesOf returns the class of each age up to twice the urn's size. The last also serves all higher ones.
func ageClassesOf(urn int) []uint8 {
	classes := make([]uint8, 2*urn+1)
	for age := 1; age < len(classes); age++ {
		if age <= exactAges {
			classes[age] = uint8(age - 1)
		} else {
			classes[age] = uint8(exactAges + age*coarseAges/(2*urn))
		}
	}
	return classes
}

// scoreRecency scores draws from so many balls.
func scoreRecency(balls []uint8, urn int) scorer {
	score := newScorer()
	classes := ageClassesOf(urn)
	oldest := len(classes) - 1
	last := make([]int, urn)
	for ball := range last {
		last[ball] = -oldest
	}
	// A weight is how often its class was drawn, over how often it would have been at a weight of 1.
	var drawn, due [ageClasses]float64
	for i, ball := range balls {
		var members, weights [ageClasses]float64
		var example [ageClasses]int
		for other, at := range last {
			class := classes[min(i-at, oldest)]
			members[class]++
			example[class] = other
		}
		total, likeliest := 0.0, 0
		for class, count := range members {
			if count == 0 {
				continue
			}
			weights[class] = (drawn[class] + agePrior) / (due[class] + agePrior)
			total += count * weights[class]
			if weights[class] > weights[likeliest] {
				likeliest = class
			}
		}
		own := classes[min(i-last[ball], oldest)]
		score.add(weights[own]/total, example[likeliest] == int(ball))
		drawn[own]++
		for class, count := range members {
			due[class] += count / total
		}
		last[ball] = i
	}
	return score
}
