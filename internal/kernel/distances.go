package kernel

import "math/bits"

// Distances holds the number of bits in which two strings differ, for 8 starts
// in one that are a byte apart, by 16 starts in the other that are a word apart.
type Distances = [8][16]uint64

// Distances compares so many words from probe[b:] with those from text[8*w:],
// and sets dst[b][w]. There is at least one word.
func (t Tier) Distances(dst *Distances, probe, text []byte, words int) {
	probe, text = probe[:8*words+len(dst)-1], text[:8*(words+len(dst[0])-1)]
	if t.distancesFast(dst, probe, text, words) {
		return
	}
	p, x := uncheck(probe), uncheck(text)
	for b := range dst {
		for w := 0; w < len(dst[b]); w += 4 {
			var d0, d1, d2, d3 int
			for at := uint(0); at < uint(8*words); at += 8 {
				word, in := p.littleEndian(at+uint(b)), at+uint(8*w)
				d0 += bits.OnesCount64(word ^ x.littleEndian(in))
				d1 += bits.OnesCount64(word ^ x.littleEndian(in+8))
				d2 += bits.OnesCount64(word ^ x.littleEndian(in+16))
				d3 += bits.OnesCount64(word ^ x.littleEndian(in+24))
			}
			copy(dst[b][w:], []uint64{uint64(d0), uint64(d1), uint64(d2), uint64(d3)})
		}
	}
}
