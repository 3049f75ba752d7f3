package cli

import (
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const progressInterval = 200 * time.Millisecond

// A progress is a bar on a terminal. A short job ends before it first shows.
type progress struct {
	bar   *progressbar.ProgressBar
	shown bool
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
		r.progress = &progress{bar: progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(r.stderr), progressbar.OptionSetDescription(what), progressbar.OptionSetWidth(20),
			progressbar.OptionShowBytes(true), progressbar.OptionShowCount(), progressbar.OptionSetSpinnerChangeInterval(0))}
	}
	if total > 0 {
		count = min(count, total-1) // a full bar would stay on the screen
	}
	r.progress.shown = r.progress.bar.Set64(count) == nil
	return r.progress.shown
}

func (p *progress) clear() {
	if p != nil && p.shown {
		p.shown = p.bar.Clear() != nil
	}
}
