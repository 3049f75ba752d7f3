package monitor_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

func under(model extract.Model) []stream.Option {
	return []stream.Option{stream.WithWidth(max(model.Width, 1)), stream.WithOrder(model.Order), stream.WithLanes(max(model.Lanes, 1))}
}

// asText returns a source that reads values from lines of text, and so is no packed bytes.
func asText(values []int) io.Reader {
	var text []byte
	for _, value := range values {
		text = fmt.Appendln(text, value)
	}
	return testkit.Must(source.NewReader(bytes.NewReader(text)))
}

func TestNoModelBlindsTheCheck(t *testing.T) {
	hum := testkit.Pack(10, testkit.Tone(1, 6000, 500, 200, 160.03, 0.3))
	for name, c := range map[string]struct {
		data  []byte
		model extract.Model
	}{
		"hum in lanes of its period": {hum, extract.Model{Width: 10, Lanes: 160}},
		"hum under an order":         {hum, extract.Model{Width: 10, Order: 1}},
		"stale buffers in lanes":     {testkit.Stale(1, 100, 300, 0.4), extract.Model{Lanes: 800}},
		"stale words":                {testkit.Stale(1, 6, 3000, 0.15), extract.Model{Width: 16}},
		"a scrambler":                {testkit.Register(1, 9000, 39, 58), extract.Model{}},
		"a scrambler in lanes":       {testkit.Register(1, 9000, 33, 47), extract.Model{Width: 8, Lanes: 12}},
		"records with a CRC":         {testkit.WithCRC(1, 28, 1000), extract.Model{}},
		"a shoe of cards":            {testkit.Pack(7, testkit.Draws(1, 104, 104, 30)), extract.Model{Width: 7}},
		"a scrambler under an order": {testkit.Register(1, 2*frameBytes, 28, 31), extract.Model{Order: 3}},
	} {
		if m, out := run(t, bytes.NewReader(c.data), stream.CheckStrict, under(c.model)...); m == nil || len(out) > 0 {
			t.Errorf("%s gives %d bytes, and %v", name, len(out), m)
		}
	}
}

func TestAHintHasBeenTried(t *testing.T) {
	for name, c := range map[string]struct {
		data  []byte
		width int
	}{
		"hum":           {testkit.Pack(10, testkit.Tone(1, 9000, 500, 200, 96.001, 0.3)), 10},
		"stale buffers": {testkit.Stale(1, 64, 900, 0.5), 1},
		"parity":        {testkit.WithParity(1, 8, 9000), 1},
		"a chain":       {testkit.Chain(t, 0.4, 0.3, 1, 9000), 1},
	} {
		m := warning(t, c.data, stream.WithWidth(c.width))
		switch {
		case m == nil:
			t.Errorf("%s passes", name)
		case m.Try == nil:
			if name == "a chain" {
				t.Errorf("%s gets no model", name)
			}
		default:
			if again, _ := run(t, bytes.NewReader(c.data), stream.CheckStrict, under(*m.Try)...); again != nil {
				t.Errorf("%s is told %+v, and then: %v", name, *m.Try, again)
			}
		}
	}
}

func TestDriftThatLanesShareIsFoundAtAnyNumberOfThem(t *testing.T) {
	for _, model := range []extract.Model{{Lanes: 64}, {Lanes: 4096}, {Lanes: 30_011}, {Lanes: 2000, Order: 1}, {Lanes: 3000, Width: 2}} {
		width := max(model.Width, 1)
		count := stream.DefaultFrame / width
		drifting := func(rise float64) []byte {
			random := testkit.Random(1)
			return testkit.Samples(width, count, func(i int) int {
				bias := 0.3 + float64(i%model.Lanes*7%13)/50 + rise*float64(i)/float64(count)
				return int(random.Float64()+bias)<<(width-1) | random.IntN(width)
			})
		}
		expect(t, fmt.Sprintf("%+v", model), warning(t, drifting(0.08), under(model)...), stream.CauseDrift, "drift")
		if m := warning(t, drifting(0), under(model)...); m != nil {
			t.Errorf("%+v with no drift: %v", model, m)
		}
	}
}

func TestARepeatIsFoundAtAnySample(t *testing.T) {
	for _, faces := range []int{2, 6, 20, 1000} {
		// The repeat lies in the second frame, which the predictors do not see.
		const frame = 1 << 17
		stretch := int(8 * 4096 / math.Ceil(math.Log2(float64(faces))))
		rolls := testkit.Uniform(1, faces, frame+stretch)
		for offset := range 4 {
			m, _ := run(t, asText(slices.Concat(rolls, rolls[1000+offset:][:stretch])), stream.CheckWarn, stream.WithFrame(frame))
			expect(t, fmt.Sprint(faces, " faces at offset ", offset), m, stream.CauseRepeat, "repeat those")
		}
	}
}

func TestLogsThatOverlapAreFound(t *testing.T) {
	for _, size := range []int{301, 2000, 30_001, 200_003} {
		rolls, history := testkit.Uniform(1, 6, 3*size), stream.WithHistory(new(stream.History))
		for i, from := range []int{0, 2 * size, size * 7 / 10} {
			m, _ := run(t, asText(rolls[from:from+size]), stream.CheckWarn, history)
			if overlaps := i == 2; overlaps != (m != nil) || overlaps && (m.Cause != stream.CauseRepeat || m.SourcesBack != 2) {
				t.Errorf("log %d of %d rolls gives %+v", i, size, m)
			}
		}
	}
}

func TestTheStatedSensitivityIsAboutTheTrueOne(t *testing.T) {
	const seeds = 4
	for _, model := range []extract.Model{{Width: 1}, {Width: 1, Order: 1}, {Width: 3}, {Width: 1, Lanes: 4}} {
		for _, count := range []int{320, 2400} {
			open := func(seed uint64, correlation float64) *stream.Reader {
				random, lag := testkit.Random(^seed), model.Order+1
				values := testkit.Uniform(seed, 1<<model.Width, count)
				for i := lag; i < count; i++ {
					if random.Float64() < correlation {
						values[i] = values[i-lag]
					}
				}
				src := &testkit.BitSource{Bits: bitpack.FromBytes(testkit.Pack(model.Width, values)), Step: math.MaxInt}
				r := testkit.Must(stream.NewReader(src, append(under(model), stream.WithCheck(stream.CheckWarn))...))
				testkit.Must(r.WriteTo(io.Discard))
				return r
			}
			stated := open(0, 0).Sensitivity()
			for seed := range uint64(seeds) {
				if open(seed, 1.4*stated).Misfit() == nil || open(seed, stated/3).Misfit() != nil {
					t.Errorf("%+v on %d samples states %.2f, which is far off at seed %d", model, count, stated, seed)
				}
			}
		}
	}
}
