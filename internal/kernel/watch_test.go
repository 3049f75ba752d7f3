package kernel_test

import (
	"slices"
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

func TestCorrelationsAtEveryOffset(t *testing.T) {
	const size = 2200
	probeFence, textFence := testkit.Fenced(t, size), testkit.Fenced(t, size)
	bit := func(data []byte, i int) int32 {
		if i >= 8*len(data) {
			return 0
		}
		return int32(data[i/8] >> (7 - i%8) & 1)
	}
	var correlator kernel.Correlator
	for _, c := range []struct {
		bias                  float64
		n, offsets, textBytes int
	}{
		{0.3, 0, 5, 10}, {0.3, 1, 1, 1}, {0.5, 77, 255, 9}, {0.5, 300, 4097, 600}, {0.3, 1000, 9001, size}, {0.5, 8129, 257, 0},
		{0.001, 17000, 300, size}, {0.3, 8 * size, 1024, size}, {1, 17001, 260, size}, {0, 100, 8, size},
	} {
		probe := testkit.AtEnd(probeFence, testkit.Chain(t, c.bias, 0, 1, size)[:kernel.Bytes(c.n)])
		text := testkit.AtEnd(textFence, testkit.Chain(t, max(c.bias, 0.6), 0, 2, size)[:c.textBytes])
		want := slices.Repeat([]int32{7}, c.offsets)
		for k := range want {
			for i := range c.n {
				want[k] += bit(probe, i) & bit(text, i+k)
			}
		}
		testkit.EachTier(t, func(t *testing.T) {
			got := slices.Repeat([]int32{7}, c.offsets)
			correlator.Add(kernel.Active(), got, probe, text, c.n)
			if !slices.Equal(got, want) {
				t.Errorf("%+v gives other counts than a walk through the bits", c)
			}
		})
	}
}

func TestPairSignsAtEveryLength(t *testing.T) {
	const size = 300
	var data, fences [4][]byte
	for i := range data {
		data[i], fences[i] = testkit.Chain(t, 0.3, 0, uint64(i), size), testkit.Fenced(t, size)
	}
	bit := func(of, i int) byte { return data[of][i/8] >> (7 - i%8) & 1 }
	testkit.EachTier(t, func(t *testing.T) {
		for n := range size {
			order, step, lags := n%5, 1+n%3, 1+n%8
			var want [kernel.SignLags]kernel.SignCount
			for i := range n / kernel.PairBytes * kernel.PairBytes * 8 {
				counts := i/8/kernel.PairBytes%step == 0 && bit(0, i) != bit(1, i)
				for back := 1; counts && back <= min(order+lags, i%64); back++ {
					differs := bit(2, i-back) != bit(3, i-back)
					if differs && back <= order {
						counts = false
					} else if differs {
						want[back-order-1].Total++
						want[back-order-1].Minus += int(bit(0, i) ^ bit(2, i-back))
					}
				}
			}
			fenced := func(i int) []byte { return testkit.AtEnd(fences[i], data[i][:n]) }
			paired := kernel.Paired{Outcomes: [2][]byte{fenced(0), fenced(1)}, Predictors: [2][]byte{fenced(2), fenced(3)}, Order: order}
			if got := kernel.Active().PairSigns(paired, step, lags); got != want {
				t.Fatalf("%d bytes give %v, want %v", n, got, want)
			}
		}
	})
}

func TestUnpackAtEveryWidth(t *testing.T) {
	data := testkit.Chain(t, 0.5, 0, 1, 37)
	for width := 1; width <= 16; width++ {
		got := make([]uint16, 8*len(data)/width-1)
		kernel.Unpack(got, data, width)
		for i, value := range got {
			if want := kernel.Peek(data, i*width) >> (64 - width); uint64(value) != want {
				t.Fatalf("sample %d of width %d is %d, want %d", i, width, value, want)
			}
		}
	}
}
