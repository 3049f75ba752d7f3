package text

import (
	"io"
	"unicode/utf8"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// SeekKey consumes JSON up to the first value of a key that the prefix did not show.
// It returns the brackets and keys that are open there. Put before the rest of the
// input, they make a text of their own, whose origin SeekKey puts in the plan.
func SeekKey(in *window.Reader, p *plan.Text, ledger *report.Ledger) (opening []byte, err error) {
	d, _ := newJSONDecoder(job{plan: p, ledger: ledger}, nil).(*nestedDecoder)
	s, _ := d.scanner.(*jsonScanner)
	// With no values to give, the pump runs until the decoder stops.
	_, err = io.Copy(io.Discard, window.NewPump(in, d, new(kernel.Buffer)))
	if !s.found {
		return nil, err
	}
	opening = s.walker.Opening()
	p.FirstLine = 0
	p.Origin.Line, p.Origin.Column = d.line, d.column-int64(utf8.RuneCount(opening))
	return opening, nil
}
