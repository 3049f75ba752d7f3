package kernel

import (
	"encoding/binary"
	"math/bits"
)

const evenBytes, evenPairs = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff

// Bytes returns the number of bytes that hold n bits.
func Bytes(n int) int { return (n + 7) >> 3 }

// Peek returns the 64 bits from bit pos of src on, with zeros past its end.
func Peek(src []byte, pos int) uint64 {
	at, shift := pos>>3, uint(pos&7)
	if at+9 <= len(src) {
		return binary.BigEndian.Uint64(src[at:])<<shift | uint64(src[at+8])<<shift>>8
	}
	var word uint64
	for i, b := range src[min(at, len(src)):] {
		word |= uint64(b) << (56 - 8*i)
	}
	return word << shift
}

// Top returns a mask of the top n bits of a word, for n from 0 to 64.
func Top(n int) uint64 { return ^(^uint64(0) >> uint(n)) }

// Ones counts the set bits among the first n of src.
func (t Tier) Ones(src []byte, n int) int {
	count := t.CommonOnes(src[:n>>3], src)
	if n&7 != 0 {
		count += bits.OnesCount8(src[n>>3] >> (8 - n&7))
	}
	return count
}

// OnesBetween counts the set bits from position from up to position to.
func (t Tier) OnesBetween(src []byte, from, to int) int {
	return t.Ones(src[from>>3:], to-from&^7) - t.Ones(src[from>>3:], from&7)
}

// CommonOnes counts the bits that are set in a and also in b, which is no shorter.
func (t Tier) CommonOnes(a, b []byte) int {
	count, done := t.onesFast(a, b)
	a, b = a[done:], b[done:len(a)]
	x := uncheck(a)
	y := uncheck(b)
	at := uint(0)
	both := func(at uint) int { return bits.OnesCount64(x.littleEndian(at) & y.littleEndian(at)) }
	for ; at+32 <= uint(len(a)); at += 32 {
		count += both(at)
		count += both(at + 8)
		count += both(at + 16)
		count += both(at + 24)
	}
	for ; at+8 <= uint(len(a)); at += 8 {
		count += both(at)
	}
	a, b = a[at:], b[at:]
	for i := range a {
		count += bits.OnesCount8(a[i] & b[i])
	}
	return count
}

// Copy copies n bits from bit from of src to bit to of dst. It keeps the bits
// before to, and clears those after the copy in its last byte. The two may
// overlap if the copy moves bits down to a byte boundary.
func (t Tier) Copy(dst []byte, to int, src []byte, from, n int) {
	if n == 0 {
		return
	}
	if used := to & 7; used != 0 {
		take := min(n, 8-used)
		dst[to>>3] = dst[to>>3]&^(0xff>>used) | byte(Peek(src, from)&Top(take)>>(56+used))
		to += take
		from += take
		n -= take
		if n == 0 {
			return
		}
	}
	dst, src = dst[to>>3:][:Bytes(n)], src[from>>3:Bytes(from+n)]
	if shift := from & 7; shift == 0 {
		copy(dst, src)
	} else {
		i := t.shiftFast(dst, src, shift)
		for ; i+9 <= len(src); i += 8 {
			binary.BigEndian.PutUint64(dst[i:], binary.BigEndian.Uint64(src[i:])<<shift|uint64(src[i+8])<<shift>>8)
		}
		for word := Peek(src, 8*i+shift); i < len(dst); i, word = i+1, word<<8 {
			dst[i] = byte(word >> 56)
		}
	}
	dst[len(dst)-1] &= 0xff << (-n & 7)
}

// Unpack fills dst with the first samples of src, which have a width of 1 to 16 bits.
func Unpack(dst []uint16, src []byte, width int) {
	done := 0
	switch width {
	case 1:
		for ; done+8 <= len(dst); done += 8 {
			*(*[8]uint16)(dst[done:]) = bitsOfByte[src[done/8]]
		}
	case 8:
		for i, b := range src[:len(dst)] {
			dst[i] = uint16(b)
		}
		return
	}
	perWord, mask := 64/width, uint16(1<<width-1)
	for ; done < len(dst); done += perWord {
		word := Peek(src, done*width)
		part := dst[done:min(done+perWord, len(dst))]
		for i := range part {
			word = bits.RotateLeft64(word, width)
			part[i] = uint16(word) & mask
		}
	}
}

var bitsOfByte = func() (table [256][8]uint16) {
	for value := range table {
		for i := range 8 {
			table[value][i] = uint16(value >> (7 - i) & 1)
		}
	}
	return table
}()
