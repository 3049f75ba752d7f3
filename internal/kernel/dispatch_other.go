//go:build !(amd64 || arm64) || !gc || purego

package kernel

// This build has no assembly, so every fast path leaves all the work to Go.

func (Tier) onesFast(_, _ []byte) (count, done int) { return 0, 0 }

func (Tier) shiftFast(_, _ []byte, _ int) (done int) { return 0 }

func (*Repacker) repackFast(*Buffer, []byte, int, []byte) (done int) { return 0 }

func (Tier) vonNeumannFast(*Buffer, *Tally, []byte, uint64) (done int) { return 0 }

func (Tier) smallBlocksFast(_, _ []byte, _, _ int, _ *smallPlan) (written, done, heads int) {
	return 0, 0, -1
}
