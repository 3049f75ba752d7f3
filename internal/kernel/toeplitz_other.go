//go:build !(amd64 || arm64) || !gc || purego

package kernel

func (Tier) addWordsFast(_, _, _ []uint64) (done bool) { return false }
func (Tier) addRowsFast(_, _, _ []uint64) (done bool)  { return false }
func (Tier) foldFast([]byte, []uint64) (done bool)     { return false }
