package auto_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/replay"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/auto"
	"github.com/fairbits/fairbits/stream/inspect"
)

// piped cannot seek, and gives its bytes in odd pieces.
func piped(data []byte) io.Reader { return testkit.Chunked(bytes.NewReader(data), 4099) }

func byHand(data []byte, reading []source.Option, opts ...stream.Option) []byte {
	return testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(testkit.Must(source.NewReader(bytes.NewReader(data), reading...)), opts...))))
}

func TestAllOfTheInputTakesTheRouteThatItsStartShows(t *testing.T) {
	var table []byte
	for i, roll := range testkit.Uniform(1, 6, 5000) {
		table = fmt.Appendf(table, "%d,%d,%d\n", i%2, roll+1, 7)
	}
	tone := testkit.Pack(16, testkit.Tone(1, 12_000, 30_000, 9000, 77.7, 40))
	cascade := stream.WithMethod(extract.Cascade())
	for name, c := range map[string]struct {
		data []byte
		opts []auto.Option
		want func(data []byte, r inspect.Reading) []byte
	}{
		"a chain beyond its start": {testkit.Chain(t, 0.4, 0.3, 1, 300_000), []auto.Option{auto.WithStart(100_000), auto.WithConcurrency(2)},
			func(data []byte, _ inspect.Reading) []byte { return byHand(data, nil, cascade, stream.WithOrder(1)) }},
		"a column": {table, []auto.Option{auto.WithInput(auto.Input{Column: "2"})},
			func(data []byte, _ inspect.Reading) []byte {
				return byHand(data, []source.Option{source.WithColumn("2")}, cascade)
			}},
		"the low bits of a tone": {tone, []auto.Option{auto.WithInput(auto.Input{Reading: inspect.Reading{Format: "u16be", Shift: 1, LowBits: 15}})},
			func(data []byte, r inspect.Reading) []byte {
				return byHand(data, []source.Option{source.WithFormat("u16be"), source.WithShift(max(r.Shift, 1)), source.WithLowBits(min(r.LowBits, 6))}, cascade)
			}},
	} {
		t.Run(name, func(t *testing.T) {
			fair := testkit.Must(auto.NewReader(piped(c.data), c.opts...))
			got, err := io.ReadAll(fair)
			route := fair.Route()
			if err != nil || route.Guarantee != auto.Exact || len(got) == 0 || !bytes.Equal(got, c.want(c.data, route.Report.Reading)) {
				t.Errorf("%v gives %d other bytes, and %v", route.Flags, len(got), err)
			}
		})
	}
}

func TestWhereNoModelFitsItHashesUnlessThatIsForbidden(t *testing.T) {
	data := testkit.WithCRC(1, 12, 900)
	fair := testkit.Must(auto.NewReader(piped(data)))
	route := fair.Route()
	if route.Guarantee != auto.Computational || !slices.Contains(route.Flags, "sha256") {
		t.Fatalf("the route is %s by %v", route.Guarantee, route.Flags)
	}
	hashing := route.Report.Hashing
	method := testkit.Must(extract.SHA256(extract.Hashing{MinEntropy: hashing.MinEntropy, Width: hashing.Reading.Width}))
	reading := []source.Option{source.WithFormat("packed"), source.WithWidth(hashing.Reading.Width)}
	if hashing.Reading.Format != "" {
		reading[0] = source.WithFormat(hashing.Reading.Format)
	}
	if got, err := io.ReadAll(fair); err != nil || len(got) == 0 || !bytes.Equal(got, byHand(data, reading, stream.WithMethod(method))) {
		t.Errorf("%v gives %d other bytes, and %v", route.Flags, len(got), err)
	}
	_, err := auto.NewReader(piped(data), auto.WithoutHashing())
	if unsound, ok := errors.AsType[*auto.UnsoundError](err); !ok || unsound.Report.Hashing == nil {
		t.Errorf("without hashing it gives %v", err)
	}
}

func TestASourceWithNoNoiseGetsItsVerdict(t *testing.T) {
	_, err := auto.NewReader(piped(testkit.Register(1, 9000, 38, 43)))
	if unsound, ok := errors.AsType[*auto.UnsoundError](err); !ok || !strings.Contains(err.Error(), unsound.Report.Verdict) || !strings.Contains(err.Error(), "XOR") {
		t.Errorf("a scrambler gives %v", err)
	}
}

func TestAFaultAfterTheStartEndsTheOutputBeforeItsFrame(t *testing.T) {
	good := testkit.Flips(t, 0.3, 3*stream.DefaultFrame/8)
	fair := testkit.Must(auto.NewReader(piped(slices.Concat(good, testkit.Chain(t, 0.3, 0.3, 2, 200_000))), auto.WithStart(50_000)))
	got, err := io.ReadAll(fair)
	if !errors.As(err, new(*stream.MisfitError)) || !bytes.Equal(got, byHand(good, nil, stream.WithMethod(extract.Cascade()))) {
		t.Errorf("it gives %d bytes and %v", len(got), err)
	}
}

// A countingReader says how much has been read of it.
type countingReader struct {
	io.Reader
	count int
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += n
	return n, err
}

func TestAStartOfLongRowsIsCutToFitTheMemory(t *testing.T) {
	const rowBytes = 1000
	rolls := testkit.Uniform(1, 6, replay.MaxBytes/rowBytes+2000)
	padding := strings.Repeat("x", rowBytes-3)
	rows := func() io.Reader {
		parts := []io.Reader{strings.NewReader("note,roll\n")}
		for _, roll := range rolls {
			parts = append(parts, strings.NewReader(padding), strings.NewReader(fmt.Sprint(",", roll+1, "\n")))
		}
		return io.MultiReader(parts...)
	}
	src := &countingReader{Reader: rows()}
	fair := testkit.Must(auto.NewReader(src, auto.WithInput(auto.Input{Column: "roll"})))
	if src.count > replay.MaxBytes || fair.Route().Report.Whole {
		t.Errorf("the start took %d bytes", src.count)
	}
	if _, err := fair.WriteTo(io.Discard); err != nil || fair.Stats().FlipsIn != int64(fair.Route().Report.Width*len(rolls)) {
		t.Errorf("%d bits of %d rolls were read, and then %v", fair.Stats().FlipsIn, len(rolls), err)
	}
}

func TestErrors(t *testing.T) {
	data, broken := testkit.Flips(t, 0.3, 100_000), errors.New("the cable is out")
	for want, open := range map[string]func() (*auto.Reader, error){
		"option is nil": func() (*auto.Reader, error) { return auto.NewReader(piped(data), nil) },
		"source is nil": func() (*auto.Reader, error) { return auto.NewReader(nil) },
		"a start of 5":  func() (*auto.Reader, error) { return auto.NewReader(piped(data), auto.WithStart(5)) },
		"concurrency":   func() (*auto.Reader, error) { return auto.NewReader(piped(data), auto.WithConcurrency(0)) },
		"no sample":     func() (*auto.Reader, error) { return auto.NewReader(piped(nil)) },
		"WithInput":     func() (*auto.Reader, error) { return auto.NewReader(testkit.Must(source.NewReader(piped(data)))) },
		broken.Error(): func() (*auto.Reader, error) {
			return auto.NewReader(io.MultiReader(piped(data), iotest.ErrReader(broken)))
		},
	} {
		if _, err := open(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
