package cli

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/auto"
	"github.com/fairbits/fairbits/stream/inspect"
)

// This file says what each command waits for on a slow device, and which flag cuts the wait.

// frameGoal is the goal of a stream whose output waits for whole frames.
func frameGoal(frame int64, width, lanes int, opts []stream.Option) ui.Goal {
	trial := forecast.Job{Options: append(slices.Clip(opts), stream.WithLanes(lanes))}
	explain := func(rate ui.SampleRate) string {
		text := fmt.Sprintf("and output waits for a frame of %s, which takes %v", humanize.Comma(frame), rate.TimeFor(frame))
		shorter, kept := trial.ShorterFrame(frame, width, rate.TimeFor)
		if shorter > 0 {
			text += fmt.Sprintf("; --frame %s would take %v", frameWord(shorter), rate.TimeFor(shorter))
		}
		if kept > 0 {
			text += fmt.Sprintf(", and keep about %.0f%% of the yield", 100*kept)
		}
		return text
	}
	return ui.Goal{Label: "filling a frame", Samples: frame, Repeats: true, Explain: explain}
}

// heldGoal is the goal of a stream that hashes, and holds its output until a frame has passed.
func heldGoal(frame int64) ui.Goal {
	explain := func(rate ui.SampleRate) string {
		return fmt.Sprintf("and output waits for the check of %s, which takes %v; a lower --frame needs less", humanize.Comma(frame), rate.TimeFor(frame))
	}
	return ui.Goal{Label: "filling a frame", Samples: frame, Repeats: true, Explain: explain}
}

// blockGoal is the goal of a stream that hashes.
func blockGoal(h *hasher) ui.Goal {
	block := int64(h.latest.Hashing().Block)
	explain := func(rate ui.SampleRate) string {
		text := fmt.Sprintf("and output waits for a block of %s, which takes %v", humanize.Comma(block), rate.TimeFor(block))
		if h.isSeeded() {
			text += "; a lower --block needs less"
		}
		return text
	}
	return ui.Goal{Label: "filling a block", Samples: block, Repeats: true, Explain: explain}
}

// readingGoal is the goal of a command that reads so many samples, and then does
// to them what the verb says.
func readingGoal(samples int64, verb string) ui.Goal {
	explain := func(rate ui.SampleRate) string {
		return fmt.Sprintf("so %s take %v; Ctrl-C %s those that have come", humanize.Comma(samples), rate.TimeFor(samples), verb)
	}
	return ui.Goal{Label: "reading", Samples: samples, Explain: explain}
}

// inspectionGoal is the goal of inspect, with advice on the frame for a later extract.
func inspectionGoal(width, lanes int) ui.Goal {
	trial := forecast.Job{Options: []stream.Option{stream.WithMethod(extract.Cascade()), stream.WithLanes(lanes)}}
	goal := readingGoal(int64(inspect.StartSamples(width)), "inspects")
	explainReading := goal.Explain
	goal.Explain = func(rate ui.SampleRate) string {
		text := explainReading(rate)
		shorter, _ := trial.ShorterFrame(stream.DefaultFrame, width, rate.TimeFor)
		if shorter > 0 && rate.IsTedious(stream.DefaultFrame) {
			text += fmt.Sprintf("; when you extract, --frame %s cuts the wait for a frame to %v", frameWord(shorter), rate.TimeFor(shorter))
		}
		return text
	}
	return goal
}

// startGoal is the goal of --auto, which inspects so many samples of an input, or for 0 the usual number.
func startGoal(in *input, wanted int) ui.Goal {
	width, _ := in.Layout()
	samples := int64(cmp.Or(wanted, inspect.StartSamples(width)))
	explain := func(rate ui.SampleRate) string {
		text := fmt.Sprintf("and --auto first inspects %s, which takes %v", humanize.Comma(samples), rate.TimeFor(samples))
		shorter := int64(1) << (bits.Len64(uint64(samples-1)) - 1)
		for shorter/2 >= auto.MinStart && rate.IsTedious(shorter) {
			shorter /= 2
		}
		if shorter < auto.MinStart {
			return text
		}
		return text + fmt.Sprintf("; --auto-samples %s would take %v, and see less", frameWord(shorter), rate.TimeFor(shorter))
	}
	return ui.Goal{Label: "reading the start", Samples: samples, Explain: explain}
}

// frameWord spells a power of two as --frame takes it.
func frameWord(samples int64) string {
	if samples >= 1<<10 {
		return strconv.FormatInt(samples>>10, 10) + "Ki"
	}
	return strconv.FormatInt(samples, 10)
}
