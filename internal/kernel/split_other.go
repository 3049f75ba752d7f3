//go:build !(amd64 || arm64) || !gc || purego

package kernel

func (Tier) divideFast(_, _, _, _ *byte, _ int) (count int, done bool) { return 0, false }
func (Tier) planeFast(_, _ []byte, _, _ int) (done bool)               { return false }
func (Tier) partitionFast(_, _, _, _ []byte, _, _ int) (done bool)     { return false }
func (Tier) columnsFast(_ [][]byte, _ []byte, _, _, _ int) (done int)  { return 0 }
