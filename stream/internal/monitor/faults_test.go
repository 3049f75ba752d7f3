package monitor_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

const frameBytes = stream.DefaultFrame / 8

// run returns the finding on an input, and the output.
func run(t *testing.T, src io.Reader, mode stream.CheckMode, opts ...stream.Option) (*stream.MisfitError, []byte) {
	t.Helper()
	r := testkit.Must(stream.NewReader(src, append(slices.Clip(opts), stream.WithCheck(mode))...))
	out, err := io.ReadAll(r)
	if stops := mode == stream.CheckStrict && r.Misfit() != nil; stops != errors.As(err, new(*stream.MisfitError)) || !stops && err != nil {
		t.Fatalf("the error is %v, and the finding %v", err, r.Misfit())
	}
	return r.Misfit(), out
}

func warning(t *testing.T, data []byte, opts ...stream.Option) *stream.MisfitError {
	t.Helper()
	m, _ := run(t, bytes.NewReader(data), stream.CheckWarn, opts...)
	return m
}

// expect demands a finding with a cause, whose words hold a phrase.
func expect(t *testing.T, what string, m *stream.MisfitError, cause stream.Cause, phrase string) {
	t.Helper()
	if m == nil || m.Cause != cause || !strings.Contains(m.Finding, phrase) || cause != stream.CauseDependence && m.Try != nil {
		t.Errorf("%s: got %#v, want cause %d and %q", what, m, cause, phrase)
	}
}

func good(t *testing.T, size int) []byte { return testkit.Flips(t, 0.3, size) }

// withFrame returns data with other bytes from the start of a frame on.
func withFrame(data []byte, frame int, other []byte) []byte {
	data = slices.Clone(data)
	copy(data[frame*frameBytes:], other)
	return data
}

func TestOneFaintFrameIsFoundWhereverItLies(t *testing.T) {
	// Frames from 128 on are sampled sparsely, and none of these has the full test by schedule.
	places := []int{139, 130, 21, 2}
	for bias, lags := range map[float64][]int{0.3: {1, 2, 3, 4, 5, 6, 7, 8}, 0.5: {1, 8}, 0.02: {1, 8}} {
		sound := testkit.Chain(t, bias, 0, 1, 140*frameBytes)
		for _, lag := range lags {
			frame := places[lag%len(places)]
			m := warning(t, withFrame(sound, frame, testkit.Echoes(bias, 0.1, lag, 1, frameBytes)))
			if m == nil || m.Frame != int64(frame) || m.Try == nil {
				t.Errorf("at bias %v, lag %d in frame %d gives %+v", bias, lag, frame, m)
			}
		}
	}
}

func TestOneFaintFrameIsFoundUnderEveryModel(t *testing.T) {
	sound := good(t, 160*frameBytes)
	for _, model := range []extract.Model{{Order: 1}, {Order: 7}, {Lanes: 3}, {Lanes: 256}, {Order: 2, Lanes: 2}, {Width: 2}, {Width: 8}, {Width: 3, Order: 1}} {
		width := max(model.Width, 1)
		place := 130/width + 3
		opts := []stream.Option{stream.WithWidth(width), stream.WithOrder(model.Order), stream.WithLanes(max(model.Lanes, 1))}
		const lag = 8
		m := warning(t, slices.Concat(sound[:place*width*frameBytes], testkit.Echoes(0.3, 0.08, lag*width, 1, width*frameBytes)), opts...)
		if m == nil || m.Frame != int64(place) {
			t.Errorf("%+v gives %+v", model, m)
		}
	}
}

func TestEveryMethodAndDrawIsWatched(t *testing.T) {
	data := withFrame(good(t, 8*frameBytes), 6, testkit.Chain(t, 0.3, 0.1, 2, frameBytes))
	for _, name := range []string{"prime:3", "prime:257", "vonneumann", "elias", "peres", "cascade", "dijkstra:5", "hoeffding"} {
		if m := warning(t, data, stream.WithMethod(testkit.Must(extract.ByName(name)))); m == nil || m.Frame != 6 {
			t.Errorf("%s gives %+v", name, m)
		}
	}
	for _, opts := range [][]stream.Option{{}, {stream.WithRecycling()}} {
		d := testkit.Must(stream.NewDrawer(bytes.NewReader(data), append(opts, stream.WithCheck(stream.CheckWarn))...))
		if _, err := d.Fill(make([]uint64, len(data)), 52); err != io.EOF || d.Misfit() == nil || d.Misfit().Frame != 6 {
			t.Errorf("draws give %v and %+v", err, d.Misfit())
		}
	}
}

func TestAFaintCorrelationAddsUp(t *testing.T) {
	const size = 8 << 20
	before := good(t, size+frameBytes)
	for i, c := range []struct {
		bias       float64
		lag, order int
		late       bool
	}{{0.5, 1, 0, false}, {0.3, 8, 0, false}, {0.3, 1, 0, true}, {0.3, 5, 0, true}, {0.3, 3, 1, false}, {0.3, 4, 2, true}} {
		data := testkit.Echoes(c.bias, 0.005, c.lag, uint64(i), size)
		if c.late {
			data = slices.Concat(before, data)
		}
		expect(t, fmt.Sprintf("%+v", c), warning(t, data, stream.WithOrder(c.order)), stream.CauseDependence, fmt.Sprintf("flips %d apart", c.lag))
	}
}

func TestStrictWritesNothingOfAFaultyFrame(t *testing.T) {
	const frame = 5
	sound := good(t, (frame+2)*frameBytes)
	_, want := run(t, bytes.NewReader(sound[:frame*frameBytes]), stream.CheckOff)
	for name, fault := range map[string][]byte{
		"a chain":         testkit.Chain(t, 0.3, 0.5, 2, frameBytes),
		"lag 700":         testkit.Echoes(0.3, 0.05, 700, 1, frameBytes),
		"0101":            bytes.Repeat([]byte{0x55}, 2*frameBytes),
		"a repeat":        sound[1001:][:4096],
		"added line ends": addReturns(testkit.Chain(t, 0.3, 0, 2, frameBytes)),
	} {
		m, got := run(t, bytes.NewReader(withFrame(sound, frame, fault)), stream.CheckStrict, stream.WithConcurrency(2))
		if m == nil || m.Frame != frame || !bytes.Equal(got, want) {
			t.Errorf("%s gives %d bytes, not %d, and %+v", name, len(got), len(want), m)
		}
	}
}

func TestAFixedPatternIsFound(t *testing.T) {
	for _, pattern := range []string{"\x55", "\x33", "\x0f", "\x00\xff", "abc", "a pattern of 23 bytes.\n"} {
		data := withFrame(good(t, 4*frameBytes), 2, bytes.Repeat([]byte(pattern), 2*frameBytes))
		expect(t, pattern, warning(t, data), stream.CauseRepeat, "fixed pattern")
	}
}

func TestARepeatIsFoundAtAnyOffset(t *testing.T) {
	const stretch, reach = 4096, 16 << 20
	random := rand.New(rand.NewPCG(1, 1))
	for _, bias := range []float64{0.5, 0.3, 0.02} {
		data := testkit.Chain(t, bias, 0, 1, reach+3*frameBytes)
		for try := range 12 {
			distance := stretch + random.IntN(stretch<<try/8)
			if try == 0 {
				distance = reach
			}
			from := random.IntN(2 * frameBytes)
			if try%3 == 1 {
				from = frameBytes - stretch/2 // across the end of a frame
			}
			m := warning(t, slices.Concat(data[:from+distance], data[from:from+stretch], data[len(data)-100:]))
			expect(t, fmt.Sprint("bias ", bias, " from ", from), m, stream.CauseRepeat, fmt.Sprintf("repeat those %d bytes before", distance))
		}
	}
}

func TestLoopsAndDoubledBuffersAreRepeats(t *testing.T) {
	var doubled []byte
	for buffer := range slices.Chunk(good(t, frameBytes), 4096) {
		doubled = slices.Concat(doubled, buffer, buffer)
	}
	for name, data := range map[string][]byte{
		"each 4 KiB twice": doubled,
		"a loop of 5,000":  bytes.Repeat(good(t, 5000), 40),
		"a loop of 1 MB":   bytes.Repeat(good(t, 1e6), 2),
	} {
		for _, opt := range []stream.Option{stream.WithOrder(0), stream.WithOrder(3), stream.WithWidth(8), stream.WithLanes(7), stream.WithFrame(1001)} {
			expect(t, name, warning(t, data, opt), stream.CauseRepeat, "repeat those")
		}
	}
}

func TestASourceThatRepeatsAnEarlierOneIsFound(t *testing.T) {
	for _, c := range []struct {
		size   int
		differ float64
		phrase string
	}{{8, 0, "repeat those"}, {256, 0, "repeat those"}, {32, 0.04, "nearly repeat"}, {256, 0.04, "nearly repeat"}, {200_000, 0.04, "repeat"}, {4096, 0.3, "nearly repeat"}} {
		first, history := testkit.Chain(t, 0.5, 0, 1, c.size), stream.WithHistory(new(stream.History))
		again := slices.Clone(first)
		if c.differ > 0 {
			for i, noise := range testkit.Chain(t, c.differ, 0, 2, c.size) {
				again[i] ^= noise
			}
		}
		if warning(t, first, history) != nil || warning(t, testkit.Chain(t, 0.5, 0, 3, c.size), history) != nil {
			t.Errorf("%+v: unrelated sources are a misfit", c)
		}
		m := warning(t, again, history)
		expect(t, fmt.Sprintf("%+v", c), m, stream.CauseRepeat, c.phrase)
		if m != nil && m.SourcesBack != 2 {
			t.Errorf("%+v: the first copy is %d sources back", c, m.SourcesBack)
		}
	}
}

func addReturns(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")) }

func TestLineEndsAreNamed(t *testing.T) {
	for _, bias := range []float64{0.5, 0.3} {
		data := testkit.Chain(t, bias, 0, 1, 6<<20)
		for _, c := range []struct {
			old, put string
			size     int
			phrase   string
		}{
			{"\n", "\r\n", 8000, "inserted"}, {"\n", "\r\n", 1 << 20, "inserted"},
			{"\r", "", 50_000, "swallowed"}, {"\n", "", 1 << 20, "swallowed"}, {"\r", "\n", 50_000, "line-end"},
			{"\r\n", "\n", 6 << 20, "swallowed"},
		} {
			m := warning(t, bytes.ReplaceAll(data[:c.size], []byte(c.old), []byte(c.put)))
			expect(t, fmt.Sprintf("bias %v, %#v", bias, c), m, stream.CauseLineEnds, c.phrase)
		}
		late := slices.Concat(data[:7*frameBytes], addReturns(data[7*frameBytes:9*frameBytes]))
		expect(t, "late", warning(t, late), stream.CauseLineEnds, "inserted")
		expect(t, "under a model", warning(t, addReturns(data[:frameBytes]), stream.WithWidth(8)), stream.CauseLineEnds, "inserted")
	}
}

func TestSortedInputIsCalledSorted(t *testing.T) {
	for _, size := range []int{300, 100_000} {
		rising := slices.Sorted(slices.Values(good(t, size)))
		falling := slices.Clone(rising)
		slices.Reverse(falling)
		flips := slices.Concat(make([]byte, size), bytes.Repeat([]byte{0xff}, size/2))
		for _, data := range [][]byte{rising, falling, flips} {
			expect(t, "as flips", warning(t, data), stream.CauseSorted, "sorted")
			expect(t, "as bytes", warning(t, data, stream.WithWidth(8)), stream.CauseSorted, "sorted")
		}
	}
}

func TestAdviceIsRightTheFirstTime(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	normal := func(width int, spread float64) []byte {
		return testkit.Samples(width, 200_000, func(int) int { return 1<<(width-1) + int(spread*random.NormFloat64()) })
	}
	dumps := func(cells, count int) []byte {
		biases := make([]float64, cells)
		for i := range biases {
			biases[i] = []float64{0.03, 0.97, 0.97, 0.5}[random.IntN(4)]
		}
		return testkit.Samples(1, cells*count, func(i int) int { return int(random.Float64() + biases[i%cells]) })
	}
	for want, data := range map[extract.Model][]byte{
		{Width: 8, Lanes: 1}:           normal(8, 12),
		{Width: 12, Lanes: 1}:          normal(12, 40),
		{Width: 16, Lanes: 1}:          normal(16, 9),
		{Width: 3, Lanes: 1}:           testkit.Samples(3, 50_000, func(int) int { return 1 + random.IntN(6) }),
		{Width: 1, Order: 1, Lanes: 1}: testkit.Chain(t, 0.3, 0.2, 1, 20_000),
		{Width: 1, Lanes: 2048}:        dumps(2048, 20),
		{Width: 1, Lanes: 5003}:        dumps(5003, 30),
		{Width: 1, Lanes: 65536}:       dumps(65536, 8),
	} {
		if m := warning(t, data); m == nil || m.Try == nil || *m.Try != want {
			t.Errorf("want %+v, got %+v", want, m)
		} else if m := warning(t, data, stream.WithWidth(want.Width), stream.WithOrder(want.Order), stream.WithLanes(want.Lanes)); m != nil {
			t.Errorf("under %+v: %v", want, m)
		}
	}
}

func TestFindingsDependOnNeitherThreadsNorChunks(t *testing.T) {
	sound := good(t, 24*frameBytes)
	for name, data := range map[string][]byte{
		"first frame": testkit.Chain(t, 0.3, 0.05, 1, 2*frameBytes),
		"late frame":  withFrame(sound, 19, testkit.Chain(t, 0.3, 0.1, 1, frameBytes)),
		"faint":       testkit.Chain(t, 0.3, 0.008, 1, len(sound)),
		"repeat":      withFrame(sound, 22, sound[77:][:5000]),
		"line ends":   addReturns(sound),
	} {
		for _, frame := range []stream.Option{stream.WithFrame(stream.DefaultFrame), stream.WithFrame(100_003)} {
			want := warning(t, data, frame)
			for _, c := range [][2]int{{1, 999}, {2, 70_001}, {5, 1 << 20}} {
				got, _ := run(t, testkit.Chunked(bytes.NewReader(data), c[1]), stream.CheckWarn, frame, stream.WithConcurrency(c[0]))
				if want == nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s, threads and chunk %v: got %+v, want %+v", name, c, got, want)
				}
			}
		}
	}
}
