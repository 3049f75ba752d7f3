//go:build !amd64 || !gc || purego

package kernel

// Only amd64 has assembly for these, so here they leave all the work to Go.

func pext(data, mask uint64) uint64 { return selectByTable(selected(), data, mask) }

func (Tier) unzipFast(_, _, _ []byte) (done int)                    { return 0 }
func (Tier) selectFast(_ *Buffer, _, _ []byte, _ uint64) (done int) { return 0 }

func (Tier) blockLanesFast(_, _ []byte, _ int, _ *lanePlan, _ []uint64) (written, done int) {
	return 0, 0
}

func (Tier) ranksFast(_ []uint64, _, _ []byte) (done int)                    { return 0 }
func (Tier) putRanksFast(*Buffer, []uint64, []byte, *Sizes) bool             { return false }
func (Tier) poolsFast(*Buffer, *Pools, []uint64, []byte) (done bool)         { return false }
func (Tier) treeRanksFast(_ []uint64, _, _ []byte, _ *treeTables) (done int) { return 0 }

func (Tier) drawFast(_ *Draws, _ []uint64, _ []byte, pos, _ int) (drawn, next int) { return 0, pos }

func (Tier) pairBlocksFast(_, _ []byte, _, _ int, _ *pairPlan) (written, done int) { return 0, 0 }

func (Tier) flipBytesFast(*Buffer, []byte, uint64) int { return 0 }

func (Tier) linesFast(*Buffer, []byte, int) (lines, reach, done int) { return 0, 0, 0 }

func (Tier) surveysFast([]Survey, []byte, uint64, uint64) bool { return false }

func peresWord(w uint64) (unequal, differ, equal uint64) { return peresWordByTable(w) }

func (Tier) quadBlocksFast(_, _ []byte, _, _ int, _ *quadPlan) (written, done int) { return 0, 0 }

func (Tier) addSquareFast(_, _, _ []uint64) (done bool) { return false }
