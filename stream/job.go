package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A job is a stretch of input on its way to output: some whole frames, and
// perhaps the start of one more.
type job struct {
	*plan
	extractor extract.Extractor
	eager     extract.LocalExtractor // the extractor, if it may run ahead of a frame's end

	input []byte
	fill  int   // bits in input
	seen  int   // bits of the first frame that eager has had
	frame int64 // the number of the first frame
	err   error // what followed the input

	aligned kernel.Buffer // a copy of a frame that starts inside a byte
	out     bitpack.Writer
	pieces  []piece
	done    bool // guarded by the pipeline
}

// A piece records what a frame, or a part of one, gave.
type piece struct {
	flips, heads, dropped, bits int
	endsFrame                   bool
	misfit                      *MisfitError
}

func newJob(p *plan) *job {
	j := &job{plan: p, extractor: p.modelled.NewExtractor(), input: make([]byte, kernel.Bytes(p.jobBits))}
	if p.check != CheckStrict {
		j.eager, _ = j.extractor.(extract.LocalExtractor)
	}
	return j
}

// staysOpen reports whether the job ends inside a frame that it must finish itself.
func (j *job) staysOpen() bool {
	return j.eager != nil && j.err == nil && j.fill%j.frameBits != 0
}

// run extracts the input into dst, and keeps an unfinished frame.
func (j *job) run(dst *bitpack.Writer, checker *checker) {
	j.pieces = j.pieces[:0]
	start := 0
	for start < j.fill {
		flips := j.slice(start, min(j.frameBits, j.fill-start))
		p := piece{flips: flips.Len - j.seen, endsFrame: flips.Len == j.frameBits || j.err == io.EOF}
		p.heads = kernel.Active().OnesBetween(flips.Data, j.seen, flips.Len)
		p.misfit = checker.look(flips, j.seen, j.frame, p.endsFrame)
		before := dst.Bits().Len
		if p.endsFrame {
			p.dropped = j.extractor.Extract(dst, flips)
			start, j.seen, j.frame = start+flips.Len, 0, j.frame+1
		} else if j.eager != nil {
			p.dropped, j.seen = j.eager.Advance(dst, flips), flips.Len
		}
		p.bits = dst.Bits().Len - before
		if j.pieces = append(j.pieces, p); !p.endsFrame {
			break
		}
	}
	if j.fill -= start; start > 0 {
		kernel.Active().Copy(j.input, 0, j.input, start, j.fill)
	}
}

func (j *job) slice(start, n int) bitpack.Bits {
	if start%8 == 0 {
		return bitpack.Bits{Data: j.input[start/8:][:kernel.Bytes(n)], Len: n}
	}
	j.aligned.Truncate(0)
	j.aligned.Append(j.input, start, start+n)
	return bitpack.Bits{Data: j.aligned.Bytes(), Len: n}
}

// abandon drops an unfinished frame, so that the job can be used again.
func (j *job) abandon() {
	if j.seen > 0 {
		j.extractor.Extract(&j.out, j.slice(0, j.seen))
	}
	j.fill, j.seen, j.err = 0, 0, nil
}
