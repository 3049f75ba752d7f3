package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

const (
	// progressInterval is long enough for a short job to end before its bar first shows.
	progressInterval = 200 * time.Millisecond
	// barColumns is the most that a bar takes.
	barColumns = 79
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func (r *reporter) watched() bool { return !r.quiet && !r.json && isTerminal(r.stderr) }

// A progress is the line of a terminal on which the latest meter shows. It is
// under the reporter's lock.
type progress struct {
	meters  []*meter
	columns int  // that are drawn on
	taken   bool // by the output, for good
}

// A meter is the bar for one stage of a run.
type meter struct {
	report *reporter
	bar    *pb.ProgressBar
	count  *atomic.Int64 // that the bar follows
}

// newMeter returns a meter that does not show yet. A static bar has no goroutine,
// which could draw over a message.
func (r *reporter) newMeter(layout string, count *atomic.Int64) *meter {
	bar := pb.ProgressBarTemplate(layout).New(0).Set(pb.Static, true)
	return &meter{report: r, bar: bar, count: count}
}

// showProgress follows a count of bytes. A total of -1 is not known.
func (r *reporter) showProgress(what string, count *atomic.Int64, total int64) *meter {
	layout := ` {{counters .}} {{bar .}} {{speed . "%s/s" ""}} {{rtime . "%s left"}}`
	if total < 0 {
		layout = ` {{counters .}} {{speed . "%s/s" ""}}`
	}
	m := r.newMeter(what+layout, count)
	if m.bar.SetTotal(max(total, 0)).Set(pb.Bytes, true).Set(pb.SIBytesPrefix, true); total != 0 {
		m.show()
	}
	return m
}

// showMeter shows a stage that is counted in things other than bytes, by set.
func (r *reporter) showMeter(what string) *meter {
	m := r.newMeter(what+` {{counters .}} {{bar .}} {{etime .}}`, new(atomic.Int64))
	m.show()
	return m
}

func (m *meter) set(done, total int) {
	m.bar.SetTotal(int64(total))
	m.count.Store(int64(done))
}

// show puts the meter in front of any other, until it is stopped or the run finishes.
func (m *meter) show() {
	r := m.report
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.watched() {
		return
	}
	m.bar.Start()
	r.progress.meters = append(r.progress.meters, m)
	go func() {
		for range time.Tick(progressInterval) {
			if !m.draw() {
				return
			}
		}
	}()
}

func (m *meter) draw() (again bool) {
	r, p := m.report, &m.report.progress
	r.mu.Lock()
	defer r.mu.Unlock()
	place := slices.Index(p.meters, m)
	if r.finished || p.taken || place < 0 {
		return false
	}
	if place == len(p.meters)-1 {
		p.columns = barWidth(r.stderr)
		_, _ = fmt.Fprintf(r.stderr, "\r%-*s\r", p.columns, m.bar.SetWidth(p.columns).SetCurrent(m.count.Load()).String()) // as for say
	}
	return true
}

// barWidth also serves a terminal that states no size, as on a serial console.
func barWidth(screen io.Writer) int {
	if f, ok := screen.(*os.File); ok {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return min(columns, barColumns)
		}
	}
	return barColumns
}

// stop clears the line for the next stage, or for the report.
func (m *meter) stop() {
	r := m.report
	r.mu.Lock()
	defer r.mu.Unlock()
	r.clearProgress()
	r.progress.meters = slices.DeleteFunc(r.progress.meters, func(other *meter) bool { return other == m })
}

// leaveScreen ends all bars, which would be drawn over output on the terminal.
func (r *reporter) leaveScreen() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.clearProgress()
	r.progress.taken = true
}

func (r *reporter) clearProgress() {
	if p := &r.progress; p.columns > 0 {
		_, _ = io.WriteString(r.stderr, strings.Repeat(" ", p.columns)+"\r") // as for say
		p.columns = 0
	}
}
