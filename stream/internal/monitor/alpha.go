package monitor

import "math"

// FalseAlarms bounds the chance of a misfit on sources that fit their model. It
// holds for all the sources that share a [History] together.
const FalseAlarms = 1e-9

// A family is a kind of test that has its own part of [FalseAlarms].
type family int

const (
	windowDependence   family = iota // package fit's test of one window
	windowLags                       // the lags of that window, counted in full
	frameDrift                       // drift within one frame
	interimDependence                // the interim tests of the first frame
	cumulativeLags                   // the lags over many frames
	segmentLineEnds                  // line ends in one segment
	cumulativeLineEnds               // line ends over many segments
	repeatByChance                   // bytes that match earlier ones
	repeatBiasBounds                 // the confidence bounds on the chance of those bytes
	nearCopy                         // a source's start against earlier starts
	overlap                          // a part of that start against any part of theirs
	windowPredictors                 // the predictors on one window
	interimPredictors                // and in the interim tests
	fairOutput                       // all tests of the output
	families
)

// A budget holds the alpha of each family: the chance of a false alarm that all its tests may spend.
type budget [families]float64

// runBudget divides FalseAlarms among the families. It is spent over the sources
// of a run, and each family spends a source's part over its frames or segments.
var runBudget = budget{
	windowDependence:   1 * budgetUnit,
	windowLags:         1 * budgetUnit,
	frameDrift:         2 * budgetUnit,
	interimDependence:  3 * budgetUnit,
	cumulativeLags:     4 * budgetUnit,
	segmentLineEnds:    1 * budgetUnit,
	cumulativeLineEnds: 1 * budgetUnit,
	repeatByChance:     2 * budgetUnit,
	repeatBiasBounds:   2 * budgetUnit,
	nearCopy:           2 * budgetUnit,
	overlap:            1 * budgetUnit,
	windowPredictors:   2 * budgetUnit,
	interimPredictors:  1 * budgetUnit,
	fairOutput:         5 * budgetUnit,
}

const budgetUnit = FalseAlarms / 28

// CautiousAlpha is the alpha at which advice heeds the output test and the
// predictors. To withhold advice takes no proof.
const CautiousAlpha = 1e-5

// sourceBudget returns the part of runBudget that the nth source of a run gets.
func sourceBudget(nth int64) budget {
	b := runBudget
	fraction := spending(nth)
	for f := range b {
		b[f] *= fraction
	}
	return b
}

// spend returns the alpha of the nth of a family's endless series of tests.
func (b *budget) spend(f family, nth int64) float64 { return b[f] * spending(nth) }

// spending is the alpha-spending sequence. Counting from 0, the nth of an endless
// series of tests gets the fraction 1/log2(n+2) - 1/log2(n+3). These add up to 1,
// and fall little faster than 1/n, so a late test loses little power.
func spending(nth int64) float64 {
	n := float64(nth)
	log := math.Log(n + 2)
	step := math.Log1p(1 / (n + 2))
	return math.Ln2 * step / (log * (log + step))
}
