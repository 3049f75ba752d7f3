package inspect

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream"
)

// A device is a capture whose entropy has a known bound.
type device struct {
	data    []byte
	width   int
	entropy float64 // in bits, of the whole capture
}

func (d device) open(r Reading) io.Reader {
	format := cmp.Or(r.Format, "packed")
	opts := []source.Option{source.WithFormat(format)}
	if format == "packed" {
		opts = append(opts, source.WithWidth(cmp.Or(r.Width, d.width)))
	}
	if r.LowBits > 0 {
		opts = append(opts, source.WithShift(r.Shift), source.WithLowBits(r.LowBits))
	}
	return testkit.Must(source.NewReader(bytes.NewReader(d.data), opts...))
}

func (d device) inspect() *Report {
	given := Reading{Format: "packed"}
	if d.width > 1 {
		given.Width = d.width
	}
	return testkit.Must(Read(d.open(given), WithReading(given)))
}

// bitsFrom returns how many fair bits a reading gives with some options.
func (d device) bitsFrom(r Reading, opts ...stream.Option) float64 {
	return 8 * float64(testkit.Must(testkit.Must(stream.NewReader(d.open(r), opts...)).WriteTo(io.Discard)))
}

// noiseBits bounds the entropy of so many readings with normal noise, given their signal.
func noiseBits(count int, noise float64) float64 {
	return float64(count) * math.Log2(2*math.Pi*math.E*(noise*noise+1.0/12)) / 2
}

func TestNoAdviceGivesMoreThanTheEntropy(t *testing.T) {
	tone := func(width, count int, swing, period, noise float64) device {
		middle := math.Exp2(float64(width - 1))
		return device{testkit.Pack(width, testkit.Tone(1, count, middle, swing, period, noise)), width, noiseBits(count, noise)}
	}
	rolls := testkit.Uniform(1, 12, 9000)
	for name, d := range map[string]device{
		"hum at a whole period": tone(8, 8000, 90, 120, 0.35),
		"a fast tone":           tone(14, 3000, 7000, 6.283, 0.4),
		"a slow swell":          tone(9, 12_000, 200, 30_000, 0.5),
		"stale pairs":           {testkit.Stale(1, 2, 9000, 0.15), 1, 9000 * (0.85*16 + 0.61)},
		"stale buffers":         {testkit.Stale(1, 48, 500, 0.5), 1, 500 * (0.56*384 + 1)},
		"pasted rolls":          {testkit.Pack(4, slices.Concat(rolls, rolls[1001:4000])), 4, 9000 * math.Log2(12)},
		"hands of cards":        {testkit.Pack(5, testkit.Draws(1, 32, 32, 60)), 5, 60 * 117.7},
		"records with a CRC":    {testkit.WithCRC(1, 12, 900), 1, 900 * 96},
		"a scrambler":           {testkit.Register(1, 9000, 38, 43), 1, 43},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := d.inspect()
			if r.Independent {
				t.Errorf("it is called independent: %s", r.Verdict)
			}
			if r.Recommended {
				method := testkit.Must(extract.Modelled(extract.Cascade(), r.Model))
				if bits := d.bitsFrom(r.Reading, stream.WithMethod(method)); bits > d.entropy {
					t.Errorf("%s gives %.0f bits from %.0f", r.Command, bits, d.entropy)
				}
			}
			if h := r.Hashing; h != nil {
				if bits := h.MinEntropy * float64(8*len(d.data)/h.Reading.Width); bits > d.entropy {
					t.Errorf("%s claims %.0f bits of %.0f", r.Fallback, bits, d.entropy)
				}
			}
		})
	}
}

func TestAWiderModelNeverCuresARepeat(t *testing.T) {
	if r := examine(testkit.Stale(1, 512, 60, 0.5)); r.Recommended || !strings.Contains(r.Verdict, "faulty") {
		t.Errorf("%s: %s", r.Command, r.Verdict)
	}
}

func TestTheClaimNamesTheEstimateThatIsLeast(t *testing.T) {
	coin := testkit.Flips(t, 0.4, 150_000)
	for basis, c := range map[string]struct {
		device
		most float64
	}{
		"nist":      {device{data: coin[:20_000], width: 1}, 0.74},
		"predictor": {device{data: testkit.Pack(12, testkit.Tone(1, 9000, 2000, 1500, 37.77, 0.6)), width: 12}, 1.2},
		"stretch":   {device{data: slices.Concat(coin, testkit.Chain(t, 0.1, 0, 2, 250_000)), width: 1}, 0.16},
	} {
		samples := testkit.Must(Gather(c.open(Reading{}), WithWholeLength()))
		a := testkit.Must(samples.Assess(assess.StandardSamples))
		if a.Hashing == nil || a.Hashing.Basis != basis || a.Hashing.MinEntropy > min(c.most, a.Result.MinEntropy) {
			t.Errorf("%s: the claim is %+v, and the estimate %v: %q", basis, a.Hashing, a.Result.MinEntropy, a.Warnings)
		}
	}
}

func TestASourceWithNoNoiseGetsNoCommand(t *testing.T) {
	for name, d := range map[string]device{
		"a register":   {data: testkit.Register(1, 12_000, 35, 39), width: 1},
		"a clean tone": {data: testkit.Pack(16, testkit.Tone(1, 6000, 32768, 9000, 71.777, 0)), width: 16},
	} {
		r := d.inspect()
		a := testkit.Must(testkit.Must(Gather(d.open(Reading{}))).Assess(assess.StandardSamples))
		if commands := r.Command + r.Fallback + a.Command; commands != "" {
			t.Errorf("%s gets %s", name, commands)
		}
	}
}
