package ui

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

// maxBarColumns is the most that a bar takes.
const maxBarColumns = 79

// A progressLine is the line of a terminal on which the latest bar shows. It is
// under the Reporter's lock.
type progressLine struct {
	screen  *os.File
	bars    []*pb.ProgressBar // the last is in front
	columns int               // that are drawn on
	taken   bool              // by the output, for good
}

// draw shows a bar at a count, if it is in front. It reports whether the bar may show again.
func (p *progressLine) draw(bar *pb.ProgressBar, count int64) (again bool) {
	place := slices.Index(p.bars, bar)
	if p.taken || place < 0 {
		return false
	}
	if place == len(p.bars)-1 {
		p.columns = p.width()
		text := bar.SetWidth(p.columns).SetCurrent(count).String()
		_, _ = fmt.Fprintf(p.screen, "\r%-*s\r", p.columns, text)
	}
	return true
}

// width also serves a terminal that states no size, as on a serial console.
func (p *progressLine) width() int {
	columns, _, err := term.GetSize(int(p.screen.Fd()))
	if err != nil || columns <= 0 {
		return maxBarColumns
	}
	return min(columns, maxBarColumns)
}

func (p *progressLine) remove(bar *pb.ProgressBar) {
	p.clear()
	p.bars = slices.DeleteFunc(p.bars, func(other *pb.ProgressBar) bool { return other == bar })
}

func (p *progressLine) clear() {
	if p.columns > 0 {
		_, _ = io.WriteString(p.screen, strings.Repeat(" ", p.columns)+"\r")
		p.columns = 0
	}
}
