package stream

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// passThrough is the "method" under A3, which thus gets a Reader's checks and errors.
type passThrough struct{}

func (passThrough) Name() string                    { return "A3" }
func (passThrough) NewExtractor() extract.Extractor { return new(passer) }

// A passer is the extractor of passThrough, and copies its input.
type passer struct {
	next int // the first flip of the frame that it has not copied
}

func (p *passer) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	(*kernel.Buffer)(dst).Append(soFar.Data, p.next, soFar.Len)
	p.next = soFar.Len
	return 0
}

func (p *passer) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	p.Advance(dst, flips)
	p.next = 0
	return 0
}
