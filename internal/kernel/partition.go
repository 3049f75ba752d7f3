package kernel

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
	for i := range dst[:Bytes(n)] {
		dst[i] = byte(in.littleEndian(8*uint(i)) >> (bit & 7) & lowBits * gather >> 56)
	}
}

// Partition deals n samples to zeros and ones by a bit, whose Plane is given.
// Both have room for all n, but no more than SplitSlack changes after either result.
func (t Tier) Partition(zeros, ones, samples, plane []byte, n, bit int) {
	zeros, ones, samples = zeros[:n+SplitSlack], ones[:n+SplitSlack], samples[:n+SplitSlack]
	if t.partitionFast(zeros, ones, samples, plane[:Bytes(n)+SplitSlack], n, bit) {
		return
	}
	// Each sample is stored on both sides, and only its own side moves on.
	in, toZeros, toOnes, count := uncheck(samples), uncheck(zeros), uncheck(ones), uint(0)
	for at := uint(0); at < uint(n); at += 4 {
		four := in.littleEndian(at)
		marks := uint(four >> (bit & 7))
		deal := func(i uint) {
			sample := byte(four >> (8 * i))
			toZeros.word(at + i - count)[0], toOnes.word(count)[0] = sample, sample
			count += marks >> (8 * i) & 1
		}
		deal(0)
		deal(1)
		deal(2)
		deal(3)
	}
}

// BytePlanes sets words to the planes of the first 64 samples, the highest first.
func BytePlanes(words *[8]uint64, samples []byte) { transposeBytes(words, (*[72]byte)(samples), 0) }
