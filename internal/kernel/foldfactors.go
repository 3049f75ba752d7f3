package kernel

import "encoding/binary"

// foldFactors holds the constants of the NEON kernel that repacks, whose assembly knows the order of the fields.
type foldFactors struct {
	weights [2][2][16]byte // of the even and the odd digits, in the first chunk and in a second
	levels  [3][16]byte    // each multiplies the even fields by the next square of the base
	p16     uint64
	p32     uint64 // which wraps only where no group has a second chunk
	size    uint64
	lead    uint64 // digits in the first chunk
	rest    uint64 // and in the second
}

const foldChunk = 32

func newFoldFactors(p uint64, plan *repackPlan) *foldFactors {
	f := &foldFactors{p16: plan.byP16, p32: plan.byP16 * plan.byP16, size: plan.size}
	f.lead = (plan.group-1)%foldChunk + 1
	f.rest = plan.group - f.lead
	for place := range uint64(foldChunk) {
		weight := [...]byte{byte(p), 1}[place%2]
		f.weights[1][place%2][place/2] = weight
		if place >= foldChunk-f.lead {
			f.weights[0][place%2][place/2] = weight
		}
	}
	p2 := p * p
	words := [...]uint64{(1<<8 | p2) * 0x0001000100010001, (1<<16 | p2*p2) * (1<<32 + 1), 1<<32 | plan.byP8}
	for level, word := range words {
		binary.LittleEndian.PutUint64(f.levels[level][:], word)
		binary.LittleEndian.PutUint64(f.levels[level][8:], word)
	}
	return f
}
