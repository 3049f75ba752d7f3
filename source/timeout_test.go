package source_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// timingOut gives a timeout after each so many bytes.
func timingOut(data []byte, step int) io.Reader {
	src, left := bytes.NewReader(data), step
	return testkit.ReaderFunc(func(p []byte) (int, error) {
		if left == 0 {
			left = step
			return 0, os.ErrDeadlineExceeded
		}
		n, err := src.Read(p[:min(len(p), left)])
		left -= n
		return n, err
	})
}

// extractAll resumes for as long as it may, up to a bound, and returns the output and the last error.
func extractAll(src io.Reader) (out string, resumed int, err error) {
	const most = 100_000
	var all strings.Builder
	r := testkit.Must(stream.NewReader(src, stream.WithFrame(999)))
	for ; resumed < most; resumed++ {
		if _, err = r.WriteTo(&all); err == nil || r.Resume() != nil {
			break
		}
	}
	return all.String(), resumed, err
}

func readerOf(line string) func(io.Reader) io.Reader {
	return func(src io.Reader) io.Reader { return testkit.Must(source.NewReader(src, flags(line)...)) }
}

func TestTimeoutsPassThroughWithNothingLost(t *testing.T) {
	flips := testkit.Flips(t, 0.4, 6000)
	readings := uniform(3000, 0, 4000)
	health := func(src io.Reader) io.Reader {
		return testkit.Must(source.NewHealthReader(src, source.Health{MinEntropy: 0.5}))
	}
	for name, c := range map[string]struct {
		data []byte
		wrap func(io.Reader) io.Reader
	}{
		"Limit":   {flips, func(src io.Reader) io.Reader { return source.Limit(src, 40_003) }},
		"Tee":     {flips, func(src io.Reader) io.Reader { return source.Tee(src, io.Discard) }},
		"Join":    {flips, func(src io.Reader) io.Reader { return testkit.Must(source.Join(bytes.NewReader(flips), src)) }},
		"health":  {flips, health},
		"packed":  {flips, readerOf("--from packed --lsb")},
		"cut":     {flips, readerOf("--from packed --width 12 --low-bits 5")},
		"samples": {littleEndian(readings, 2), readerOf("--from u16le")},
		"rolls":   {littleEndian(append([]int{1, 1, 1, 1, 1}, uniform(3000, 1, 6)...), 1), readerOf("--from u8")},
		"a sound": {wav{bits: 16, channels: 2}.encode(readings), func(src io.Reader) io.Reader { return readerOf("--from wav")(afterHeader(src)) }},
		"text":    {[]byte(each(readings, "%[1]d\n")), readerOf("--from ints --width 12")},
		"all in a row": {littleEndian(readings, 2), func(src io.Reader) io.Reader {
			return source.Limit(health(readerOf("--from u16le --low-bits 3")(src)), 2999)
		}},
	} {
		want, _, _ := extractAll(c.wrap(bytes.NewReader(c.data)))
		for _, step := range []int{5, 777} {
			if got, resumed, err := extractAll(c.wrap(timingOut(c.data, step))); got != want || want == "" || resumed == 0 || err != nil {
				t.Errorf("%s, every %d bytes: %d bytes of %d, after %d timeouts and %v", name, step, len(got), len(want), resumed, err)
			}
		}
	}
}

// afterHeader waits out the timeouts within the first bytes.
func afterHeader(src io.Reader) io.Reader {
	var header bytes.Buffer
	for header.Len() < 100 {
		_, _ = io.CopyN(&header, src, 1)
	}
	return io.MultiReader(&header, src)
}

type shortWriter struct{ err error }

func (w shortWriter) Write(p []byte) (int, error) { return len(p) / 2, w.err }

func TestResumeReturnsAnErrorThatIsFinal(t *testing.T) {
	flips, broken := testkit.Flips(t, 0.4, 200_000), errors.New("broken")
	breaking := func() io.Reader { return io.MultiReader(bytes.NewReader(flips), iotest.ErrReader(broken)) }
	zipped := testkit.Compress(t, "gzip", flips)
	hidden := func(src io.Reader) io.Reader { return struct{ io.Reader }{src} }
	for name, c := range map[string]struct {
		src  io.Reader
		want any
	}{
		"a Reader":              {readerOf("")(breaking()), broken},
		"Limit":                 {source.Limit(breaking(), 1<<30), broken},
		"a decompressor":        {readerOf("")(timingOut(zipped, 100_000)), os.ErrDeadlineExceeded},
		"one beneath Limit":     {source.Limit(readerOf("")(timingOut(zipped, 100_000)), 1<<30), os.ErrDeadlineExceeded},
		"a short write":         {source.Tee(bytes.NewReader(flips), shortWriter{}), io.ErrShortWrite},
		"a write that is late":  {source.Tee(bytes.NewReader(flips), shortWriter{os.ErrDeadlineExceeded}), os.ErrDeadlineExceeded},
		"a closed file":         {iotest.ErrReader(os.ErrClosed), os.ErrClosed},
		"bad text, hidden":      {hidden(readerOf("--from bits")(strings.NewReader("0110\n2"))), new(*source.InputError)},
		"a dead source, hidden": {hidden(testkit.Must(source.NewHealthReader(bytes.NewReader(make([]byte, 999)), source.Health{MinEntropy: 1}))), new(*source.HealthError)},
	} {
		_, resumed, err := extractAll(c.src)
		want, isError := c.want.(error)
		if resumed > 0 || isError && err != want || !isError && !errors.As(err, c.want) {
			t.Errorf("%s gives %v, after it was resumed %d times", name, err, resumed)
		}
	}
}
