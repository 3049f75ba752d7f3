package kernel

import (
	"encoding/binary"
	"unsafe"
)

// unchecked reads and writes the words of a slice with no bounds check, for the
// portable inner loops, where the checks would cost as much as the work. Each
// loop proves its bounds before it starts, and is tested against fenced memory.
type unchecked struct{ start unsafe.Pointer }

func uncheck(b []byte) unchecked { return unchecked{unsafe.Pointer(unsafe.SliceData(b))} }

func (u unchecked) from(at uint) unchecked { return unchecked{unsafe.Add(u.start, at)} }

func (u unchecked) word(at uint) *[8]byte { return (*[8]byte)(unsafe.Add(u.start, at)) }

func (u unchecked) bigEndian(at uint) uint64    { return binary.BigEndian.Uint64(u.word(at)[:]) }
func (u unchecked) littleEndian(at uint) uint64 { return binary.LittleEndian.Uint64(u.word(at)[:]) }

func (u unchecked) putBigEndian(at uint, w uint64) {
	binary.BigEndian.PutUint64((*[8]byte)(unsafe.Add(u.start, at))[:], w)
}
