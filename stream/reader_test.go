package stream

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

var errBroken = errors.New("broken")

func method(name string) Option { return WithMethod(testkit.Must(extract.ByName(name))) }

func open(src io.Reader, opts ...Option) *Reader { return testkit.Must(NewReader(src, opts...)) }

func readAll(t *testing.T, data []byte, opts ...Option) []byte {
	t.Helper()
	out, err := io.ReadAll(open(bytes.NewReader(data), opts...))
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func unpack(data []byte) oracle.Flips { return oracle.Unpack(data, 8*len(data)) }

func failAfter(data []byte) io.Reader {
	return io.MultiReader(bytes.NewReader(data), iotest.ErrReader(errBroken))
}

func TestVonNeumannByHand(t *testing.T) {
	for in, want := range map[string]string{"99999999": "aaaa", "55555556": "0001", "5599": "0a", "aa": "", "": ""} {
		if got := hex.EncodeToString(readAll(t, testkit.Must(hex.DecodeString(in)), method("vonneumann"))); got != want {
			t.Errorf("%q gives %q, want %q", in, got, want)
		}
	}
}

func TestOutputIsTheSameForAnyChunking(t *testing.T) {
	data := testkit.Flips(t, 0.3, 700)
	for _, name := range []string{"prime:5", "prime:67", "vonneumann", "hoeffding", "cascade"} {
		want := oracle.WholeBytes(oracle.Framed(oracle.ByName(name), 1001)(unpack(data)))
		for size := 1; size <= 260; size++ {
			r := open(iotest.DataErrReader(testkit.Chunked(bytes.NewReader(data), size)), method(name), WithFrame(1001))
			if got, err := io.ReadAll(testkit.Chunked(r, size%7+1)); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("%s in chunks of %d: %d bytes and %v, want %d", name, size, len(got), err, len(want))
			}
		}
		if err := iotest.TestReader(open(bytes.NewReader(data), method(name), WithFrame(1001)), want); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestEveryLengthAroundTheEndOfADefaultFrame(t *testing.T) {
	data := testkit.Flips(t, 0.3, DefaultFrame/8+32)
	flips := unpack(data)
	for _, name := range []string{"prime:3", "prime:5", "prime:7", "prime:13", "vonneumann"} {
		method, plain := method(name), oracle.ByName(name)
		first := plain(flips[:DefaultFrame])
		t.Run(name, func(t *testing.T) {
			testkit.EachTier(t, func(t *testing.T) {
				for n := DefaultFrame; n < DefaultFrame+40; n++ {
					got, err := testkit.ReadBits(open(&testkit.BitSource{Bits: bitpack.Bits{Data: data, Len: n}, Step: n}, method))
					want := append(first[:len(first):len(first)], plain(flips[DefaultFrame:n])...)
					if err != nil || !bytes.Equal(oracle.Unpack(got.Data, got.Len), want) {
						t.Fatalf("%d flips give %d bits and %v, want %d", n, got.Len, err, len(want))
					}
				}
			})
		})
	}
}

func TestAnErrorFollowsTheOutputBeforeItAndStays(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1000)
	for name, determined := range map[string]int{"vonneumann": 8000, "peres": 6000} {
		want := oracle.WholeBytes(oracle.Framed(oracle.ByName(name), 3000)(unpack(data)[:determined]))
		for _, threads := range []int{1, 3} {
			r := open(failAfter(data), method(name), WithFrame(3000), WithConcurrency(threads))
			got, err := io.ReadAll(r)
			if !errors.Is(err, errBroken) || !bytes.Equal(got, want) {
				t.Errorf("%s: %d bytes and %v, want %d", name, len(got), err, len(want))
			}
			_, again := r.Read(make([]byte, 1))
			if _, last := r.WriteTo(io.Discard); !errors.Is(again, errBroken) || !errors.Is(last, errBroken) {
				t.Errorf("%s: then %v and %v", name, again, last)
			}
		}
	}
}

// A byte is determined once every way to go on gives it, a failing source included.
func TestATrickleYieldsEachByteAsSoonAsItIsDetermined(t *testing.T) {
	data := testkit.Flips(t, 0.3, 200)
	flips := unpack(data)
	for name, determined := range map[string]func(n int) int{
		"vonneumann": func(n int) int { return len(oracle.VonNeumann(flips[:n])) },
		"hoeffding":  func(n int) int { return len(oracle.Hoeffding(flips[:n])) },
		"prime:5": func(n int) int {
			const group = 27 // base-5 digits in 64 bits
			for n -= n % 5; (n/5-oracle.Dropped(flips[:n], 5))%group != 0; n -= 5 {
			}
			return len(oracle.ByName("prime:5")(flips[:n]))
		},
	} {
		for _, threads := range []int{1, 2} {
			src := &testkit.BitSource{Bits: bitpack.FromBytes(data), Step: 1}
			r := open(src, method(name), WithConcurrency(threads), WithCheck(CheckWarn))
			for read := 1; read <= 30; read++ {
				if _, err := r.Read(make([]byte, 1)); err != nil {
					t.Fatal(err)
				}
				if determined(src.Taken-1) >= 8*read {
					t.Fatalf("%s: byte %d waited for flip %d", name, read, src.Taken)
				}
			}
		}
	}
}

type shortWriter struct {
	bytes.Buffer
	room int
}

func (w *shortWriter) Write(p []byte) (int, error) {
	n, _ := w.Buffer.Write(p[:min(len(p), w.room)])
	w.room -= n
	return n, nil
}

func TestWriteToResumesAndLosesNothing(t *testing.T) {
	data := testkit.Flips(t, 0.3, 200_000)
	r, w := open(bytes.NewReader(data)), &shortWriter{room: 1000}
	if _, err := io.CopyN(&w.Buffer, testkit.Chunked(r, 3), 10); err != nil {
		t.Fatal(err)
	}
	if n, err := r.WriteTo(w); n != 1000 || !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a short writer gives %d, %v", n, err)
	}
	if _, err := r.WriteTo(&w.Buffer); err != nil || !bytes.Equal(w.Bytes(), readAll(t, data)) {
		t.Errorf("the rest gives %v, and %d bytes in all", err, w.Len())
	}
}

func TestStats(t *testing.T) {
	data := testkit.Flips(t, 0.3, 5000)
	flips := unpack(data)
	want := Stats{40000, int64(oracle.Heads(flips)), int64(oracle.Dropped(flips, 5)), int64(len(oracle.Framed(oracle.ByName("prime:5"), 1000)(flips)))}
	for _, chunk := range []int{1, 77, 5000} {
		r := open(testkit.Chunked(bytes.NewReader(data), chunk), WithFrame(1000), WithConcurrency(chunk%2+1))
		if _, err := r.WriteTo(io.Discard); err != nil || r.Stats() != want {
			t.Errorf("chunks of %d give %+v and %v, want %+v", chunk, r.Stats(), err, want)
		}
	}
}

func TestResetForgetsEverything(t *testing.T) {
	data := testkit.Flips(t, 0.3, 300_000)
	for _, name := range []string{"prime:5", "hoeffding", "cascade"} {
		for _, threads := range []int{1, 2} {
			opts := []Option{method(name), WithConcurrency(threads)}
			r := open(failAfter(data[1:778]), opts...)
			if _, err := io.ReadAll(r); !errors.Is(err, errBroken) {
				t.Fatal(err)
			}
			for _, size := range []int64{5, 1 << 30} {
				if err := r.Reset(bytes.NewReader(data)); err != nil || r.Stats() != (Stats{}) {
					t.Fatalf("Reset gives %v and leaves %+v", err, r.Stats())
				}
				got, err := io.ReadAll(io.LimitReader(r, size))
				if want := readAll(t, data, opts...); err != nil || !bytes.Equal(got, want[:min(size, int64(len(want)))]) {
					t.Errorf("%s, %d threads: after Reset %d bytes and %v", name, threads, len(got), err)
				}
			}
		}
	}
}

// endless repeats data.
func endless(data []byte) io.Reader {
	at := 0
	return testkit.ReaderFunc(func(p []byte) (int, error) {
		n := copy(p, data[at:])
		at = (at + n) % len(data)
		return n, nil
	})
}

func TestReadAllocatesNothing(t *testing.T) {
	data, buf := testkit.Flips(t, 0.3, 1<<17), make([]byte, 20_000)
	for name, opt := range map[string]Option{
		"prime:5": method("prime:5"), "prime:257": method("prime:257"), "vonneumann": method("vonneumann"), "hoeffding": method("hoeffding"),
		"elias": method("elias"), "peres": method("peres"), "cascade": method("cascade"), "order 2": WithOrder(2), "two threads": WithConcurrency(2),
	} {
		r := open(endless(data), opt)
		read := func() { testkit.Must(io.ReadFull(r, buf)) }
		for range 40 {
			read()
		}
		if allocs := testing.AllocsPerRun(20, read); allocs != 0 {
			t.Errorf("%s: %v allocations a Read", name, allocs)
		}
	}
}

func TestAStuckSourceIsAnError(t *testing.T) {
	good := testkit.Flips(t, 0.3, 1<<16)
	for _, name := range []string{"prime:5", "cascade"} {
		for _, c := range []struct {
			fill byte
			opt  Option
			want int64
		}{{0, WithConcurrency(1), DefaultStuckLimit}, {0xff, WithConcurrency(2), DefaultStuckLimit}, {0, WithStuckLimit(1 << 20), 1 << 20}} {
			got, err := io.ReadAll(open(io.MultiReader(bytes.NewReader(good), endless(bytes.Repeat([]byte{c.fill}, 9999))), method(name), c.opt))
			if stuck, ok := errors.AsType[*StuckError](err); !ok || stuck.Flips != c.want || !bytes.Equal(got, readAll(t, good, method(name))) {
				t.Errorf("%s: %d bytes and %v, want it stuck after %d flips", name, len(got), err, c.want)
			}
		}
	}
	if got := readAll(t, append(make([]byte, DefaultStuckLimit/8+1), good...), WithStuckLimit(0)); len(got) == 0 {
		t.Error("with no limit, nothing came after the zeros")
	}
}

func TestASourceThatNeverAnswersIsAnError(t *testing.T) {
	r := open(testkit.ReaderFunc(func([]byte) (int, error) { return 0, nil }), WithConcurrency(2))
	if _, err := io.ReadAll(r); !errors.Is(err, io.ErrNoProgress) {
		t.Error(err)
	}
}

type laidOut struct {
	io.Reader
	width, lanes int
}

func (s laidOut) Layout() (width, lanes int) { return s.width, s.lanes }

func TestASourceMayStateItsLayout(t *testing.T) {
	data := testkit.Flips(t, 0.3, 3000)
	got, err := io.ReadAll(open(laidOut{bytes.NewReader(data), 3, 2}))
	if err != nil || !bytes.Equal(got, readAll(t, data, WithWidth(3), WithLanes(2))) {
		t.Errorf("%d bytes and %v", len(got), err)
	}
	if _, err := NewReader(laidOut{nil, 3, 1}, WithWidth(2)); err == nil {
		t.Error("a width that cuts the source's samples was accepted")
	}
}

func TestInvalidOptionsAreRefusedAtOnce(t *testing.T) {
	for want, opts := range map[string][]Option{
		"the method is nil":   {WithMethod(nil)},
		"frame 1 ":            {WithFrame(1)},
		"frame 67108865":      {WithFrame(MaxFrame + 1)},
		"concurrency 0":       {WithConcurrency(0)},
		"concurrency 1025":    {WithConcurrency(MaxConcurrency + 1)},
		"negative":            {WithStuckLimit(-1)},
		"width 17":            {WithWidth(17)},
		"order 33":            {WithOrder(33)},
		"the most at width 3": {WithWidth(3), WithOrder(11)},
		"lane count 65537":    {WithLanes(65537)},
		"check mode":          {WithCheck(4)},
		"needs 5":             {WithFrame(4)},
		"needs 401":           {WithFrame(400), WithLanes(100)},
	} {
		if _, err := NewReader(nil, opts...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
