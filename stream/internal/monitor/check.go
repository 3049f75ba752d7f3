// Package monitor checks a whole input against a model, at a small part of the
// cost of extracting it.
//
// Each frame is first scanned on its own, by any goroutine. The scan counts what
// is cheap to count, and runs the full test of package fit where those counts
// raise a doubt. The frames are then judged in order: their counts add up to
// evidence, and their fingerprints are compared with earlier ones. Nothing
// depends on how the input was cut up or on who scanned it.
//
// A doubt only costs time. Every alarm rests on a test with a proven level, and
// the levels of all tests that could be run add up to [FalseAlarms].
package monitor

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// FalseAlarms bounds the chance that sources that fit raise an alarm, for all that share a [History].
const FalseAlarms = 1e-9

// families is the number of kinds of test that share the level equally: the full
// test, glances, lags over many frames, line ends in one stretch and over many,
// repeats, and the starts of sources.
const families = 7

// closeBits is how much of the start of an input is watched closely. A fault
// that never ends shows there, and the cost is paid once.
const closeBits = 8 << 23

// share returns the part of a level that the nth of an endless series of tests
// gets: 1/log2(n+2) - 1/log2(n+3). These add up to 1, and fall little faster than 1/n.
func share(nth int64) float64 {
	n := float64(nth)
	log, step := math.Log(n+2), math.Log1p(1/(n+2))
	return math.Ln2 * step / (log * (log + step))
}

// A Config says what to check.
type Config struct {
	Model     extract.Model // with a width and lanes of 1 or more
	FrameBits int
	// TestsDrift is set for a method that needs its probabilities to hold still over a frame.
	TestsDrift bool
	// Strict runs the full test on all of every frame.
	Strict bool
	// InterimTests tests the starts of the first frame, for output that does not wait for its end.
	InterimTests bool
	// Regroup lets advice take flips as wider samples.
	Regroup bool
	// NoAdvice saves the search for a model that covers a misfit.
	NoAdvice bool
	// Resumes makes the input a later part of the history's last source, whose frames
	// have had the full test already.
	Resumes bool
}

// MayRegroup reports whether the flips of a source could be asked for as wider
// samples. One for which a width means something else says so by a method.
func MayRegroup(src any) bool {
	s, ok := src.(interface{ MayRegroup() bool })
	return !ok || s.MayRegroup()
}

// A Misfit is a finding, and where it was made.
type Misfit struct {
	fit.Finding
	Frame int64
	// SourcesBack is, for a repeat, how many sources before this one the first copy came.
	SourcesBack int
}

// Coverage counts the bits that had each test.
type Coverage struct{ Watched, Tested int64 }

// A Monitor follows one source until its first misfit. [Monitor.Scan] may be called
// from many goroutines, and the other methods from one at a time.
type Monitor struct {
	Config
	level   float64 // of each family
	settled atomic.Bool

	history *History
	judge
}

// Start readies a Monitor, on which no scan is under way, for the next source of a history.
func (c *Monitor) Start(config Config, history *History) {
	c.Config, c.history = config, history
	c.level = FalseAlarms / families * share(history.begin())
	c.settled.Store(false)
	c.gathered.Truncate(0)
	c.judge = judge{gathered: c.gathered, own: c.own}
}

// testers lends the memory of the full test, which is large and seldom needed.
var testers = sync.Pool{New: func() any { return new(fit.Tester) }}

func withTester[T any](use func(*fit.Tester) T) T {
	t, _ := testers.Get().(*fit.Tester)
	defer testers.Put(t)
	t.Thorough = false
	return use(t)
}

func (c *Monitor) windowBits() int { return fit.Window(c.Model.Width) }

func (c *Monitor) noun() string { return phrase.Noun(c.Model.Width) }
