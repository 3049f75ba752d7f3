package kernel_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func contents(b *kernel.Buffer) oracle.Flips { return oracle.Unpack(b.Bytes(), b.Len()) }

func TestCopyAndCountAtEveryAlignment(t *testing.T) {
	data := testkit.Flips(t, 0.5, 400)
	flips := oracle.Unpack(data, 8*len(data))
	srcFence, dstFence := testkit.Fenced(t, 400), testkit.Fenced(t, 400)
	testkit.EachTier(t, func(t *testing.T) {
		for n := 0; n < 2300; n += 1 + n/300*2 {
			for from := range 8 {
				src, want := testkit.AtEnd(srcFence, data[:kernel.Bytes(from+n)]), flips[from:from+n]
				if got := kernel.Active().OnesBetween(src, from, from+n); got != oracle.Heads(want) {
					t.Fatalf("%d bits from %d have %d ones, not %d", n, from, oracle.Heads(want), got)
				}
				to := (from*3 + n) % 8
				dst := testkit.AtEnd(dstFence, bytes.Repeat([]byte{0xff}, kernel.Bytes(to+n)))
				kernel.Active().Copy(dst, to, src, from, n)
				if want = append(bytes.Repeat([]byte{1}, to), want...); n > 0 && !bytes.Equal(dst, oracle.Pack(want)) {
					t.Fatalf("wrong copy of %d bits from %d to %d", n, from, to)
				}
			}
		}
	})
}

func TestDiscardMovesTheRestDown(t *testing.T) {
	data := testkit.Flips(t, 0.5, 500)
	testkit.EachTier(t, func(t *testing.T) {
		for n := range 200 {
			var b kernel.Buffer
			b.Append(data, 0, 3999)
			if b.Discard(n); !bytes.Equal(contents(&b), oracle.Unpack(data, 3999)[n:]) {
				t.Fatalf("wrong bits after discarding %d", n)
			}
		}
	})
}

func TestSelect(t *testing.T) {
	const size = 2200
	data, dataFence, maskFence := testkit.Flips(t, 0.5, size), testkit.Fenced(t, size), testkit.Fenced(t, size)
	flips := oracle.Unpack(data, 8*size)
	testkit.EachTier(t, func(t *testing.T) {
		for _, density := range []float64{0, 0.02, 0.4, 0.999} {
			mask := testkit.Chain(t, density, 0, 2, size)
			marks := oracle.Unpack(mask, 8*size)
			for n := 0; n <= 8*size; n += 1 + n/70*2 {
				var got kernel.Buffer
				want, mark := append(oracle.Flips{}, flips[:n%67]...), byte(n/2%2)
				got.Append(data, 0, n%67)
				for i, flip := range flips[:n] {
					if marks[i] == mark {
						want = append(want, flip)
					}
				}
				used := kernel.Bytes(n)
				kernel.Active().Select(&got, testkit.AtEnd(dataFence, data[:used]), testkit.AtEnd(maskFence, mask[:used]), n, mark == 1)
				if !bytes.Equal(contents(&got), want) {
					t.Fatalf("wrong selection from %d bits at density %v", n, density)
				}
			}
		}
	})
}

// The methods keep their digits on the heap, so only this test fences them.
func TestDigitsStayWithinTheirSlack(t *testing.T) {
	data, fence := testkit.Flips(t, 0.5, 12000), testkit.Fenced(t, 1000)
	testkit.EachTier(t, func(t *testing.T) {
		for _, p := range []int{3, 5, 7, 11, 61, 127, 131} {
			labeller, repacker := kernel.Active().NewRankSumLabeller(p), kernel.Active().NewRepacker(p, math.MaxUint64)
			for count := 0; count < 400; count += 1 + count/40 {
				digits := fence[len(fence)-count*kernel.DigitBytes(p)-kernel.DigitSlack:]
				n := labeller.Label(digits, data, 0, count)
				padded := append(bytes.Repeat([]byte{0xff}, kernel.DigitSlack), digits[:n+kernel.DigitSlack]...)
				if count%2 == 0 {
					padded = testkit.AtEnd(fence, padded)
				} else {
					padded = fence[:copy(fence, padded)]
				}
				var got kernel.Buffer
				if used := repacker.Groups(&got, padded, n, nil); used < n {
					repacker.Rest(&got, padded[kernel.DigitSlack+used:], n-used)
				}
				if !bytes.Equal(contents(&got), oracle.Blocks(p, oracle.RankSum, math.MaxUint64)(oracle.Unpack(data, count*p))) {
					t.Fatalf("wrong bits from %d blocks of %d", count, p)
				}
			}
		}
	})
}

// At the shipped size a pool resets about once in 2^32 words, so the test starts
// each pool at its greatest value and pushes the greatest ranks.
func TestPoolsResetAtFullSize(t *testing.T) {
	sizes := &kernel.Binomials[64]
	testkit.EachTier(t, func(t *testing.T) {
		random, resets := rand.New(rand.NewPCG(1, 2)), 0
		for range 300 {
			var pools kernel.Pools
			var wantPools [65]oracle.Pool
			pools.Reset(64, 32)
			for i := range wantPools {
				span := 1 + random.Uint64N(1<<(1+random.IntN(32))-1)
				*pools.Of(i), wantPools[i] = kernel.Pool{Value: span - 1, Span: span}, oracle.Pool{Value: span - 1, Span: span}
			}
			var want oracle.Flips
			ranks, heads := make([]uint64, 40), make([]byte, 40)
			for i := range ranks {
				heads[i] = byte(random.IntN(65))
				size := sizes[heads[i]]
				ranks[i] = size - 1 - random.Uint64N(size)>>random.IntN(128)
				want = append(want, wantPools[heads[i]].Push(ranks[i], size, 32)...)
				if size > 1 && wantPools[heads[i]].Span == 1 {
					resets++
				}
			}
			var got kernel.Buffer
			kernel.Active().PushRanks(&got, &pools, ranks, heads)
			for i := range wantPools {
				if pool := *pools.Of(i); oracle.Pool(pool) != wantPools[i] || !bytes.Equal(contents(&got), want) {
					t.Fatalf("pool %d is %v, want %v; or the bits differ", i, pool, wantPools[i])
				}
			}
		}
		if resets < 1000 {
			t.Errorf("only %d resets were tried", resets)
		}
	})
}

func TestColumns(t *testing.T) {
	data, fence := testkit.Flips(t, 0.5, 8000), testkit.Fenced(t, 8000)
	flips := oracle.Unpack(data, 8*len(data))
	testkit.EachTier(t, func(t *testing.T) {
		for stride := 1; stride <= 70; stride++ {
			for i, count := range []int{1, (stride + 1) / 2, max(1, stride-2), stride} {
				count = min(count, 64)
				pos, rows := stride-count, []int{130 + 3*stride, 256, 513, 800 + stride}[(i+stride)%4]
				columns := make([][]byte, count)
				for c := range columns {
					columns[c] = make([]byte, (rows+63)/64*8)
				}
				kernel.Active().Columns(columns, testkit.AtEnd(fence, data[:kernel.Bytes(rows*stride)]), pos, stride, rows)
				for c, column := range columns {
					for row, flip := range oracle.Unpack(column, rows) {
						if flip != flips[pos+row*stride+c] {
							t.Fatalf("stride %d, %d columns: wrong bit in column %d, row %d", stride, count, c, row)
						}
					}
				}
			}
		}
	})
}

func TestEnvironmentLimitsTheTier(t *testing.T) {
	for value, want := range map[string]kernel.Tier{
		"": kernel.Highest, "avx512": kernel.AVX512, "avx2": kernel.AVX2, "avx2-nopext": kernel.AVX2NoPEXT, "neon": kernel.NEON, "portable": kernel.Portable,
	} {
		t.Setenv(kernel.TierVariable, value)
		if got, err := kernel.Limit(); got != want || err != nil {
			t.Errorf("%q gives %v, %v", value, got, err)
		}
	}
	for _, value := range []string{"sse", kernel.Declining.String()} {
		t.Setenv(kernel.TierVariable, value)
		if got, err := kernel.Limit(); got != kernel.Highest || err == nil {
			t.Errorf("%q gives %v, %v", value, got, err)
		}
	}
}
