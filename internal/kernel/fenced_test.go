package kernel_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// These tests try every length, on input that ends at an unreadable page.

func TestVonNeumannAtEveryLength(t *testing.T) {
	const size = 300
	data, fence := uneven(t, 12*size)[7*size-size/2:][:size], testkit.Fenced(t, size)
	flips := oracle.Unpack(data, 8*size)
	testkit.EachTier(t, func(t *testing.T) {
		for pairs := range 4 * size {
			invert, name := pairs%3 == 0, "vonneumann"
			if invert {
				name = "prime:2"
			}
			var got kernel.Buffer
			got.Append(data, 0, pairs%67)
			kernel.Active().VonNeumann(&got, new(kernel.Tally), testkit.AtEnd(fence, data[:kernel.Bytes(2*pairs)]), pairs, invert)
			if !bytes.Equal(contents(&got)[pairs%67:], oracle.ByName(name)(flips[:2*pairs])) || !bytes.HasPrefix(contents(&got), flips[:pairs%67]) {
				t.Fatalf("wrong bits from %d pairs", pairs)
			}
		}
	})
}

func TestSmallBlocksAtEveryLength(t *testing.T) {
	const most = 540
	data, srcFence, dstFence := testkit.Flips(t, 0.4, most), testkit.Fenced(t, most), testkit.Fenced(t, most+2*kernel.DigitSlack)
	testkit.EachTier(t, func(t *testing.T) {
		for _, p := range []int{3, 5, 7} {
			labeller, repacker := kernel.Active().NewRankSumLabeller(p), kernel.Active().NewRepacker(p, math.MaxUint64)
			for count := range most {
				padded := dstFence[len(dstFence)-count-2*kernel.DigitSlack:]
				n := labeller.Label(padded[kernel.DigitSlack:], testkit.AtEnd(srcFence, data[:kernel.Bytes(count*p)]), 0, count)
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

func TestNarrowColumnsAtEveryLength(t *testing.T) {
	const most = 400
	data, srcFence := testkit.Flips(t, 0.5, most+2), testkit.Fenced(t, most+2)
	flips := oracle.Unpack(data, 8*len(data))
	var fences [8][]byte
	for i := range fences {
		fences[i] = testkit.Fenced(t, most)
	}
	testkit.EachTier(t, func(t *testing.T) {
		for stride := 1; stride <= 8; stride++ {
			for rows := 1; rows < most; rows++ {
				pos, columns := rows%3*(rows%7), make([][]byte, stride)
				for c := range columns {
					columns[c] = fences[c][len(fences[c])-(rows+63)/64*8:]
				}
				kernel.Active().Columns(columns, testkit.AtEnd(srcFence, data[:kernel.Bytes(pos+rows*stride)]), pos, stride, rows)
				for c, column := range columns {
					for row, flip := range oracle.Unpack(column, rows) {
						if flip != flips[pos+row*stride+c] {
							t.Fatalf("%d rows of %d bits from %d: wrong bit in column %d, row %d", rows, stride, pos, c, row)
						}
					}
				}
			}
		}
	})
}

// Counts in narrow lanes must be widened before they overflow.
func TestLongRunsOfOnesAreCountedInFull(t *testing.T) {
	const blocks = 9000
	ones, zeros := bytes.Repeat([]byte{0xff}, blocks*kernel.SignBytes), make([]byte, blocks*kernel.SignBytes)
	testkit.EachTier(t, func(t *testing.T) {
		var signs kernel.Signs
		kernel.Active().AddSigns(&signs, ones, zeros, blocks, kernel.SignBytes, 0)
		if got := kernel.Active().Ones(ones, 8*len(ones)); got != 8*len(ones) || signs.Differ != got {
			t.Errorf("%d ones are counted as %d, and as %d differences", 8*len(ones), got, signs.Differ)
		}
	})
}

func TestToeplitzAtEverySize(t *testing.T) {
	testkit.EachTier(t, func(t *testing.T) {
		kernel.ToeplitzKernelsKeepToTheirMemory(t, func(size int) []byte { return testkit.AtEnd(testkit.Fenced(t, size), make([]byte, size)) })
	})
}
