//go:build !(amd64 || arm64) || !gc || purego

package kernel

func (Tier) signsFast(*signSums, []byte, []byte, int, int, *[2][8]uint64) (done bool) { return false }
func (Tier) peaksFast([]uint32, []byte) (done bool)                                   { return false }
func (Tier) countColumnsFast(*columnSums, []byte, []byte) (done bool)                 { return false }

func (Tier) pairSignsFast(*pairSums, *Paired, int, int, int) (done bool) { return false }
