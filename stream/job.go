package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// headBits is the room before a job's output. It takes what the Reader has left
// of the job before, which is under 64 bits, and a shift of under 8.
const headBits = 128

// A job is a stretch of input on its way to output: some whole frames, and
// perhaps the start of one more.
type job struct {
	*plan
	extractor extract.Extractor
	eager     extract.LocalExtractor // the extractor, if it may run ahead of a frame's end

	memory []byte // the job's own, made when first needed
	input  []byte // memory, or that of a Writer's caller
	fill   int    // bits in input
	used   int    // those of them before the first frame that has not ended
	seen   int    // bits of that frame which earlier pieces have covered
	frame  int64  // its number
	err    error  // what followed the input
	crash  *crash // set if err is errCrashed

	place // of the input, if that is in a store

	aligned kernel.Buffer // a copy of a frame that starts inside a byte
	out     kernel.Buffer
	outFrom int // the bit of out at which the output starts
	pieces  []piece
	scanner monitor.Scanner
	stage   stage // guarded by the pipeline
}

// A piece records what a frame, or a part of one, gave.
type piece struct {
	start, end                  int // of the frame so far, in the job's input
	frame                       int64
	flips, heads, dropped, bits int
	endsFrame                   bool
	notes                       *monitor.ScanResult
}

// prepare readies the job to run, with output that starts phase bits into a byte.
// It is a job's first step, and may call a plug-in.
func (j *job) prepare(phase int) {
	j.pieces = j.pieces[:0]
	j.scanner.Reset()
	j.out.Truncate(0)
	j.out.Grow(headBits + j.jobBits + 64) // room for any job, so that it is allocated once
	j.outFrom = headBits + phase
	j.out.Truncate(j.outFrom)
	if j.extractor == nil {
		if j.extractor = j.modelled.NewExtractor(); j.check != CheckStrict {
			j.eager, _ = j.extractor.(extract.LocalExtractor)
		}
	}
}

// useOwnMemory makes room for input, which may start and end inside a byte.
func (j *job) useOwnMemory() {
	if j.memory == nil {
		j.memory = make([]byte, kernel.Bytes(j.jobBits+7))
	}
	j.input = j.memory
}

// staysOpen reports whether the job ends inside a frame that it must finish itself.
func (j *job) staysOpen() bool { return j.err != io.EOF && (j.fill-j.used)%j.frameBits != 0 }

// run extracts the input. It leaves the input in place for the check.
func (j *job) run(checker *checker) {
	for j.used+j.seen < j.fill || j.seen > 0 && j.err == io.EOF {
		flips := j.stretch(j.used, j.nextFrames(j.fill-j.used), j.frame)
		p := piece{
			start: j.used, end: j.used + flips.Len, frame: j.frame,
			flips: flips.Len - j.seen, endsFrame: flips.Len >= j.frameBits || j.err == io.EOF,
		}
		// The method goes first, as its work hides the wait for memory.
		dst, before := (*bitpack.Writer)(&j.out), j.out.Len()
		if p.endsFrame {
			p.dropped = j.extractor.Extract(dst, flips.Bits)
		} else if j.eager != nil {
			p.dropped = j.eager.Advance(dst, flips.Bits)
		}
		p.bits = j.out.Len() - before
		if checker != nil && p.endsFrame {
			p.notes = checker.Scan(&j.scanner, flips, j.frame)
		}
		if t, ok := j.eager.(kernel.Tallier); ok {
			p.heads = t.Tally().OnesBetween(flips.Data, j.seen, flips.Len)
		} else {
			p.heads = kernel.Active().OnesBetween(flips.Data, j.seen, flips.Len)
		}
		if j.pieces, j.seen = append(j.pieces, p), flips.Len; p.endsFrame {
			j.used, j.seen, j.frame = p.end, 0, j.frame+1
		}
	}
}

// align moves the output in place, so that it starts phase bits into a byte.
func (j *job) align(phase int) {
	if shift := (j.outFrom - phase) % 8; shift != 0 {
		j.out.Discard(shift)
		j.outFrom -= shift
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
		return bitpack.Bits{Data: j.input[start/8:][:kernel.Bytes(n):kernel.Bytes(n)], Len: n}
	}
	j.aligned.Truncate(0)
	j.aligned.Append(j.input, start, start+n)
	return bitpack.Bits{Data: j.aligned.Bytes(), Len: n}
}

// empty drops the input, so that the job can be used again.
func (j *job) empty() {
	if j.seen > 0 && j.eager != nil || j.err == errCrashed {
		j.extractor, j.eager = nil, nil // it is in the middle of a frame
	}
	j.input, j.fill, j.used, j.seen, j.err, j.crash, j.place = nil, 0, 0, 0, nil, nil, place{}
}
