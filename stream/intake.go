package stream

import (
	"io"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A store holds input that jobs can fetch side by side, in any order.
type store interface {
	// stored returns the bits that are not yet reserved.
	stored() int
	// reserve sets aside the next n bits, and returns where they are.
	reserve(n int) (at int64)
	// fetch gives j the bits at its place, and reports whether all were there.
	fetch(j *job) bool
}

// A place is where in a store the whole frames of a job are.
type place struct {
	at     int64
	bits   int  // 0 for a job that is loaded in turn
	missed bool // they could not all be fetched
}

// An intake cuts the input into jobs. Whole frames come from its store, if it has
// one. All else is loaded in turn, by one job at a time.
type intake struct {
	src    io.Reader
	reader bitpack.Reader // on src
	loan   *loan          // stands in for reader, for a Writer
	store  store

	frame  int64         // the number of the next frame to start
	carry  kernel.Buffer // its first flips, when they came with the last job
	skip   int           // bits that reader must pass over first
	halted atomic.Bool   // a load is to end with the read that is under way
}

func (in *intake) reset(p *plan, src io.Reader, lent *loan) {
	in.src, in.loan, in.store, in.frame, in.skip = src, lent, nil, 0, 0
	in.reader.Reset(src)
	in.carry.Truncate(0)
	if lent != nil {
		in.store = lent
	} else if p.parallelReads && p.threads > 1 {
		in.store = openFile(src)
	}
}

// resume forgets the source's error. That came after the last bit, so no bit is lost.
func (in *intake) resume() { in.reader.Reset(in.src) }

// storedFrames returns how many whole frames the next job could reserve.
func (in *intake) storedFrames(p *plan) int {
	if in.store == nil {
		return 0
	}
	return min(in.store.stored(), p.jobBits) / p.frameBits
}

func (in *intake) reserve(j *job) {
	frames := in.storedFrames(j.plan)
	j.bits = frames * j.frameBits
	j.at, j.frame = in.store.reserve(j.bits), in.frame
	in.frame += int64(frames)
}

// load reads until j can give output, and no longer: a source may stall at any
// point, and output must never wait behind it. wanted is the fair bits that the
// caller has asked for.
func (in *intake) load(j *job, wanted int) {
	j.useOwnMemory()
	j.rewind()
	j.frame = in.frame
	if n := in.carry.Len(); n > 0 {
		copy(j.input, in.carry.Bytes())
		j.fill = n
		in.carry.Truncate(0)
	}
	for limit := in.limit(j, wanted); ; {
		n, err := in.fill(j.input, j.fill, limit)
		j.fill, j.err = j.fill+n, err
		if err != nil || j.eager != nil || j.fill >= j.frameBits || in.halted.Load() {
			break
		}
	}
	frames := j.fill / j.frameBits
	in.frame += int64(frames)
	if j.eager == nil && j.err == nil {
		in.carry.Append(j.input, frames*j.frameBits, j.fill)
		j.fill = frames * j.frameBits
	}
}

// heldBits is more than any exact local method holds back of the output that its flips so far will give.
const heldBits = 128

// limit returns how far to fill a job.
func (in *intake) limit(j *job, wanted int) int {
	switch {
	case j.scarce && j.eager != nil:
		// No flip gives more than a bit, so all of these will be needed.
		return j.fill + min(max(wanted-heldBits, 8)&^7, j.frameBits-j.fill)
	case j.scarce, in.loan != nil: // the frames after this one can stay where they are
		return j.frameBits
	}
	return j.jobBits
}

func (in *intake) fill(buf []byte, from, to int) (int, error) {
	if in.loan != nil {
		return in.loan.fill(buf, from, to)
	}
	for in.skip > 0 {
		n, err := in.reader.Fill(buf, from, min(from+in.skip, to))
		if in.skip -= n; err != nil {
			return 0, err
		}
	}
	return in.reader.Fill(buf, from, to)
}
