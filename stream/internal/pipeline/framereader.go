package pipeline

import (
	"io"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/readerr"
)

// A store holds input that jobs can fetch side by side, in any order. It is a
// [file] or a [CallerBuffer].
type store interface {
	// unreserved returns the number of bits that no job has reserved.
	unreserved() int
	// reserve sets aside the next n bits, and returns where they are.
	reserve(n int) (at int64)
	// fetch gives j the bits at its place, and reports whether all were there.
	fetch(j *Job) bool
}

// A frameReader cuts the input into jobs. Whole frames come from its store, if it
// has one. All else is loaded in turn, by one job at a time.
type frameReader struct {
	src    io.Reader
	reader bitpack.Reader // on src
	buffer *CallerBuffer  // stands in for reader, unless it is nil
	store  store

	frame  int64         // the number of the next frame to start
	carry  kernel.Buffer // its first flips, when they came with the last job
	skip   int           // bits that reader must pass over first
	halted atomic.Bool   // a load is to end with the read that is under way
}

func (r *frameReader) reset(plan *Plan, src io.Reader, buffer *CallerBuffer) {
	r.src, r.buffer = src, buffer
	r.reader.Reset(src)
	r.frame, r.skip = 0, 0
	r.carry.Truncate(0)
	r.store = nil
	if buffer != nil {
		r.store = buffer
	} else if plan.ParallelReads && plan.Threads > 1 {
		if f := openFile(src); f != nil {
			r.store = f
		}
	}
}

// resume forgets the source's error, or returns it if it is final. It came after the last bit, so no bit is lost.
func (r *frameReader) resume(err error) error {
	if r.buffer == nil {
		if final := readerr.Resume(r.src, err); final != nil {
			return final
		}
	}
	r.reader.Reset(r.src)
	return nil
}

// storedFrames returns how many whole frames the next job could reserve.
func (r *frameReader) storedFrames(plan *Plan) int {
	if r.store == nil {
		return 0
	}
	return min(r.store.unreserved(), plan.JobBits) / plan.FrameBits
}

// reserve gives j a place in the store, if that has a whole frame.
func (r *frameReader) reserve(j *Job) {
	frames := r.storedFrames(j.plan)
	if frames == 0 {
		return
	}
	bits := frames * j.plan.FrameBits
	j.place = place{at: r.store.reserve(bits), bits: bits}
	j.frame = r.frame
	r.frame += int64(frames)
}

// passOver moves a file's position past a job that the consumer is about to get.
// A failure becomes the job's error.
func (r *frameReader) passOver(j *Job) {
	if f, ok := r.store.(*file); ok && j.Err == nil {
		j.Err = f.seekPast(j.place)
	}
}

// leaveFile makes all later jobs load in turn, from the place of a job that missed.
func (r *frameReader) leaveFile(missed *Job) error {
	f, _ := r.store.(*file) // no other store misses
	r.frame = missed.frame
	if err := f.seekBack(missed.place); err != nil {
		return err
	}
	r.store = nil
	r.skip = int(missed.place.at % 8)
	return nil
}

// loadInTurn reads until j can give output, and no longer: a source may stall at
// any point, and output must never wait behind it. wanted is the number of fair
// bits that the consumer has asked for.
func (r *frameReader) loadInTurn(j *Job, wanted int) {
	j.useOwnMemory()
	j.dropEndedFrames()
	j.frame = r.frame
	if n := r.carry.Len(); n > 0 {
		copy(j.input, r.carry.Bytes())
		j.filled = n
		r.carry.Truncate(0)
	}

	frameBits := j.plan.FrameBits
	limit := r.limit(j, wanted)
	for {
		n, err := r.fill(j.input, j.filled, limit)
		j.filled += n
		j.Err = err
		canGiveOutput := j.eager != nil || j.filled >= frameBits
		if err != nil || canGiveOutput || r.halted.Load() {
			break
		}
	}

	frames := j.filled / frameBits
	r.frame += int64(frames)
	if j.eager == nil && j.Err == nil {
		// The method cannot use the start of a frame, so the next job gets that.
		r.carry.Append(j.input, frames*frameBits, j.filled)
		j.filled = frames * frameBits
	}
}

// heldBits is more than any exact local method holds back of the output that its flips so far will give.
const heldBits = 128

// limit returns how far to fill a job.
func (r *frameReader) limit(j *Job, wanted int) int {
	plan := j.plan
	switch {
	case plan.Scarce && j.eager != nil:
		// No flip gives more than a bit, so all of these whole bytes will be needed.
		needed := max(wanted-heldBits, 8) &^ 7
		return j.filled + min(needed, plan.FrameBits-j.filled)
	case plan.Scarce, r.buffer != nil: // the frames after this one can stay where they are
		return plan.FrameBits
	}
	return plan.JobBits
}

// fill reads some of the next flips into buf, as [bitpack.Reader.Fill] does.
func (r *frameReader) fill(buf []byte, from, to int) (int, error) {
	if r.buffer != nil {
		return r.buffer.fill(buf, from, to)
	}
	for r.skip > 0 {
		n, err := r.reader.Fill(buf, from, min(from+r.skip, to))
		r.skip -= n
		if err != nil {
			return 0, err
		}
	}
	return r.reader.Fill(buf, from, to)
}
