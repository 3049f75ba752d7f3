package output

import (
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/items"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// An Offset is a whole number from -(2^64 - 1) to 2^64 - 1.
type Offset struct {
	Size     uint64
	Negative bool
}

func (o Offset) appendSum(text []byte, v uint64) []byte {
	switch {
	case !o.Negative:
		return strconv.AppendUint(text, v+o.Size, 10)
	case v >= o.Size:
		return strconv.AppendUint(text, v-o.Size, 10)
	}
	return strconv.AppendUint(append(text, '-'), o.Size-v, 10)
}

// maxDelay is the longest that a line waits for others to be written with.
const maxDelay = 20 * time.Millisecond

// FloatSteps is the number of multiples of 2^-53 below 1.
const FloatSteps = 1 << 53

// A DrawPrinter writes draws, one a line.
type DrawPrinter struct {
	Out        *Output
	Items      *items.List // a draw is an index of these, unless they are nil
	Offset     Offset      // is added to a draw that is written as a number
	AsFloats   bool        // a draw is written as its fraction of FloatSteps
	Unbuffered bool        // no line may wait, as a prompt may follow

	mu    sync.Mutex
	buf   []byte
	timer *time.Timer
	err   error // of the first write that failed
}

// Print writes the draws within maxDelay.
func (p *DrawPrinter) Print(draws []uint64) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		p.timer = time.AfterFunc(maxDelay, func() { _ = p.Flush() }) // the error stays for the next call
	}
	for _, v := range draws {
		switch {
		case p.Items != nil:
			p.buf = p.appendItem(p.buf, p.Items.At(v))
		case p.AsFloats:
			p.buf = strconv.AppendFloat(p.buf, float64(v)/FloatSteps, 'f', -1, 64)
		default:
			p.buf = p.Offset.appendSum(p.buf, v)
		}
		p.buf = append(p.buf, '\n')
		if p.Unbuffered || len(p.buf) >= ChunkBytes {
			p.write()
		}
	}
	return p.err
}

func (p *DrawPrinter) appendItem(text, item []byte) []byte {
	if !p.Out.IsTerminal() {
		return append(text, item...)
	}
	// A tab is harmless, and stands in every line of a numbered word list.
	cells := strings.Split(string(item), "\t")
	for i, cell := range cells {
		cells[i] = ui.Printable(cell)
	}
	return append(text, strings.Join(cells, "\t")...)
}

// Flush writes the lines that wait.
func (p *DrawPrinter) Flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = nil
	p.write()
	return p.err
}

func (p *DrawPrinter) write() {
	if len(p.buf) > 0 && p.err == nil {
		_, p.err = p.Out.Write(p.buf)
	}
	p.buf = p.buf[:0]
}
