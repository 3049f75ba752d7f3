package cli

import (
	"fmt"
	"math"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/phrase"
)

const (
	// noticedWait is how long a device keeps a goal waiting before its bar shows.
	noticedWait = time.Second
	// measuredWait is how long its rate is measured before anything is said of it.
	measuredWait = 2 * time.Second
	// tediousWait is the time for a goal from which that is worth saying.
	tediousWait = 10 * time.Second
)

// noteSilence tells the user of a device that sends nothing.
func (all *inputs) noteSilence(in *input) {
	if !in.mayBlock() || in.typed {
		return
	}
	before := all.count.Load()
	time.AfterFunc(measuredWait, func() {
		if all.count.Load() == before {
			all.report.note("nothing has come from " + displayName(in.name) + " yet; if it is a device, check its cable and its speed")
		}
	})
}

// showDetection says what a device is waited for until its format is known.
func (all *inputs) showDetection(in *input) (stop func()) {
	const detectedBytes = 64 << 10
	note := time.AfterFunc(3*time.Second, func() {
		all.report.note("waiting for 64 KiB of input to detect its format; --from starts at once")
	})
	if in.typed {
		return func() { note.Stop() }
	}
	meter := all.report.showProgress("detecting the format", &all.count, all.count.Load()+detectedBytes)
	return func() {
		note.Stop()
		meter.stop()
	}
}

// A flow is what an input has given, for other goroutines to see.
type flow struct {
	bits    atomic.Int64
	reading atomic.Bool
}

// A goal is an amount of input before which there is nothing to show.
type goal struct {
	label   string // of the bar
	samples int64
	repeats bool
	// explain says why the user waits, and how not to. Its text follows the device's rate.
	explain func(amount string, rate sampleRate) string
}

// A sampleRate is in samples a second.
type sampleRate float64

func (r sampleRate) timeFor(samples int64) time.Duration {
	const longest = 1e9 // seconds, which a Duration holds
	return time.Duration(math.Ceil(min(float64(samples)/float64(r), longest))) * time.Second
}

// String rounds to two digits, as the rate was measured only briefly.
func (r sampleRate) String() string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(r), 'e', 1, 64), 64)
	return humanize.Commaf(rounded)
}

// A wait follows a device towards a goal.
type wait struct {
	goal
	in    *input
	meter *meter

	waited     time.Duration // in reads, so that a blocked output is not blamed on the device
	sinceGoal  time.Duration
	first, now int64 // samples at the first look, which a buffer may have given at once, and at the latest

	shown, explained bool
}

// showWait keeps a slow device from being waited for in silence, until stop is called.
func (in *input) showWait(g goal) (stop func()) {
	if in.typed {
		return func() {}
	}
	w := &wait{goal: g, in: in, first: -1}
	w.meter = in.report.newMeter(g.label+` {{counters .}} `+w.noun()+`s {{bar .}} {{string . "left"}}`, new(atomic.Int64))
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for ticks := time.Tick(progressInterval); ; {
			select {
			case <-ticks:
				w.look()
			case <-stopping:
				w.meter.stop()
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

func (w *wait) noun() string {
	width, _ := w.in.Layout()
	return phrase.Noun(width)
}

// look is called once in each progressInterval.
func (w *wait) look() {
	width, _ := w.in.Layout()
	before := w.now
	if w.now = w.in.flow.bits.Load() / int64(width); w.first < 0 {
		w.first = w.now
	} else if w.in.flow.reading.Load() {
		w.waited, w.sinceGoal = w.waited+progressInterval, w.sinceGoal+progressInterval
	}
	if w.now/w.samples != before/w.samples {
		w.sinceGoal = 0
	}
	done := min(w.now, w.samples)
	if w.repeats {
		done = w.now % w.samples
	}
	if w.meter.set(int(done), int(w.samples)); w.sinceGoal >= noticedWait && !w.shown {
		w.shown = true
		w.meter.show()
	}
	if w.waited >= measuredWait && w.now > w.first {
		w.estimate(sampleRate(float64(w.now-w.first)/w.waited.Seconds()), w.samples-done)
	}
}

func (w *wait) estimate(rate sampleRate, lacking int64) {
	w.meter.bar.Set("left", rate.timeFor(lacking).String()+" left")
	if !w.explained && rate.timeFor(w.samples) >= tediousWait {
		w.explained = true
		w.in.report.remark(fmt.Sprintf("%s gives about %v %ss a second, %s", displayName(w.in.name), rate, w.noun(), w.explain(humanize.Comma(w.samples), rate)))
	}
}
