package kernel_test

import (
	"bytes"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

const untouched = 0xa5

// fences holds strings that end at an unreadable page, with just the slack that is promised.
type fences [4][]byte

func newFences(t *testing.T, size int) (f fences) {
	t.Helper()
	for i := range f {
		f[i] = testkit.Fenced(t, size+kernel.SplitSlack)
	}
	return f
}

func (f fences) input(i int, data []byte, size int) []byte {
	return testkit.AtEnd(f[i], data[:size+kernel.SplitSlack])
}

func (f fences) output(i, size int) []byte {
	return testkit.AtEnd(f[i], bytes.Repeat([]byte{untouched}, size+kernel.SplitSlack))
}

// keepsToSlack reports whether an output has changed no further than SplitSlack after its first size bytes.
func keepsToSlack(output []byte, size int) bool {
	rest := output[size+kernel.SplitSlack:]
	return bytes.Count(rest, []byte{untouched}) == len(rest)
}

// uneven returns flips whose bias changes every 300 bytes, so that a kernel meets
// batches of long runs, of short runs and of both.
func uneven(t *testing.T, size int) (data []byte) {
	t.Helper()
	biases := []float64{0.5, 0.4, 0.6, 0.5, 0.5, 0.5, 0.5, 0.1, 0, 0.01, 0.3, 1, 0.99, 0.5, 0.9}
	for i := 0; len(data) < size; i++ {
		data = append(data, testkit.Chain(t, biases[i%len(biases)], 0, uint64(i), 300)...)
	}
	return data[:size]
}

func TestDivide(t *testing.T) {
	const size = 4500
	data, f := testkit.Flips(t, 0.5, size+kernel.SplitSlack), newFences(t, size)
	flips := oracle.Unpack(data, 8*size)
	testkit.EachTier(t, func(t *testing.T) {
		for _, mask := range [][]byte{uneven(t, len(data)), testkit.Flips(t, 0.03, len(data)), testkit.Flips(t, 0.88, len(data))} {
			var want [2]oracle.Flips
			for i, mark := range oracle.Unpack(mask, 8*size) {
				want[mark] = append(want[mark], flips[i])
				n := i + 1
				if n > 1600 && n%251 != 0 && n%1024 > 1 {
					continue
				}
				used := kernel.Bytes(n)
				got := [2][]byte{f.output(0, used), f.output(1, used)}
				if ones := kernel.Active().Divide(got[0], got[1], f.input(2, data, used), f.input(3, mask, used), n); ones != len(want[1]) {
					t.Fatalf("%d bits have %d ones, not %d", n, len(want[1]), ones)
				}
				for side, half := range want {
					if !bytes.Equal(oracle.Unpack(got[side], len(half)), half) || !keepsToSlack(got[side], kernel.Bytes(len(half))) {
						t.Fatalf("%d bits give wrong bits under %d, or too many", n, side)
					}
				}
			}
		}
	})
}

func TestPlaneAndPartition(t *testing.T) {
	const size = 4500
	samples, f := uneven(t, size+kernel.SplitSlack), newFences(t, size)
	testkit.EachTier(t, func(t *testing.T) {
		for bit := range 8 {
			var wantPlane oracle.Flips
			var want [2][]byte
			for i, sample := range samples[:size] {
				mark, n := sample>>bit&1, i+1
				if wantPlane, want[mark] = append(wantPlane, mark), append(want[mark], sample); n > 200 && n%149 != 0 {
					continue
				}
				in, plane, got := f.input(2, samples, n), f.output(3, kernel.Bytes(n)), [2][]byte{f.output(0, n), f.output(1, n)}
				if kernel.Active().Plane(plane, in, n, bit); !bytes.Equal(oracle.Unpack(plane, n), wantPlane) {
					t.Fatalf("wrong plane %d of %d samples", bit, n)
				}
				kernel.Active().Partition(got[0], got[1], in, plane, n, bit)
				for side, half := range want {
					if !bytes.HasPrefix(got[side], half) || !keepsToSlack(got[side], len(half)) {
						t.Fatalf("bit %d of %d samples gives wrong samples under %d, or too many", bit, n, side)
					}
				}
			}
		}
	})
}
