package kernel

const (
	// PeakBytes is the number of offsets in a block of [Tier.Peaks].
	PeakBytes = 512
	// PeakReach is the number of bytes that a block needs: its last key has two more.
	PeakReach = PeakBytes + 2
	// peakPattern scrambles keys, so that runs and other common strings rank low.
	peakPattern = 0x69c5b200
)

// Peaks sets dst[i] to the greatest key in the ith block of src. A key is made
// of 23 bits of the three bytes at an offset, above the offset within the block.
// Two copies of a string thus have most of their peaks in the same places,
// however they lie in their blocks.
func (t Tier) Peaks(dst []uint32, src []byte) {
	if len(dst) == 0 || t.peaksFast(dst, src[:(len(dst)-1)*PeakBytes+PeakReach]) {
		return
	}
	const content = ^uint32(PeakBytes - 1)
	for i := range dst {
		block := (*[PeakReach]byte)(src[i*PeakBytes:])
		var even, odd uint32
		for at := 0; at < PeakBytes; at += 2 {
			four := uint32(block[at]) | uint32(block[at+1])<<8 | uint32(block[at+2])<<16 | uint32(block[at+3])<<24
			mark := peakPattern | uint32(at)
			even, odd = max(even, four<<8&content^mark), max(odd, four&content^mark)
		}
		dst[i] = max(even, odd|1)
	}
}
