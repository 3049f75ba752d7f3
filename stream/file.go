package stream

import (
	"io"
	"math"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A file is the store of [WithParallelReads].
//
// It never asks for a size. Jobs fetch whole frames until one of them comes up
// short, and from that job's place on, the source is read plainly. So only Read
// ever says where the input ends or why it failed, whatever becomes of the file.
type file struct {
	seekableAt
	next     int64        // the first bit that is not reserved
	fetched  atomic.Int64 // the end of the job that was fetched last, in bytes
	position int64        // as passOver has left it
}

type seekableAt interface {
	io.ReaderAt
	io.Seeker
}

// openFile returns nil for a source that must be read in turn.
func openFile(src io.Reader) store {
	f, ok := src.(seekableAt)
	if _, hasLastBits := src.(bitpack.BitReader); !ok || hasLastBits {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil || start < 0 || start > math.MaxInt64/16 { // a pipe, or too far out to count in bits
		return nil
	}
	return &file{seekableAt: f, next: 8 * start}
}

func (f *file) stored() int { return math.MaxInt }

func (f *file) reserve(n int) (at int64) {
	f.next += int64(n)
	return f.next - int64(n)
}

func (f *file) fetch(j *job) bool {
	j.useOwnMemory()
	lead := int(j.at % 8)
	into := j.input[:kernel.Bytes(lead+j.bits)]
	if n, err := f.ReadAt(into, j.at/8); n != len(into) || err != nil && err != io.EOF {
		return false
	}
	j.used, j.fill = lead, lead+j.bits
	f.fetched.Store(j.endByte())
	return true
}

func (p place) endByte() int64 { return (p.at + int64(p.bits) + 7) / 8 }

// passOver moves a file's position past a job, as reading would have. Whoever
// reads the file next must not get the same flips again. To pass the jobs that were
// read ahead as well saves them their own calls.
func (in *intake) passOver(j *job) {
	f, ok := in.store.(*file)
	if !ok || j.err != nil || j.endByte() <= f.position {
		return
	}
	position := max(j.endByte(), f.fetched.Load())
	if _, j.err = f.Seek(position, io.SeekStart); j.err == nil {
		f.position = position
	}
}

// leaveFile makes the intake load in turn, from the place of a job that missed.
func (in *intake) leaveFile(j *job) error {
	f, _ := in.store.(*file) // no other store misses
	f.next, in.frame = j.at, j.frame
	if _, err := f.Seek(j.at/8, io.SeekStart); err != nil {
		return err
	}
	in.store, in.skip = nil, int(j.at%8)
	return nil
}
