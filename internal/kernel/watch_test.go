package kernel_test

import (
	"math/bits"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// addPlainSigns counts one word of a and b, flip by flip.
func addPlainSigns(s *kernel.Signs, a, b oracle.Flips) {
	difference := func(i int) int { return int(a[i]) - int(b[i]) }
	for i := range a {
		s.Heads, s.Differ = s.Heads+int(a[i]+b[i]), s.Differ+difference(i)*difference(i)
		for lag := 1; lag <= min(i, kernel.SignLags); lag++ {
			product := difference(i) * difference(i-lag)
			s.Pairs[lag-1]++
			s.Known[lag-1] += product * product
			s.Opposed[lag-1] += max(-product, 0)
		}
	}
}

func TestAllTurnsOfSignsCountEveryPairOnce(t *testing.T) {
	const size = 1300
	aFence, bFence := testkit.Fenced(t, size), testkit.Fenced(t, size)
	aAll, bAll := testkit.Chain(t, 0.4, 0.3, 1, size), testkit.Chain(t, 0.6, -0.2, 2, size)
	aFlips, bFlips := oracle.Unpack(aAll, 8*size), oracle.Unpack(bAll, 8*size)
	testkit.EachTier(t, func(t *testing.T) {
		for _, stride := range []int{64, 128} {
			for blocks := range 10 {
				var got, want kernel.Signs
				for block := range blocks {
					for at := 8 * block * stride; at < 8*(block*stride+kernel.SignBytes); at += 64 {
						addPlainSigns(&want, aFlips[at:at+64], bFlips[at:at+64])
					}
				}
				used := max(blocks*stride-stride+kernel.SignBytes, 0)
				for turn := range kernel.SignTurns {
					kernel.Active().AddSigns(&got, testkit.AtEnd(aFence, aAll[:used]), testkit.AtEnd(bFence, bAll[:used]), blocks, stride, turn)
				}
				if got != want {
					t.Fatalf("%d blocks at stride %d give %v, want %v", blocks, stride, got, want)
				}
			}
		}
	})
	for n := range 65 {
		var got, want kernel.Signs
		addPlainSigns(&want, aFlips[:n], bFlips[:n])
		if got.AddWord(kernel.Peek(aAll, 0), kernel.Peek(bAll, 0), n); got != want {
			t.Fatalf("a word of %d bits gives %v, want %v", n, got, want)
		}
	}
}

func TestPeaksAreTheGreatestKeys(t *testing.T) {
	const blocks = 300
	size := (blocks-1)*kernel.PeakBytes + kernel.PeakReach
	fence := testkit.Fenced(t, size)
	testkit.EachTier(t, func(t *testing.T) {
		for _, bias := range []float64{0, 0.001, 0.3, 0.5, 1} {
			src, got := testkit.AtEnd(fence, testkit.Flips(t, bias, size)), make([]uint32, blocks)
			kernel.Active().Peaks(got, src)
			for block := range got {
				var want uint32
				for offset := range kernel.PeakBytes {
					b := src[block*kernel.PeakBytes+offset:]
					want = max(want, (uint32(b[2])<<15|uint32(b[1])<<7|uint32(b[0])>>1)<<9^0x69c5b200|uint32(offset))
				}
				if got[block] != want {
					t.Fatalf("at bias %v block %d has the peak %x, want %x", bias, block, got[block], want)
				}
			}
		}
	})
}

func TestDistancesAtEveryOffset(t *testing.T) {
	const size = 1000
	probeFence, textFence := testkit.Fenced(t, size), testkit.Fenced(t, size)
	probe, text := testkit.Chain(t, 0.3, 0, 1, size), testkit.Chain(t, 0.6, 0, 2, size)
	testkit.EachTier(t, func(t *testing.T) {
		for words := 1; words < 100; words += 1 + words/8 {
			var got, want kernel.Distances
			for b := range want {
				for w := range want[b] {
					for i := range 8 * words {
						want[b][w] += uint64(bits.OnesCount8(probe[b+i] ^ text[8*w+i]))
					}
				}
			}
			kernel.Active().Distances(&got, testkit.AtEnd(probeFence, probe[:8*words+7]), testkit.AtEnd(textFence, text[:8*words+120]), words)
			if got != want {
				t.Fatalf("%d words give %v, want %v", words, got, want)
			}
		}
	})
}
