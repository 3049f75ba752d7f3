package stream

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// nearPower returns 2^bits + offset.
func nearPower(bits uint, offset int64) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), bits)
	return n.Add(n, big.NewInt(offset))
}

// tosses returns A3's draws below 2 as fair bits.
func tosses(flips oracle.Flips) (fair oracle.Flips) {
	draws, _ := oracle.A3(flips, 2)
	for _, v := range draws {
		fair = append(fair, byte(v))
	}
	return fair
}

// A draw that finds too little input leaves it all for smaller ones, so this
// goes on after each failure until not even a draw below 2 is left.
func TestBigDrawsMatchTheOracleToTheLastBit(t *testing.T) {
	ranges := []*big.Int{
		nearPower(255, -19), big.NewInt(6), nearPower(64, 0), big.NewInt(1), nearPower(64, -1), nearPower(2000, 1),
		big.NewInt(1<<61 - 1), nearPower(111, 0), nearPower(112, 0), nearPower(128, -1), big.NewInt(2),
	}
	for _, size := range []int{0, 1, 30, 41, 300, 5000} {
		data := testkit.Flips(t, 0.3, size)
		for d, fair := range map[*Drawer]oracle.Flips{
			drawer(testkit.Chunked(bytes.NewReader(data), 7), method("elias")): oracle.Elias(64)(unpack(data)),
			drawer(testkit.Chunked(bytes.NewReader(data), 7)):                  tosses(unpack(data)),
		} {
			for i, reference, more := 0, oracle.NewRecycler(fair), true; more; i++ {
				n := ranges[i%len(ranges)]
				got, err := d.DrawBig(new(big.Int).Set(n))
				want := reference.Draw(n)
				if got.String() != want.String() || (want == nil) != (err == io.EOF) {
					t.Fatalf("%d bytes, recycling %v: draw %d is %v and %v, want %v", size, d.Recycles(), i, got, err, want)
				}
				more = want != nil || n.BitLen() > 2
				if d.Recycles() {
					small, err := d.Draw(52)
					if want := reference.Draw(big.NewInt(52)); (want == nil) != (err == io.EOF) || want != nil && want.Uint64() != small {
						t.Fatalf("%d bytes: Draw after draw %d is %d and %v, want %v", size, i, small, err, want)
					}
				}
			}
		}
	}
}

// No path of a big draw depends on the size of n, so small ones stand for all.
func TestBigDrawsAreExact(t *testing.T) {
	for _, c := range []struct {
		experiment testkit.Experiment
		d          *Drawer
	}{
		{fairBitStrings(11), drawer(nil, WithMethod(passThrough{}), WithFrame(2))},
		{testkit.Coins(12), drawer(nil)},
	} {
		for _, n := range []int64{3, 6} {
			for _, room := range []int{1, 2, headroom} {
				err := c.experiment.Exact(int(n), func(flips []int) (out []byte) {
					restartOn(t, c.d, flips)
					c.d.recycler.headroom = room
					for {
						v, err := c.d.DrawBig(big.NewInt(n))
						if err != nil {
							return out
						}
						out = append(out, byte(v.Uint64()))
					}
				})
				if err != nil {
					t.Errorf("below %d, headroom %d, recycling %v: %v", n, room, c.d.Recycles(), err)
				}
			}
		}
	}
}

func TestABigDrawRefusesAnEmptyRangeAndPassesOnErrors(t *testing.T) {
	for _, opt := range []Option{WithConcurrency(1), WithRecycling()} {
		d := drawer(failAfter(testkit.Flips(t, 0.3, 50)), opt)
		for _, n := range []*big.Int{nil, big.NewInt(0), big.NewInt(-6)} {
			if v, err := d.DrawBig(n); v != nil || err == nil || d.Stats().FlipsIn != 0 {
				t.Errorf("below %v: %v and %v, after %d flips", n, v, err, d.Stats().FlipsIn)
			}
		}
		n := nearPower(1000, 0)
		if v, err := d.DrawBig(n); v != nil || !errors.Is(err, errBroken) || n.Cmp(nearPower(1000, 0)) != 0 {
			t.Errorf("a broken source gives %v and %v, and leaves n at %v", v, err, n)
		}
	}
}
