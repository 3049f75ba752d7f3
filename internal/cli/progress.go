package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

const progressInterval = 200 * time.Millisecond

// A progress is a bar on a terminal. A short job ends before it first shows.
type progress struct {
	bar    *pb.ProgressBar
	screen io.Writer
	shown  bool
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func (r *reporter) watched() bool { return !r.quiet && !r.json && isTerminal(r.stderr) }

// showProgress follows a count of bytes until the run finishes. A total of -1 is not known.
func (r *reporter) showProgress(what string, count *atomic.Int64, total int64) {
	if !r.watched() || total == 0 {
		return
	}
	go func() {
		for range time.Tick(progressInterval) {
			if !r.drawProgress(what, count.Load(), total) {
				return
			}
		}
	}()
}

func (r *reporter) drawProgress(what string, count, total int64) (again bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.finished {
		return false
	}
	if r.progress == nil {
		r.progress = newProgress(r.stderr, what, total)
	}
	r.progress.draw(count)
	return true
}

// barColumns is the most that the bar takes.
const barColumns = 79

func newProgress(screen io.Writer, what string, total int64) *progress {
	layout := pb.ProgressBarTemplate(what + ` {{counters .}} {{bar .}} {{speed . "%s/s" ""}} {{rtime . "%s left"}}`)
	if total < 0 {
		layout, total = pb.ProgressBarTemplate(what+` {{counters .}} {{speed . "%s/s" ""}}`), 0
	}
	// A static bar has no goroutine, which could draw over a message.
	bar := layout.New(0).SetTotal(total).SetMaxWidth(barColumns).Set(pb.Static, true).Set(pb.Bytes, true).Set(pb.SIBytesPrefix, true)
	return &progress{bar: bar.Start(), screen: screen}
}

func (p *progress) draw(count int64) {
	_, err := fmt.Fprintf(p.screen, "\r%-*s\r", p.bar.Width(), p.bar.SetCurrent(count).String())
	p.shown = err == nil
}

func (p *progress) clear() {
	if p != nil && p.shown {
		_, err := io.WriteString(p.screen, strings.Repeat(" ", p.bar.Width())+"\r")
		p.shown = err != nil
	}
}
