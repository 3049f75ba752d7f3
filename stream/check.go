package stream

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/fit"
)

const (
	// falseAlarms bounds the chance that a source that fits raises an alarm. It
	// leaves room for a thousand streams in a run with a chance of 10^-6.
	falseAlarms = 1e-9
	// checkPeriod is the distance between the frames checked on a long input.
	checkPeriod = 4096
	// firstGlance is how much of a slow first frame is awaited before checking it.
	firstGlance = 1 << 10
)

// A checker decides which frames are tested against the model, and at what level.
type checker struct {
	*plan
	found  atomic.Bool // set by the Reader, so that the misfit reported is the first in the input
	mu     sync.Mutex
	tester fit.Tester
}

// look checks a frame, of which seen bits had come before, if that is due.
func (c *checker) look(samples bitpack.Bits, seen int, frame int64, whole bool) *MisfitError {
	if c.check == CheckOff || c.found.Load() {
		return nil
	}
	var level float64
	switch nth, due := scheduled(frame); {
	case whole && due:
		// These levels add up to half of falseAlarms over any number of frames.
		level = falseAlarms / 2 / (float64(nth+1) * float64(nth+2))
	case !whole && frame == 0 && c.check == CheckWarn && samples.Len >= firstGlance && bits.Len(uint(samples.Len)) > bits.Len(uint(seen)):
		// A local method's output may all be read before the first frame ends,
		// so that frame is also checked each time it doubles: under 32 times.
		level = falseAlarms / 2 / 32
	default:
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	f := c.tester.Test(samples, c.model, !c.drifts, level)
	if f == nil {
		return nil
	}
	return &MisfitError{Frame: frame, Finding: f.Text, Excess: f.Excess, Try: f.Try, Drift: f.Kind == fit.Drift}
}

// scheduled reports whether a frame is checked, and how many were before it:
// frame 0, the powers of 4, and then every checkPeriod-th.
func scheduled(frame int64) (nth int64, due bool) {
	if frame <= checkPeriod {
		length := bits.Len64(uint64(frame))
		return int64(length+1) / 2, frame == 0 || frame&(frame-1) == 0 && length%2 == 1
	}
	early, _ := scheduled(checkPeriod)
	return early + frame/checkPeriod - 1, frame%checkPeriod == 0
}
