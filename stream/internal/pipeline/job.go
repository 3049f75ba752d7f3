package pipeline

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// headBits is the room before a job's output. It takes what the consumer has left
// of the job before, which is under 64 bits, and a shift of under 8.
const headBits = 128

// A Job is a stretch of input on its way to output: some whole frames, and
// perhaps the start of one more.
type Job struct {
	Results []FrameResult // in the order of the input
	Err     error         // what followed the input, such as [io.EOF]
	Panic   *Panic        // the cause of [ErrPanicked], unless the goroutine ended without one

	plan      *Plan
	extractor extract.Extractor
	eager     extract.LocalExtractor // the extractor, if it may run ahead of a frame's end
	scanner   monitor.Scanner

	memory  []byte        // the job's own, made when first needed
	input   []byte        // memory, or a part of a CallerBuffer
	filled  int           // bits in input
	ended   int           // those of them before the open frame, the first that has not ended
	seen    int           // bits of the open frame that earlier results have covered
	frame   int64         // the number of the open frame
	place   place         // of the input, if that is in a store
	shifted kernel.Buffer // a copy of a frame that starts inside a byte

	out     kernel.Buffer
	outFrom int           // the bit of out at which the output starts
	soFar   kernel.Buffer // the output of the open frame, if that comes in parts and is checked
	stage   stage         // guarded by the scheduler's lock
}

// A FrameResult records what a frame gave. A frame that comes slowly has a result
// for each part, and the blocks that a hash takes in one call share one.
type FrameResult struct {
	Frame     int64 // the frame's number, from 0
	EndsFrame bool

	Flips   int // bits of input
	Heads   int // those of them that were 1
	Dropped int // blocks whose flips all agreed
	BitsOut int // which follow those of the result before in the job's output

	// Scan is what the monitor found in a frame that has ended, or nil.
	Scan *monitor.ScanResult

	start, end int // of the frame so far, in the job's input
}

// A place is where in a store the whole frames of a job are.
type place struct {
	at     int64
	bits   int  // 0 for a job that is loaded in turn
	missed bool // the frames could not all be fetched
}

// endByte returns the offset of the first byte that holds none of the frames.
func (p place) endByte() int64 { return (p.at + int64(p.bits) + 7) / 8 }

// A stage is how far a job in the queue has come.
type stage int

const (
	running stage = iota
	extracted
	aligning
	ready
)

// Output returns the memory that holds the job's output, and the bit at which the
// output starts. The consumer may write to that memory. Before the output there is
// room for the bits that it has left of the job before, so it need not copy the rest.
func (j *Job) Output() (memory []byte, from int) { return j.out.Padded(), j.outFrom }

// Input returns the frame of one of the job's results, from its start to the
// result's end. It is valid until the next call.
func (j *Job) Input(r *FrameResult) fit.Stretch {
	return fit.Stretch{Bits: j.slice(r.start, r.end-r.start), Start: r.Frame * int64(j.plan.FrameBits)}
}

// slice returns n bits of the input, in memory where they start on a byte.
func (j *Job) slice(start, n int) bitpack.Bits {
	if start%8 == 0 {
		size := kernel.Bytes(n)
		return bitpack.Bits{Data: j.input[start/8:][:size:size], Len: n}
	}
	j.shifted.Truncate(0)
	j.shifted.Append(j.input, start, start+n)
	return bitpack.Bits{Data: j.shifted.Bytes(), Len: n}
}

// prepare readies the job to run, with output that starts phase bits into a byte.
// It is a job's first step, and may call a plug-in.
func (j *Job) prepare(phase int) {
	j.Results = j.Results[:0]
	j.scanner.Reset()
	j.out.Truncate(0)
	j.out.Grow(headBits + j.plan.JobBits + 64) // room for any job, so that it is allocated once
	j.outFrom = headBits + phase
	j.out.Truncate(j.outFrom)
	if j.extractor != nil {
		return
	}
	j.extractor = j.plan.Method.NewExtractor()
	if !j.plan.WholeFrames {
		j.eager, _ = j.extractor.(extract.LocalExtractor)
	}
}

// useOwnMemory makes room for input, which may start and end inside a byte.
func (j *Job) useOwnMemory() {
	if j.memory == nil {
		j.memory = make([]byte, kernel.Bytes(j.plan.JobBits+7))
	}
	j.input = j.memory
}

// loadsInTurn reports whether the job's input comes from the source's Read, or
// the like, rather than from a place in a store.
func (j *Job) loadsInTurn() bool { return j.place.bits == 0 }

// staysOpen reports whether the job ends inside a frame that it must finish itself.
func (j *Job) staysOpen() bool { return j.Err != io.EOF && (j.filled-j.ended)%j.plan.FrameBits != 0 }

// hasWholeFrames reports whether the load gave the job whole frames only, and
// more may follow. A source that trickles fails this.
func (j *Job) hasWholeFrames() bool {
	return j.Err == nil && !j.place.missed && !j.staysOpen() && j.seen == 0
}

// hasWork reports whether there is input that no result covers, or an open frame
// that the end of the input has ended.
func (j *Job) hasWork() bool { return j.ended+j.seen < j.filled || j.seen > 0 && j.Err == io.EOF }

// run extracts the input, and scans it for a monitor unless that is nil. It leaves
// the input in place for the consumer.
func (j *Job) run(check *monitor.Monitor) {
	for j.hasWork() {
		n := j.plan.bitsPerCall(j.filled - j.ended)
		result := FrameResult{
			Frame:     j.frame,
			EndsFrame: n >= j.plan.FrameBits || j.Err == io.EOF,
			Flips:     n - j.seen,
			start:     j.ended,
			end:       j.ended + n,
		}
		j.runFrame(&result, check)
		j.Results = append(j.Results, result)
		if result.EndsFrame {
			j.ended, j.seen = result.end, 0
			j.frame++
		} else {
			j.seen = n
		}
	}
}

// runFrame does all the work that needs no other frame, and completes its result.
func (j *Job) runFrame(r *FrameResult, check *monitor.Monitor) {
	frame := j.Input(r)

	// The method goes first, as its work hides the wait for memory.
	dst := (*bitpack.Writer)(&j.out)
	outStart := j.out.Len()
	if r.EndsFrame {
		r.Dropped = j.extractor.Extract(dst, frame.Bits)
	} else if j.eager != nil {
		r.Dropped = j.eager.Advance(dst, frame.Bits)
	}
	r.BitsOut = j.out.Len() - outStart

	if check != nil {
		output := j.frameOutput(r, outStart)
		if r.EndsFrame {
			r.Scan = check.Scan(&j.scanner, frame, output, r.Frame)
		}
	}
	r.Heads = j.unseenHeads(frame.Bits)
}

// frameOutput returns all that the open frame has given, of which the latest result's starts at a bit of out.
func (j *Job) frameOutput(r *FrameResult, from int) monitor.Output {
	if j.seen == 0 {
		j.soFar.Truncate(0)
		if r.EndsFrame {
			return monitor.Output{Data: j.out.Bytes(), From: from, To: j.out.Len()}
		}
	}
	j.soFar.Append(j.out.Bytes(), from, j.out.Len())
	return monitor.Output{Data: j.soFar.Bytes(), To: j.soFar.Len()}
}

// unseenHeads counts the heads of the open frame that no earlier result has
// counted. Some methods have counted most of them on their way.
func (j *Job) unseenHeads(frame bitpack.Bits) int {
	if t, ok := j.eager.(kernel.Tallier); ok {
		return t.Tally().OnesBetween(frame.Data, j.seen, frame.Len)
	}
	return kernel.Active().OnesBetween(frame.Data, j.seen, frame.Len)
}

// outBits returns the length of the output.
func (j *Job) outBits() int { return j.out.Len() - j.outFrom }

// align moves the output in place, so that it starts phase bits into a byte.
func (j *Job) align(phase int) {
	if shift := (j.outFrom - phase) % 8; shift != 0 {
		j.out.Discard(shift)
		j.outFrom -= shift
	}
}

// dropEndedFrames moves the open frame to the start of the input.
func (j *Job) dropEndedFrames() {
	if j.ended > 0 {
		j.filled -= j.ended
		kernel.Active().Copy(j.input, 0, j.input, j.ended, j.filled)
		j.ended = 0
	}
}

// empty drops the input, so that the job can be used again.
func (j *Job) empty() {
	isMidFrame := j.seen > 0 && j.eager != nil || j.Err == ErrPanicked
	if isMidFrame {
		j.extractor, j.eager = nil, nil
	}
	j.input, j.place = nil, place{}
	j.filled = 0
	j.ended, j.seen = 0, 0
	j.Err, j.Panic = nil, nil
}
