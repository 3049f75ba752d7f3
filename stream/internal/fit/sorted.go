package fit

import (
	"cmp"
	"fmt"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// sorted returns the words for input that is in order of size, or else "". The
// things in order may be its samples, its rows of lanes or, in flips, numbers of any size.
func sorted(input Stretch, model extract.Model) string {
	type unit struct {
		name string
		bits int
	}
	units := []unit{{"samples", model.Width}, {"rows", model.Width * model.Lanes}}
	if model.Width == 1 {
		units[0].name = "flips"
		for size := 2; size <= 64; size++ {
			units = append(units, unit{fmt.Sprintf("numbers of %d bits", size), size})
		}
	}
	for _, u := range units {
		if inOrder(input.Aligned(u.bits), u.bits) {
			return fmt.Sprintf("the %s are sorted, so the order in which they came is lost", u.name)
		}
	}
	return ""
}

// inOrder reports whether numbers of size bits rise, or fall, in long runs.
// That takes in a file whose batches were sorted one by one.
func inOrder(numbers bitpack.Bits, size int) bool {
	const (
		stepsPerTurn = 16 // in the main direction, for each step against it
		leastNumbers = 12 // fewer may well be in order by chance
		patience     = 64 // steps against it, after which hope is given up
	)
	var steps [3]int // down, level and up
	for at := size; at+size <= numbers.Len; at += size {
		order := 0
		for done := 0; done < size && order == 0; done += 64 {
			mask := kernel.Top(min(size-done, 64))
			order = cmp.Compare(kernel.Peek(numbers.Data, at+done)&mask, kernel.Peek(numbers.Data, at+done-size)&mask)
		}
		steps[order+1]++
		if against := min(steps[0], steps[2]); against > patience && max(steps[0], steps[2]) < stepsPerTurn*against {
			return false
		}
	}
	along, against := max(steps[0], steps[2]), min(steps[0], steps[2])
	return numbers.Len/size >= leastNumbers && along > 0 && along >= stepsPerTurn*against
}
