package stream

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

func recovered(call func()) (value any) {
	defer func() { value = recover() }()
	call()
	return nil
}

// faultyAt returns a method that gives each frame's first byte, and panics on a frame that starts as mark does.
func faultyAt(mark []byte) Option {
	return WithMethod(methodFunc(func(dst *bitpack.Writer, flips bitpack.Bits) {
		dst.WriteUint(flips.Uint(0, 8), 8)
		if bytes.HasPrefix(flips.Data, mark[:16]) {
			panic(errBroken)
		}
	}))
}

type faultyFile struct {
	*bytes.Reader
	from int64
}

func (f faultyFile) ReadAt(p []byte, at int64) (int, error) {
	if at >= f.from {
		panic(errBroken)
	}
	return f.Reader.ReadAt(p, at)
}

func TestAPanicReachesTheCallerAfterTheOutputBeforeIt(t *testing.T) {
	const good = 12 * DefaultFrame / 8
	data := testkit.Flips(t, 0.3, 2*good)
	never, panics := faultyAt(make([]byte, 16)), testkit.ReaderFunc(func([]byte) (int, error) { panic(errBroken) })
	want := readAll(t, data[:good], never)
	for _, threads := range []Option{WithConcurrency(1), WithConcurrency(4)} {
		for name, r := range map[string]*Reader{
			"the method": open(bytes.NewReader(data), faultyAt(data[good:]), threads),
			"the source": open(io.MultiReader(bytes.NewReader(data[:good]), panics), never, threads),
			"ReadAt":     open(faultyFile{bytes.NewReader(data), good}, never, WithConcurrency(4), WithParallelReads()),
		} {
			var out bytes.Buffer
			if value := recovered(func() { _, _ = r.WriteTo(&out) }); value != errBroken || !bytes.Equal(out.Bytes(), want) {
				t.Errorf("%s: %v after %x, want %x", name, value, &out, want)
			}
			if _, err := r.Read(make([]byte, 1)); err != pipeline.ErrPanicked || r.Resume() != pipeline.ErrPanicked {
				t.Errorf("%s: the next Read gives %v", name, err)
			}
			if err := r.Reset(bytes.NewReader(data[:good])); err != nil || !bytes.Equal(testkit.Must(io.ReadAll(r)), want) {
				t.Errorf("%s: Reset gives %v, or other bytes", name, err)
			}
		}
		var out bytes.Buffer
		w := writer(&out, faultyAt(data[good:]), threads)
		if value := recovered(func() { _, _ = w.Write(data) }); value != errBroken || w.Close() != pipeline.ErrPanicked || !bytes.Equal(out.Bytes(), want) {
			t.Errorf("a Writer: %v after %x, want %x", value, &out, want)
		}
	}
}

func TestASourceThatEndsAWorkerIsAnError(t *testing.T) {
	exits := testkit.ReaderFunc(func([]byte) (int, error) { runtime.Goexit(); return 0, nil })
	r := open(io.MultiReader(bytes.NewReader(testkit.Flips(t, 0.3, 1<<18)), exits), WithConcurrency(2))
	if _, err := io.ReadAll(r); err != pipeline.ErrPanicked {
		t.Error(err)
	}
}

func culprit([]byte) (int, error) { panic(errBroken) }

func TestAnUnrecoveredPanicShowsWhereItBegan(t *testing.T) {
	const inChild = "FAIRBITS_TEST_PANIC"
	if os.Getenv(inChild) != "" {
		_, _ = io.ReadAll(open(io.MultiReader(bytes.NewReader(make([]byte, 1<<18)), testkit.ReaderFunc(culprit)), WithConcurrency(2)))
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), inChild+"=1")
	out, err := child.CombinedOutput()
	if child.ProcessState == nil {
		t.Skip("cannot run the test binary:", err)
	}
	if !strings.Contains(string(out), "stream.culprit") || !strings.Contains(string(out), "panic: broken") {
		t.Errorf("%v:\n%s", err, out)
	}
}
