package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/fit"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/watch"
)

// A job is a stretch of input on its way to output: some whole frames, and
// perhaps the start of one more.
type job struct {
	*plan
	extractor extract.Extractor
	eager     extract.LocalExtractor // the extractor, if it may run ahead of a frame's end

	input []byte
	fill  int   // bits in input
	used  int   // those of them in frames that have ended
	seen  int   // bits of the first frame that eager has had
	frame int64 // the number of the first frame
	err   error // what followed the input

	aligned kernel.Buffer // a copy of a frame that starts inside a byte
	out     bitpack.Writer
	pieces  []piece
	scanner watch.Scanner
	done    bool // guarded by the pipeline
}

// A piece records what a frame, or a part of one, gave.
type piece struct {
	start, end                  int // of the frame so far, in the job's input
	frame                       int64
	flips, heads, dropped, bits int
	endsFrame                   bool
	notes                       *watch.Notes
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

// run extracts the input into dst. It leaves the input in place for the check.
func (j *job) run(dst *bitpack.Writer, checker *checker) {
	j.pieces = j.pieces[:0]
	j.scanner.Reset()
	for j.used < j.fill {
		flips := j.stretch(j.used, min(j.frameBits, j.fill-j.used), j.frame)
		p := piece{
			start: j.used, end: j.used + flips.Len, frame: j.frame,
			flips: flips.Len - j.seen, endsFrame: flips.Len == j.frameBits || j.err == io.EOF,
		}
		if checker != nil && p.endsFrame {
			p.notes = checker.Scan(&j.scanner, flips, j.frame)
		}
		if p.notes != nil && j.seen == 0 {
			p.heads = p.notes.Heads
		} else {
			p.heads = kernel.Active().OnesBetween(flips.Data, j.seen, flips.Len)
		}
		before := dst.Bits().Len
		if p.endsFrame {
			p.dropped = j.extractor.Extract(dst, flips.Bits)
			j.used, j.seen, j.frame = p.end, 0, j.frame+1
		} else if j.eager != nil {
			p.dropped, j.seen = j.eager.Advance(dst, flips.Bits), flips.Len
		}
		p.bits = dst.Bits().Len - before
		if j.pieces = append(j.pieces, p); !p.endsFrame {
			break
		}
	}
}

// rewind drops the frames that have ended, and keeps an unfinished one.
func (j *job) rewind() {
	if j.used > 0 {
		j.fill -= j.used
		kernel.Active().Copy(j.input, 0, j.input, j.used, j.fill)
		j.used = 0
	}
}

// stretch is slice for the start of a frame.
func (j *job) stretch(start, n int, frame int64) fit.Stretch {
	return fit.Stretch{Bits: j.slice(start, n), Start: frame * int64(j.frameBits)}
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
	if j.rewind(); j.seen > 0 {
		j.extractor.Extract(&j.out, j.slice(0, j.seen))
	}
	j.fill, j.seen, j.err = 0, 0, nil
}
