package kernel

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
)

// Which way a process ranks depends on how much it has ranked, so each is called by name.
func TestEveryWayOfRankingAgrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var src []byte
	for i := range 64 * 65 {
		var w uint64
		for _, position := range random.Perm(64)[:i%65] {
			w |= 1 << position
		}
		src = binary.BigEndian.AppendUint64(src, w)
	}
	buildRankTable()
	for tier := Portable; tier <= Declining; tier++ {
		if !tier.Supported() {
			continue
		}
		ranks, heads := make([]uint64, len(src)/8), make([]byte, len(src)/8)
		tier.Ranks(ranks, heads, src, 0, 64)
		tree := make([]uint64, len(ranks))
		tier.TreeRanks(tree, make([]byte, len(ranks)), src, 0, 64)
		for i := range ranks {
			if want, _ := oracle.TreeRank(oracle.Unpack(src[8*i:], 64)); tree[i] != want {
				t.Fatalf("%v: word %d has the tree rank %d, want %d", tier, i, tree[i], want)
			}
			w := Peek(src, 64*i)
			want, _ := oracle.Rank(oracle.Unpack(src[8*i:], 64))
			if ranks[i] != want || int(heads[i]) != i%65 || Rank(w) != want {
				t.Fatalf("%v: %#x has rank %d and %d heads, or %d singly; want %d", tier, w, ranks[i], heads[i], Rank(w), want)
			}
		}
	}
}
