package ui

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
	// measuredWait is how long a device's rate is measured before anything is said of it.
	measuredWait = 2 * time.Second
	// detectionWait is how long the detection of a format may take before it is explained.
	detectionWait = 3 * time.Second
	// tediousWait is the time for a goal from which that time is worth saying.
	tediousWait = 10 * time.Second
)

// NoteSilence tells the user if a count of bytes from the named device does not rise soon.
func (r *Reporter) NoteSilence(name string, count *atomic.Int64) {
	before := count.Load()
	time.AfterFunc(measuredWait, func() {
		if count.Load() == before {
			r.note("nothing has come from " + name + " yet; if it is a device, check its cable and its speed")
		}
	})
}

// ShowDetection says what a device is waited for until its format is known.
func (r *Reporter) ShowDetection(count *atomic.Int64) (stop func()) {
	const detectedBytes = 64 << 10
	note := time.AfterFunc(detectionWait, func() {
		r.note("waiting for 64 KiB of input to detect its format; --from starts at once")
	})
	meter := r.ShowBytes("detecting the format", count, count.Load()+detectedBytes)
	return func() {
		note.Stop()
		meter.Stop()
	}
}

// A Flow is what an input has given so far, for other goroutines to see.
type Flow struct {
	Name  string // of the input, as messages give it
	Width int    // bits in a sample

	bits    atomic.Int64
	reading atomic.Bool
}

// BeginRead marks the start of a read.
func (f *Flow) BeginRead() { f.reading.Store(true) }

// EndRead marks the end of a read that gave so many bits.
func (f *Flow) EndRead(bits int) {
	f.reading.Store(false)
	f.bits.Add(int64(bits))
}

// A Goal is an amount of input before which there is nothing to show.
type Goal struct {
	Label   string // of the bar
	Samples int64
	Repeats bool // the goal is met again and again, as frames are
	// Explain says why the user waits, and how not to. Its text follows the device's rate.
	Explain func(SampleRate) string
}

// A SampleRate is in samples a second.
type SampleRate float64

// TimeFor returns how long so many samples take, in whole seconds.
func (r SampleRate) TimeFor(samples int64) time.Duration {
	const longest = 1e9 // seconds, which a Duration holds
	return time.Duration(math.Ceil(min(float64(samples)/float64(r), longest))) * time.Second
}

// IsTedious reports whether so many samples take long enough to be worth a message.
func (r SampleRate) IsTedious(samples int64) bool { return r.TimeFor(samples) >= tediousWait }

// String rounds to two digits, as the rate was measured only briefly.
func (r SampleRate) String() string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(r), 'e', 1, 64), 64)
	return humanize.Commaf(rounded)
}

// A wait follows a device towards a goal.
type wait struct {
	goal  Goal
	flow  *Flow
	meter *Meter

	waited    time.Duration // in reads, so that a blocked output is not blamed on the device
	sinceGoal time.Duration // the part of waited since the goal was last met
	first     int64         // samples at the first poll, which a buffer may have given at once; -1 before it
	latest    int64         // samples at the latest poll

	shown, explained bool
}

// ShowWait keeps a slow device from being waited for in silence, until stop is called.
func (r *Reporter) ShowWait(flow *Flow, goal Goal) (stop func()) {
	layout := goal.Label + ` {{counters .}} ` + phrase.Noun(flow.Width) + `s {{bar .}} {{string . "left"}}`
	w := &wait{goal: goal, flow: flow, meter: r.newMeter(layout, new(atomic.Int64)), first: -1}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		ticks := time.Tick(progressInterval)
		for {
			select {
			case <-ticks:
				w.poll()
			case <-stopping:
				w.meter.Stop()
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// poll is called once in each progressInterval.
func (w *wait) poll() {
	before := w.latest
	w.latest = w.flow.bits.Load() / int64(w.flow.Width)
	if w.first < 0 {
		w.first = w.latest
	} else if w.flow.reading.Load() {
		w.waited += progressInterval
		w.sinceGoal += progressInterval
	}
	wanted := w.goal.Samples
	if metGoal := w.latest/wanted != before/wanted; metGoal {
		w.sinceGoal = 0
	}
	done := min(w.latest, wanted)
	if w.goal.Repeats {
		done = w.latest % wanted
	}
	w.meter.Set(int(done), int(wanted))
	if w.sinceGoal >= noticedWait && !w.shown {
		w.shown = true
		w.meter.show()
	}
	if w.waited >= measuredWait && w.latest > w.first {
		rate := SampleRate(float64(w.latest-w.first) / w.waited.Seconds())
		w.showTimeLeft(rate, wanted-done)
	}
}

func (w *wait) showTimeLeft(rate SampleRate, lacking int64) {
	w.meter.bar.Set("left", rate.TimeFor(lacking).String()+" left")
	if !w.explained && rate.IsTedious(w.goal.Samples) {
		w.explained = true
		w.meter.report.Remark(fmt.Sprintf("%s gives about %v %ss a second, %s", w.flow.Name, rate, phrase.Noun(w.flow.Width), w.goal.Explain(rate)))
	}
}
