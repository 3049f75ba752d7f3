package stream

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func writer(dst io.Writer, opts ...Option) *Writer { return testkit.Must(NewWriter(dst, opts...)) }

// An outcome is all that a stream says of its input.
type outcome struct {
	out      string
	err      error
	stats    Stats
	misfit   *MisfitError
	coverage Coverage
}

func readOutcome(src io.Reader, opts ...Option) outcome {
	r := open(src, opts...)
	out, err := io.ReadAll(r)
	return outcome{string(out), err, r.Stats(), r.Misfit(), r.Coverage()}
}

// writeOutcome overwrites each chunk once it is written, as a callback's caller would.
func writeOutcome(data []byte, chunk int, opts ...Option) outcome {
	var out strings.Builder
	w, lent := writer(&out, opts...), make([]byte, chunk)
	for part := range slices.Chunk(data, chunk) {
		_, _ = w.Write(lent[:copy(lent, part)]) // Close repeats an error
		clear(lent)
	}
	err := w.Close()
	return outcome{out.String(), err, w.Stats(), w.Misfit(), w.Coverage()}
}

func (got outcome) mustEqual(t *testing.T, want outcome, what ...any) {
	t.Helper()
	sameBytes := got.out == want.out
	got.out, want.out = "", ""
	if !sameBytes || !reflect.DeepEqual(got, want) {
		t.Fatalf("%v: same bytes: %v\n got %+v, %v\nwant %+v, %v", what, sameBytes, got, got.misfit, want, want.misfit)
	}
}

func TestAWriterEqualsAReaderForEveryChunkSize(t *testing.T) {
	data := testkit.Flips(t, 0.3, 500)
	for _, name := range []string{"prime:5", "vonneumann", "cascade"} {
		for _, frame := range []int{800, 1001} {
			want := readOutcome(bytes.NewReader(data), method(name), WithFrame(frame))
			for chunk := 1; chunk <= 260; chunk++ {
				writeOutcome(data, chunk, method(name), WithFrame(frame)).mustEqual(t, want, name, frame, chunk)
			}
		}
	}
}

func TestAWriterGivesTheOraclesBytesForAnyBits(t *testing.T) {
	testkit.SeedRapid(t)
	rapid.Check(t, func(rt *rapid.T) {
		name := rapid.SampledFrom([]string{"prime:5", "prime:67", "vonneumann", "hoeffding", "elias", "peres"}).Draw(rt, "method")
		width, frame := rapid.IntRange(1, 3).Draw(rt, "width"), rapid.IntRange(70, 300).Draw(rt, "frame")
		var out bytes.Buffer
		var all oracle.Flips
		w := writer(&out, method(name), WithWidth(width), WithFrame(frame), WithConcurrency(rapid.IntRange(1, 3).Draw(rt, "threads")))
		for _, n := range rapid.SliceOfN(rapid.IntRange(0, 1500), 0, 6).Draw(rt, "writes") {
			data := testkit.Chain(t, 0.3, 0, uint64(len(all)), kernel.Bytes(n))
			all = append(all, oracle.Unpack(data, n)...)
			if w.WriteBits(bitpack.Bits{Data: data, Len: n}) != nil {
				rt.Fatal("a write failed")
			}
		}
		want := oracle.WholeBytes(oracle.Framed(oracle.Modelled(oracle.ByName(name), width, 0, 1), frame*width)(all))
		if err := w.Close(); err != nil || !bytes.Equal(out.Bytes(), want) {
			rt.Fatalf("%d bytes and %v, want %d", out.Len(), err, len(want))
		}
	})
}

func TestAWriterFindsWhatAReaderFinds(t *testing.T) {
	const frame = 1 << 17
	good := testkit.Flips(t, 0.3, 20*frame/8+77)
	for name, c := range map[string]struct {
		data  []byte
		fails bool
	}{
		"good":        {good, false},
		"bad at once": {testkit.Chain(t, 0.3, 0.3, 2, 3*frame/8), true},
		"bad later":   {slices.Concat(good[:18*frame/8], testkit.Chain(t, 0.3, 0.3, 2, 3*frame/8)), true},
		"bad at last": {slices.Concat(good[:2*frame/8], testkit.Chain(t, 0.3, 0.3, 2, 3000)), true},
		"repeated":    {slices.Concat(good[:50_000], good[:50_000]), true},
		"stuck":       {slices.Concat(good[:frame/8], make([]byte, 3*frame/8)), true},
	} {
		for _, mode := range []CheckMode{CheckWarn, CheckStop, CheckStrict} {
			opts := []Option{WithFrame(frame), WithCheck(mode), WithStuckLimit(2 * frame)}
			want := readOutcome(bytes.NewReader(c.data), opts...)
			if fails := want.misfit != nil || want.err != nil; fails != c.fails {
				t.Fatalf("%s: the Reader gives %v and %v", name, want.misfit, want.err)
			}
			writeOutcome(c.data, 1000, opts...).mustEqual(t, want, name, mode)
			writeOutcome(c.data, len(c.data), append(opts, WithConcurrency(3))...).mustEqual(t, want, name, mode, "threads")
		}
	}
}

func TestAWriterHoldsBackOnlyWhatIsOpen(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1500)
	for mode, determined := range map[CheckMode]int{CheckWarn: 1500, CheckStop: 1000, CheckStrict: 1000} {
		var out bytes.Buffer
		opts := []Option{method("vonneumann"), WithFrame(8000), WithCheck(mode)}
		testkit.Must(writer(&out, opts...).Write(data))
		if want := readAll(t, data[:determined], opts...); !bytes.Equal(out.Bytes(), want) {
			t.Errorf("mode %d: %d bytes before Close, want %d", mode, out.Len(), len(want))
		}
	}
}

// A methodFunc is a plug-in that is its own extractor.
type methodFunc func(dst *bitpack.Writer, flips bitpack.Bits)

func (methodFunc) Name() string                      { return "test.func" }
func (f methodFunc) NewExtractor() extract.Extractor { return f }

func (f methodFunc) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	f(dst, flips)
	return 0
}

func TestAWriterExtractsWholeFramesWhereTheyAre(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1050)
	var inPlace []int
	w := writer(io.Discard, WithFrame(800), WithMethod(methodFunc(func(_ *bitpack.Writer, flips bitpack.Bits) {
		for at := range data {
			if &data[at] == &flips.Data[0] {
				inPlace = append(inPlace, at)
			}
		}
	})))
	testkit.Must(w.Write(data[:350]))
	testkit.Must(w.Write(data[350:]))
	if want := []int{0, 100, 200, 400, 500, 600, 700, 800, 900}; !slices.Equal(inPlace, want) {
		t.Errorf("the frames at %v were not copied, want %v", inPlace, want)
	}
}

func TestAWriterStaysWithinTheCallersMemory(t *testing.T) {
	const size = 2 * DefaultFrame / 8
	data := testkit.AtEnd(testkit.Fenced(t, size), testkit.Flips(t, 0.3, size))
	testkit.EachTier(t, func(t *testing.T) {
		for _, opt := range []Option{method("prime:5"), method("prime:61"), method("vonneumann"), method("elias"), method("cascade"), WithOrder(2), WithLanes(3)} {
			var out bytes.Buffer
			if _, err := writer(&out, opt, WithCheck(CheckWarn)).Write(data); err != nil || !bytes.Equal(out.Bytes(), readAll(t, data, opt)) {
				t.Errorf("%d bytes and %v", out.Len(), err)
			}
		}
	})
}

func TestWriteAllocatesNothing(t *testing.T) {
	data := testkit.Flips(t, 0.3, 600_000)
	for threads := 1; threads <= 2; threads++ {
		w := writer(io.Discard, WithConcurrency(threads))
		write := func() { testkit.Must(w.Write(data)) }
		for range 20 {
			write()
		}
		if allocs := testing.AllocsPerRun(20, write); allocs != 0 {
			t.Errorf("%d threads: %v allocations a Write", threads, allocs)
		}
	}
}

type laidOutBits struct{ *testkit.BitSource }

func (laidOutBits) Layout() (width, lanes int) { return 3, 2 }

func TestCopyingToAWriterKeepsTheLayoutAndTheLastBits(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1000)
	rolls := func() io.Reader {
		return laidOutBits{&testkit.BitSource{Bits: bitpack.Bits{Data: data, Len: 7995}, Step: 333}}
	}
	var out bytes.Buffer
	w, want := writer(&out), readOutcome(rolls())
	if _, err := io.Copy(w, rolls()); err != nil || w.Close() != nil || out.String() != want.out || w.Stats() != want.stats {
		t.Errorf("%v and %+v, want %+v", err, w.Stats(), want.stats)
	}
	w.Reset(io.Discard)
	testkit.Must(w.Write(data))
	if _, err := io.Copy(w, rolls()); err == nil || !strings.Contains(err.Error(), "width 3 and 2 lanes") {
		t.Errorf("samples after flips give %v", err)
	}
}

func TestCopyingToAWriterGoesOnAfterAnErrorOfTheSource(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1000)
	var out bytes.Buffer
	w := writer(&out, method("cascade"))
	if n, err := w.ReadFrom(failAfter(data[:300])); n != 300 || !errors.Is(err, errBroken) {
		t.Fatal(n, err)
	}
	if _, err := w.ReadFrom(bytes.NewReader(data[300:])); err != nil || w.Close() != nil || !bytes.Equal(out.Bytes(), readAll(t, data, method("cascade"))) {
		t.Errorf("%d bytes and %v", out.Len(), err)
	}
}

func TestAWritersErrorsStayUntilReset(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1<<20)
	w := writer(&shortWriter{room: 30_000}, WithConcurrency(2))
	n, err := w.Write(data)
	if _, again := w.Write(nil); n >= len(data) || err != io.ErrShortWrite || again != err || w.Close() != err {
		t.Errorf("a short destination gives %d and %v, then %v", n, err, again)
	}
	var out bytes.Buffer
	w.Reset(&out)
	if w.Stats() != (Stats{}) {
		t.Errorf("Reset leaves %+v", w.Stats())
	}
	testkit.Must(w.Write(data[:999]))
	if first, second := w.Close(), w.Close(); first != nil || second != nil || !bytes.Equal(out.Bytes(), readAll(t, data[:999])) {
		t.Errorf("Close gives %v and %v, and %d bytes", first, second, out.Len())
	}
	if _, err := w.Write(data); err != errClosed {
		t.Errorf("a Write after Close gives %v", err)
	}
	if err := writer(&out).WriteBits(bitpack.Bits{Data: data[:1], Len: 9}); err == nil {
		t.Error("a byte was taken for nine flips")
	}
	if _, err := NewWriter(&out, WithFrame(4)); err == nil {
		t.Error("a frame too short for the method was accepted")
	}
}

func TestHashingIsTheSameByEveryWay(t *testing.T) {
	data := testkit.Flips(t, 0.3, 300_001)
	hash := WithMethod(testkit.Must(extract.SHA256(extract.Hashing{MinEntropy: 0.47, Width: 1})))
	want := readOutcome(bytes.NewReader(data), hash)
	writeOutcome(data, 33, hash).mustEqual(t, want, "short writes")
	writeOutcome(data, 200_000, hash, WithConcurrency(2)).mustEqual(t, want, "long writes")
	readOutcome(bytes.NewReader(data), inParallel(hash)...).mustEqual(t, want, "parallel reads")
	readOutcome(bytes.NewReader(data), hash, WithScarceFlips()).mustEqual(t, want, "scarce flips")
}
