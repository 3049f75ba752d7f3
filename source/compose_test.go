package source_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

func rollReader(rolls []int) *source.Reader {
	return testkit.Must(source.NewReader(testkit.Chunked(strings.NewReader(each(rolls, "%[1]d\n")), 9), flags("--from ints --width 3")...))
}

func TestCompositesKeepTheLayoutAndTheLastBits(t *testing.T) {
	rolls := uniform(1001, 1, 6)
	fair := func(src io.Reader) []byte {
		return testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(src, stream.WithMethod(extract.Cascade())))))
	}
	var copied bytes.Buffer
	for name, compose := range map[string]func() *source.Composite{
		"Join": func() *source.Composite {
			return testkit.Must(source.Join(rollReader(rolls[:3]), rollReader(nil), rollReader(rolls[3:502]), rollReader(rolls[502:])))
		},
		"Limit":    func() *source.Composite { return source.Limit(rollReader(slices.Concat(rolls, rolls)), 1001) },
		"no limit": func() *source.Composite { return source.Limit(rollReader(rolls), math.MaxInt64) },
		"Tee": func() *source.Composite {
			copied.Reset()
			return source.Tee(rollReader(rolls), &copied)
		},
	} {
		if bits, err := testkit.ReadBits(compose()); err != nil || !bytes.Equal(oracle.Unpack(bits.Data, bits.Len), oracle.FromSamples(rolls, 3)) {
			t.Errorf("%s gives %d bits and %v", name, bits.Len, err)
		}
		if err := iotest.TestReader(compose(), packedAt(rolls[:1000], 3)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if !bytes.Equal(fair(compose()), fair(rollReader(rolls))) {
			t.Errorf("%s changes the output", name)
		}
	}
	if !bytes.Equal(copied.Bytes(), packedAt(rolls[:1000], 3)) {
		t.Errorf("Tee wrote %d bytes", copied.Len())
	}
}

func TestJoinKeepsTheLanesInStep(t *testing.T) {
	stereo := func(size int) io.Reader { return laidOut{bytes.NewReader(make([]byte, size)), 8, 2} }
	if _, err := source.Join(stereo(2), rollReader(nil)); err == nil || !strings.Contains(err.Error(), "source 2") {
		t.Errorf("two layouts give %v", err)
	}
	joined := testkit.Must(source.Join(stereo(4), stereo(3), stereo(2)))
	if _, lanes := joined.Layout(); lanes != 2 {
		t.Errorf("%d lanes", lanes)
	}
	if got, err := io.ReadAll(joined); len(got) != 7 || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("half a round gives %d bytes and %v", len(got), err)
	}
}

func TestCompositesPassOnErrors(t *testing.T) {
	broken := errors.New("broken")
	closed, w := io.Pipe()
	closed.CloseWithError(broken)
	for name, src := range map[string]io.Reader{
		"Join":  testkit.Must(source.Join(iotest.ErrReader(broken), strings.NewReader("more"))),
		"Limit": source.Limit(iotest.ErrReader(broken), 8),
		"Tee":   source.Tee(strings.NewReader("flips"), w),
	} {
		if got, err := io.ReadAll(src); len(got) > 0 || err != broken {
			t.Errorf("%s gives %q and %v", name, got, err)
		}
	}
}

func TestPlainReadOfSamplesIsAWarning(t *testing.T) {
	tested := func(src io.Reader) io.Reader {
		return testkit.Must(source.NewHealthReader(src, source.Health{MinEntropy: 0.1}))
	}
	rolls, flips := uniform(400, 1, 6), coinFlips(t, 0.5, 400)
	for name, c := range map[string]struct {
		form
		wrap func(io.Reader) io.Reader
		want int
	}{
		"bufio":        {plain(each(rolls, "%[1]d\n")), func(r io.Reader) io.Reader { return bufio.NewReaderSize(r, 16) }, 1},
		"lanes":        {plain(npy(flips, "|b1", "100, 4")), func(r io.Reader) io.Reader { return io.MultiReader(r) }, 1},
		"further out":  {plain(each(rolls, "%[1]d\n")), func(r io.Reader) io.Reader { return io.LimitReader(source.Tee(tested(r), io.Discard), 99) }, 1},
		"flips":        {plain(each(flips, "%[1]d\n")), func(r io.Reader) io.Reader { return bufio.NewReader(r) }, 0},
		"the safe way": {plain(each(rolls, "%[1]d\n")), func(r io.Reader) io.Reader { return source.Limit(tested(r), 300) }, 0},
	} {
		capture := testkit.Must(source.NewReader(strings.NewReader(c.data)))
		testkit.Must(io.ReadAll(testkit.Must(stream.NewReader(c.wrap(capture)))))
		if got := capture.Warnings(); len(got) != c.want || c.want > 0 && !strings.Contains(got[0], "plain Read") {
			t.Errorf("%s: %q", name, got)
		}
	}
}
