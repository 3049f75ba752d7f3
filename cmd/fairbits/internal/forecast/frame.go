package forecast

import (
	"time"

	"github.com/fairbits/fairbits/stream"
)

const (
	// briefWait is how long a suggested frame should take to fill.
	briefWait = 4 * time.Second
	// leastKept is the share of the yield that a suggested frame must keep.
	leastKept = 0.5
	// leastAveraged is the number of samples over which short frames are averaged.
	leastAveraged = 1 << 14
)

// ShorterFrame returns a power of two of samples that come in a few seconds, or
// more where a frame so short would lose most of the yield. It returns 0 if that
// saves little. kept is the share of the yield that remains, or 0 if the frame is
// too long to simulate, and so too long to lose much.
func (j Job) ShorterFrame(frame int64, width int, timeFor func(samples int64) time.Duration) (shorter int64, kept float64) {
	shorter = 2
	for timeFor(2*shorter) <= briefWait {
		shorter *= 2
	}
	longest := min(frame, stream.DefaultFrame)
	whole := j.frameYield(longest, width)
	for ; 2*shorter <= longest; shorter *= 2 {
		if yield := j.frameYield(shorter, width); yield > 0 && yield >= leastKept*whole {
			return shorter, min(yield/whole, 1)
		}
	}
	if shorter >= stream.DefaultFrame && 2*shorter <= frame {
		return shorter, 0
	}
	return 0, 0
}

// frameYield returns the fair bits a sample that frames of a size give from a fair source.
func (j Job) frameYield(frame int64, width int) float64 {
	samples := max(int(frame), leastAveraged)
	made := j.yield(samples*width, FairSource{Width: width}, 0, stream.WithFrame(int(frame)))
	return float64(made) / float64(samples)
}
