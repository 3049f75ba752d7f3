package pipeline

import (
	"io"
	"math"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A file is the store of [Config.ParallelReads].
//
// It never asks for a size. Jobs fetch whole frames until one of them comes up
// short, and from that job's place on, the source is read plainly. So only Read
// ever says where the input ends or why it failed, whatever becomes of the file.
type file struct {
	seekableAt
	next     int64        // the first bit that is not reserved
	fetched  atomic.Int64 // the end of the job that was fetched last, in bytes
	position int64        // as seekPast has left it
}

type seekableAt interface {
	io.ReaderAt
	io.Seeker
}

// farthestStart is the last byte offset from which a file can be counted in bits, with room to read on.
const farthestStart = math.MaxInt64 / 16

// openFile returns nil for a source that must be read in turn, such as a pipe.
func openFile(src io.Reader) *file {
	f, isSeekable := src.(seekableAt)
	_, hasLastBits := src.(bitpack.BitReader)
	if !isSeekable || hasLastBits {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil || start < 0 || start > farthestStart {
		return nil
	}
	return &file{seekableAt: f, next: 8 * start}
}

func (f *file) unreserved() int { return math.MaxInt }

func (f *file) reserve(n int) (at int64) {
	at = f.next
	f.next += int64(n)
	return at
}

func (f *file) fetch(j *Job) bool {
	j.useOwnMemory()
	lead := int(j.place.at % 8)
	into := j.input[:kernel.Bytes(lead+j.place.bits)]
	n, err := f.ReadAt(into, j.place.at/8)
	if n != len(into) || err != nil && err != io.EOF {
		return false
	}
	j.ended, j.filled = lead, lead+j.place.bits
	f.fetched.Store(j.place.endByte())
	return true
}

// seekPast moves the file's position past a place, as reading would have. Whoever
// reads the file next must not get the same flips again. To pass the jobs that were
// read ahead as well saves them their own calls.
func (f *file) seekPast(p place) error {
	if p.endByte() <= f.position {
		return nil
	}
	position := max(p.endByte(), f.fetched.Load())
	if _, err := f.Seek(position, io.SeekStart); err != nil {
		return err
	}
	f.position = position
	return nil
}

// seekBack cancels all reservations from a place on, and moves the file's position
// to the byte in which that place starts.
func (f *file) seekBack(p place) error {
	f.next = p.at
	_, err := f.Seek(p.at/8, io.SeekStart)
	return err
}
