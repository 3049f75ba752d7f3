package fit

import (
	"math/bits"

	"github.com/fairbits/fairbits/extract"
)

// Plain is the model of independent flips with one bias.
var Plain = extract.Model{Width: 1, Lanes: 1}

// maxCells bounds a table of counts, except that every context may have two classes.
const maxCells = 1 << 18

func log2(n int) int { return bits.Len(uint(n)) - 1 }

// recentBits is how much history is tried beyond the model's state.
const recentBits = 8

// readsByLane reports whether n flips are counted by the patterns in each lane, with no numbering. A table then has a row for each lane and state.
func readsByLane(model extract.Model, n int) bool {
	const leastVisits = 64 // of each context, which keep empty rows few and strings long
	if model.Width > 1 || model.Order > recentBits+2 {
		return false
	}
	contexts := model.Lanes << model.Order
	hasRoomForHistory := model.Order == 0 || contexts<<recentBits <= maxCells
	return model == Plain || hasRoomForHistory && n >= leastVisits*contexts
}
