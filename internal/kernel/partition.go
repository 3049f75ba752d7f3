package kernel

import (
	"encoding/binary"
	"sync"
)

// The routines here split samples of a byte each. Like Divide, they take whole
// steps, so every string needs SplitSlack after the bytes that count.

// Plane sets the first n bits of dst to a bit of each sample, 0 being the lowest.
func (t Tier) Plane(dst, samples []byte, n, bit int) {
	dst, samples = dst[:Bytes(n)+SplitSlack], samples[:n+SplitSlack]
	if t.planeFast(dst, samples, n, bit) {
		return
	}
	// The product moves the low bit of each byte to the top byte, the first highest.
	const gather = 0x8040201008040201
	in := uncheck(samples)
	eight := func(at uint) byte { return byte(in.littleEndian(at) >> (bit & 7) & lowBits * gather >> 56) }
	for out, at := uncheck(dst), uint(0); at < uint(n); at += 32 {
		*(*[4]byte)(out.word(at / 8)[:]) = [4]byte{eight(at), eight(at + 8), eight(at + 16), eight(at + 24)}
	}
}

// Partition deals n samples to zeros and ones by a bit, whose Plane is given.
// Both have room for all n, but no more than SplitSlack changes after either result.
func (t Tier) Partition(zeros, ones, samples, plane []byte, n, bit int) {
	zeros = zeros[:n+SplitSlack]
	ones = ones[:n+SplitSlack]
	samples = samples[:n+SplitSlack]
	if t.partitionFast(zeros, ones, samples, plane[:Bytes(n)+SplitSlack], n, bit) {
		return
	}
	in := uncheck(samples)
	toZeros := uncheck(zeros)
	toOnes := uncheck(ones)
	table := squeezes()
	var count uint
	for i, marks := range plane[:Bytes(n)] {
		at, keepOnes := 8*uint(i), &table[marks]
		word := in.littleEndian(at)
		binary.LittleEndian.PutUint64(toZeros.word(at - count)[:], table[^marks].apply(word))
		binary.LittleEndian.PutUint64(toOnes.word(count)[:], keepOnes.apply(word))
		count += keepOnes.count
	}
}

// A squeeze moves some bytes of a word to its low end, in three rounds: by one
// byte, by two and by four. No two of them ever meet.
type squeeze struct {
	kept  uint64
	moved [3]uint64
	count uint
}

func (s *squeeze) apply(word uint64) uint64 {
	word &= s.kept
	word = word&^s.moved[0] | word&s.moved[0]>>8
	word = word&^s.moved[1] | word&s.moved[1]>>16
	return word&^s.moved[2] | word&s.moved[2]>>32
}

// squeezes is indexed by a byte of a plane, whose top bit marks the lowest byte.
var squeezes = sync.OnceValue(func() *[256]squeeze {
	table := new([256]squeeze)
	for marks := range table {
		for s, at := &table[marks], uint(0); at < 8; at++ {
			if marks<<at&0x80 == 0 {
				continue
			}
			s.kept |= 0xff << (8 * at)
			place, distance := at, at-s.count
			for round := range s.moved {
				if distance>>round&1 == 1 {
					s.moved[round] |= 0xff << (8 * place)
					place -= 1 << round
				}
			}
			s.count++
		}
	}
	return table
})

// BytePlanes sets words to the planes of the first 64 samples, the highest first.
func BytePlanes(words *[8]uint64, samples []byte) { transposeBytes(words, (*[72]byte)(samples), 0) }
