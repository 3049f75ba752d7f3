package ui

import (
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
)

// progressInterval is long enough for a short job to end before its bar first shows.
const progressInterval = 200 * time.Millisecond

// A Meter is the progress bar for one stage of a run.
type Meter struct {
	report *Reporter
	bar    *pb.ProgressBar
	count  *atomic.Int64 // that the bar follows
}

// newMeter returns a Meter that does not show yet. A static bar has no goroutine,
// which could draw over a message.
func (r *Reporter) newMeter(layout string, count *atomic.Int64) *Meter {
	bar := pb.ProgressBarTemplate(layout).New(0).Set(pb.Static, true)
	return &Meter{report: r, bar: bar, count: count}
}

// ShowBytes follows a count of bytes. A negative total is not known.
func (r *Reporter) ShowBytes(label string, count *atomic.Int64, total int64) *Meter {
	layout := ` {{counters .}} {{bar .}} {{speed . "%s/s" ""}} {{rtime . "%s left"}}`
	if total < 0 {
		layout = ` {{counters .}} {{speed . "%s/s" ""}}`
	}
	m := r.newMeter(label+layout, count)
	m.bar.SetTotal(max(total, 0)).Set(pb.Bytes, true).Set(pb.SIBytesPrefix, true)
	if total != 0 {
		m.show()
	}
	return m
}

// ShowSteps shows a stage whose progress is given to [Meter.Set].
func (r *Reporter) ShowSteps(label string) *Meter {
	m := r.newMeter(label+` {{counters .}} {{bar .}} {{etime .}}`, new(atomic.Int64))
	m.show()
	return m
}

// LeaveScreen ends all bars, which would be drawn over output on the terminal.
func (r *Reporter) LeaveScreen() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress.clear()
	r.progress.taken = true
}

// Set says how many steps are done.
func (m *Meter) Set(done, total int) {
	m.bar.SetTotal(int64(total))
	m.count.Store(int64(done))
}

// Stop clears the line for the next stage, or for the report.
func (m *Meter) Stop() {
	m.report.mu.Lock()
	defer m.report.mu.Unlock()
	m.report.progress.remove(m.bar)
}

// show puts the Meter in front of any other, until it is stopped or the run finishes.
func (m *Meter) show() {
	r := m.report
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.isWatched() {
		return
	}
	m.bar.Start()
	r.progress.bars = append(r.progress.bars, m.bar)
	go func() {
		for range time.Tick(progressInterval) {
			if !m.draw() {
				return
			}
		}
	}()
}

func (m *Meter) draw() (again bool) {
	r := m.report
	r.mu.Lock()
	defer r.mu.Unlock()
	return !r.finished && r.progress.draw(m.bar, m.count.Load())
}
