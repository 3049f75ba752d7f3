package cli

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"sync"
	"time"
)

// An offset is a whole number from -(2^64 - 1) to 2^64 - 1.
type offset struct {
	size     uint64
	negative bool
}

// parseOffset reads what is added to draws below n.
func parseOffset(text string, n uint64) (offset, error) {
	least, err := parseSize(text)
	if err != nil {
		return offset{}, usageError(fmt.Sprintf("cannot take %q as --min: %v", text, err))
	}
	size, most := new(big.Int).Abs(least), new(big.Int).Add(least, new(big.Int).SetUint64(n-1))
	if !size.IsUint64() || most.Sign() > 0 && !most.IsUint64() {
		return offset{}, usageError(fmt.Sprintf("draws from %v to %v pass %d in size", least, most, uint64(math.MaxUint64)), "bring --min closer to 0")
	}
	return offset{size.Uint64(), least.Sign() < 0}, nil
}

func (o offset) appendSum(text []byte, v uint64) []byte {
	switch {
	case !o.negative:
		v += o.size
	case v >= o.size:
		v -= o.size
	default:
		text, v = append(text, '-'), o.size-v
	}
	return strconv.AppendUint(text, v, 10)
}

// maxDelay is the longest that a line waits for others to be written with.
const maxDelay = 20 * time.Millisecond

// A printer writes draws, one a line.
type printer struct {
	out *output
	choices
	atOnce bool // no line may wait, as a prompt may follow

	mu    sync.Mutex
	text  []byte
	timer *time.Timer
	err   error
}

func (p *printer) appendItem(text []byte, v uint64) []byte {
	if !p.out.terminal {
		return append(text, p.items[v]...)
	}
	// A tab is harmless, and stands in every line of a numbered word list.
	cells := strings.Split(p.items[v], "\t")
	for i, cell := range cells {
		cells[i] = printable(cell)
	}
	return append(text, strings.Join(cells, "\t")...)
}

func (p *printer) print(values []uint64) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		p.timer = time.AfterFunc(maxDelay, func() { _ = p.flush() }) // the error stays for the next call
	}
	for _, v := range values {
		if p.items != nil {
			p.text = p.appendItem(p.text, v)
		} else {
			p.text = p.offset.appendSum(p.text, v)
		}
		if p.text = append(p.text, '\n'); p.atOnce || len(p.text) >= chunkBytes {
			p.write()
		}
	}
	return p.err
}

func (p *printer) flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = nil
	p.write()
	return p.err
}

func (p *printer) write() {
	if len(p.text) > 0 && p.err == nil {
		_, p.err = p.out.Write(p.text)
	}
	p.text = p.text[:0]
}
