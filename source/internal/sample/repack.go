package sample

import (
	"fmt"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A Repacker reads packed samples as unsigned numbers, through a Sink.
type Repacker struct {
	src    window.Relay
	width  int
	held   [4096]byte
	fill   int // bits of held
	out    *Sink
	ledger *report.Ledger
	err    error
}

// NewRepacker returns a Repacker on src, whose samples have a width.
func NewRepacker(src io.Reader, width int, out *Sink, ledger *report.Ledger) *Repacker {
	r := &Repacker{width: width, out: out, ledger: ledger}
	r.src.Reset(src)
	return r
}

func (r *Repacker) Read(p []byte) (int, error) {
	n, err := r.read(p, 8)
	return n / 8, err
}

// ReadBits implements [bitpack.BitReader].
func (r *Repacker) ReadBits(p []byte) (int, error) { return r.read(p, 1) }

func (r *Repacker) read(p []byte, unit int) (int, error) {
	for r.out.Len() < unit {
		if r.err != nil {
			return 0, window.Take(&r.err)
		}
		r.err = r.advance()
	}
	n := min(r.out.Len(), 8*min(len(p), len(r.held))) / unit * unit
	kernel.Active().Copy(p, 0, r.out.Bytes(), 0, n)
	r.out.Discard(n)
	return n, nil
}

func (r *Repacker) advance() error {
	n, err := r.src.Fill(r.held[:], r.fill, 8*len(r.held))
	held, at := bitpack.Bits{Data: r.held[:], Len: r.fill + n}, 0
	for ; at+r.width <= held.Len; at += r.width {
		v := held.Uint(at, r.width)
		if f := r.out.PutInt(int64(v)); f != nil {
			return report.Refuse(fmt.Sprintf("sample %d, which is %d, %s", r.out.Numbers()+1, v, f.Reason), f.Hint, f.Offers...)
		}
	}
	r.fill = held.Len - at
	kernel.Active().Copy(r.held[:], 0, r.held[:], at, r.fill)
	if err == io.EOF {
		r.ledger.Add(report.SpareFlip, r.fill)
	}
	return err
}
