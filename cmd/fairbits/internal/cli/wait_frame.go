package cli

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/inspect"
)

// showFrameWait is showWait for a stream, if its output waits for whole frames.
func (f *methodFlags) showFrameWait(in *input, opts []stream.Option) (stop func()) {
	if !in.mayBlock() {
		return func() {}
	} else if f.hasher != nil {
		return in.showWait(blockGoal(f.hasher))
	}
	width, lanes := in.Layout()
	if f.lanes.given {
		lanes = int(f.lanes.value)
	}
	if !f.strict && width == 1 && lanes == 1 && f.order.value == 0 && isLocal(f.name) {
		return func() {}
	}
	frame := f.frame.value
	trial := forecast{options: append(slices.Clip(opts), stream.WithLanes(lanes))}
	return in.showWait(goal{"filling a frame", frame, true, func(amount string, rate sampleRate) string {
		text := fmt.Sprintf("and output waits for a frame of %s, which takes %v", amount, rate.timeFor(frame))
		if shorter, kept := trial.shorterFrame(frame, width, rate); shorter > 0 {
			text += fmt.Sprintf("; --frame %s would take %v%s", frameWord(shorter), rate.timeFor(shorter), kept)
		}
		return text
	}})
}

func isLocal(name string) bool {
	method, err := extract.ByName(name)
	if err != nil {
		return false
	}
	_, local := method.NewExtractor().(extract.LocalExtractor)
	return local
}

func blockGoal(h *hasher) goal {
	block := int64(h.latest.Hashing().Block)
	return goal{"filling a block", block, true, func(amount string, rate sampleRate) string {
		text := fmt.Sprintf("and output waits for a block of %s, which takes %v", amount, rate.timeFor(block))
		if h.name != digestMethod {
			text += "; a lower --block needs less"
		}
		return text
	}}
}

// showSampleWait is showWait for a command that reads so many samples, and then
// does something to them. more, unless nil, has further advice.
func (in *input) showSampleWait(samples int64, does string, more func(sampleRate) string) (stop func()) {
	return in.showWait(goal{"reading", samples, false, func(amount string, rate sampleRate) string {
		text := fmt.Sprintf("so %s take %v; Ctrl-C %s those that have come", amount, rate.timeFor(samples), does)
		if more != nil {
			text += more(rate)
		}
		return text
	}})
}

// showInspectionWait is showWait for the samples that inspect reads.
func (in *input) showInspectionWait() (stop func()) {
	width, lanes := in.Layout()
	trial := forecast{options: []stream.Option{stream.WithMethod(extract.Cascade()), stream.WithLanes(lanes)}}
	return in.showSampleWait(int64(inspect.StartSamples(width)), "inspects", func(rate sampleRate) string {
		shorter, _ := trial.shorterFrame(stream.DefaultFrame, width, rate)
		if shorter == 0 || rate.timeFor(stream.DefaultFrame) < tediousWait {
			return ""
		}
		return fmt.Sprintf("; when you extract, --frame %s cuts the wait for a frame to %v", frameWord(shorter), rate.timeFor(shorter))
	})
}

// shorterFrame returns a power of two of samples that come in a few seconds, or
// more where a frame so short would lose most of the yield. It returns 0 if that
// saves little. kept says in words what it costs.
func (f forecast) shorterFrame(frame int64, width int, rate sampleRate) (shorter int64, kept string) {
	const briefWait, leastShare = 4 * time.Second, 0.5
	shorter = 2
	for rate.timeFor(2*shorter) <= briefWait {
		shorter *= 2
	}
	whole := f.frameYield(min(frame, stream.DefaultFrame), width)
	for ; 2*shorter <= min(frame, stream.DefaultFrame); shorter *= 2 {
		if yield := f.frameYield(shorter, width); yield > 0 && yield >= leastShare*whole {
			return shorter, fmt.Sprintf(", and keep about %.0f%% of the yield", 100*min(yield/whole, 1))
		}
	}
	if shorter >= stream.DefaultFrame && 2*shorter <= frame { // too long to simulate, and to lose much
		return shorter, ""
	}
	return 0, ""
}

// frameYield returns the fair bits a sample that frames of a size give from a fair source.
func (f forecast) frameYield(frame int64, width int) float64 {
	const leastSamples = 1 << 14 // over which short frames are averaged
	samples := max(int(frame), leastSamples)
	return float64(f.yield(samples*width, fairSource{width: width}, 0, stream.WithFrame(int(frame)))) / float64(samples)
}

// frameWord spells a power of two as --frame takes it.
func frameWord(samples int64) string {
	if samples >= 1<<10 {
		return strconv.FormatInt(samples>>10, 10) + "Ki"
	}
	return strconv.FormatInt(samples, 10)
}
