package kernel

import "encoding/binary"

// unzipWord returns the first flip of each of a word's 32 pairs, and whether the two differ.
func unzipWord(w uint64) (first, differ uint32) {
	w = swapBits(w, 0x2222222222222222, 1)
	w = swapBits(w, 0x0c0c0c0c0c0c0c0c, 2)
	w = swapBits(w, 0x00f000f000f000f0, 4)
	w = swapBits(w, 0x0000ff000000ff00, 8)
	w = swapBits(w, 0x00000000ffff0000, 16)
	return uint32(w >> 32), uint32(w>>32 ^ w)
}

// swapBits exchanges the bits that mask marks with those distance above them.
func swapBits(w, mask uint64, distance uint) uint64 {
	t := (w ^ w>>distance) & mask
	return w ^ t ^ t<<distance
}

// unzip is unzipWord for all of src. Both outputs need four bytes for every
// eight of src, or part of eight.
func (t Tier) unzip(first, differ, src []byte) {
	at := t.unzipFast(first, differ, src)
	for ; at < len(src); at += 8 {
		var w uint64
		if at+8 <= len(src) {
			w = binary.BigEndian.Uint64(src[at:])
		} else {
			w = Peek(src, 8*at)
		}
		f, d := unzipWord(w)
		binary.BigEndian.PutUint32(first[at>>1:], f)
		binary.BigEndian.PutUint32(differ[at>>1:], d)
	}
}
