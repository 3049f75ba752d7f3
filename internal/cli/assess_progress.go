package cli

import (
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
)

// A meter is the progress of one stage of a run, counted in things other than bytes.
type meter struct {
	report      *reporter
	what        string
	done, total atomic.Int64
	stopped     bool // under the reporter's lock
}

func (r *reporter) showMeter(what string) *meter {
	m := &meter{report: r, what: what}
	if r.watched() {
		go func() {
			for range time.Tick(progressInterval) {
				if !m.draw() {
					return
				}
			}
		}()
	}
	return m
}

func (m *meter) set(done, total int) {
	m.total.Store(int64(total))
	m.done.Store(int64(done))
}

func (m *meter) draw() (again bool) {
	r := m.report
	r.mu.Lock()
	defer r.mu.Unlock()
	if m.stopped {
		return false
	}
	if r.progress == nil {
		bar := pb.ProgressBarTemplate(m.what + ` {{counters .}} {{bar .}} {{etime .}}`).New(0)
		r.progress = &progress{bar: bar.SetMaxWidth(barColumns).Set(pb.Static, true).Start(), screen: r.stderr}
	}
	r.progress.bar.SetTotal(m.total.Load())
	r.progress.draw(m.done.Load())
	return true
}

// stop clears the line for the next stage, or for the report.
func (m *meter) stop() {
	m.report.mu.Lock()
	defer m.report.mu.Unlock()
	m.report.progress.clear()
	m.stopped, m.report.progress = true, nil
}

// A meteredInput tells how many bits it has given, before each wait for more.
type meteredInput struct {
	*input
	bits int
	seen func(bits int)
}

func (m *meteredInput) ReadBits(p []byte) (int, error) {
	m.seen(m.bits)
	n, err := m.input.ReadBits(p)
	m.bits += n
	return n, err
}
