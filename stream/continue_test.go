package stream

import (
	"bytes"
	"math/big"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func samplesOf(samples []int, width int) *testkit.BitSource {
	return &testkit.BitSource{Bits: bitpack.Bits{Data: oracle.Pack(oracle.FromSamples(samples, width)), Len: width * len(samples)}, Step: 99}
}

// upTo returns the draws below n that d still gives, or the first of them.
func upTo(most int, d *Drawer, n uint64) (out []byte) {
	for len(out) < most {
		v, err := d.Draw(n)
		if err != nil {
			break
		}
		out = append(out, byte(v))
	}
	return out
}

// This is the rule of the command for dice that are typed: what is still lacking
// sets the size of the next frame.
func TestToContinueUntilThereIsEnoughIsExact(t *testing.T) {
	const wanted = 3
	for name, c := range map[string]struct {
		experiment testkit.Experiment
		width      int
		opts       []Option
	}{
		"a coin under A3": {testkit.Coins(12), 1, nil},
		"a coin":          {testkit.Coins(12), 1, []Option{method("elias")}},
		"a loaded die":    {testkit.Chains(3, 8, 0, 1), 2, []Option{method("cascade"), WithWidth(2)}},
	} {
		d := drawer(nil, append(c.opts, WithFrame(16))...)
		for _, n := range []uint64{2, 3} {
			err := c.experiment.Exact(int(n), func(samples []int) (out []byte) {
				restartOn(t, d, nil)
				for size := 3; len(out) < wanted && len(samples) > 0; size = min(2+wanted-len(out), len(samples)) {
					if err := d.Continue(samplesOf(samples[:size], c.width)); err != nil {
						t.Fatal(err)
					}
					out, samples = append(out, upTo(wanted-len(out), d, n)...), samples[size:]
				}
				return out
			})
			if err != nil {
				t.Errorf("%s, below %d: %v", name, n, err)
			}
		}
	}
}

func TestToLengthenAFrameUntilItGivesEnoughIsBiased(t *testing.T) {
	d := drawer(nil, method("elias"))
	err := testkit.Coins(8).Exact(2, func(samples []int) (out []byte) {
		for size := 1; len(out) < 2 && size <= len(samples); size++ {
			restartOn(t, d, samples[:size])
			out = upTo(2, d, 2)
		}
		return out
	})
	if err == nil || !strings.HasPrefix(err.Error(), "biased") {
		t.Errorf("the enumeration gives %v", err)
	}
}

func TestContinueLosesNoFairBit(t *testing.T) {
	// No one piece holds a draw.
	const n, pieceBytes = 1<<63 + 9, 5
	data := testkit.Flips(t, 0.3, 100*pieceBytes)
	d := drawer(nil, method("elias"))
	want := oracle.NewRecycler(nil)
	draws := 0
	for ; len(data) > 0; data = data[pieceBytes:] {
		if err := d.Continue(bytes.NewReader(data[:pieceBytes])); err != nil {
			t.Fatal(err)
		}
		want.Continue(oracle.Elias(64)(unpack(data[:pieceBytes])))
		for _, got := range drawAll(t, d, n) {
			draws++
			if want.Draw(new(big.Int).SetUint64(n)).Cmp(new(big.Int).SetUint64(got)) != 0 {
				t.Fatalf("draw %d is not the oracle's", draws)
			}
		}
		if missed := want.Draw(new(big.Int).SetUint64(n)); missed != nil {
			t.Fatalf("a draw is missing after %d", draws)
		}
	}
	if draws == 0 {
		t.Error("nothing was drawn")
	}
}
