package bitpack_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestWriterAndBitsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var w, copied bitpack.Writer
	for range 5000 {
		v, n, at := random.Uint64(), random.IntN(65), w.Bits().Len
		w.WriteUint(v, n)
		if got := w.Bits().Uint(at, n); got != v&(1<<n-1) {
			t.Fatalf("wrote %d bits of %#x, read %#x", n, v, got)
		}
	}
	copied.WriteUint(5, 3)
	copied.WriteBits(w.Bits())
	want := append(oracle.Flips{1, 0, 1}, oracle.Unpack(w.Bits().Data, w.Bits().Len)...)
	if !bytes.Equal(copied.Bytes(), oracle.WholeBytes(want)) || copied.Bits().Ones() != oracle.Heads(want) {
		t.Error("WriteBits changed the bits")
	}
}

func TestWriteUniformIsExact(t *testing.T) {
	for size := 4; size <= 300; size++ {
		die := testkit.Experiment{Faces: size, Length: 1, Class: func([]int) string { return "fair" }}
		err := die.Exact(2, func(face []int) []byte {
			var w bitpack.Writer
			w.WriteUniform(uint64(face[0]), uint64(size))
			return oracle.Unpack(w.Bits().Data, w.Bits().Len)
		})
		if err != nil {
			t.Errorf("size %d: %v", size, err)
		}
	}
	var w bitpack.Writer
	if w.WriteUniform(1, math.MaxUint64); w.Bits().Len != 63 || w.Bits().Uint(0, 63) != 1 {
		t.Errorf("the largest size gives %v", w.Bits())
	}
}

func TestMisusePanics(t *testing.T) {
	for name, misuse := range map[string]func(*bitpack.Writer){
		"value at size": func(w *bitpack.Writer) { w.WriteUniform(5, 5) },
		"65 bits":       func(w *bitpack.Writer) { w.WriteUint(0, 65) },
		"past the end":  func(w *bitpack.Writer) { w.WriteUint(0, 3); w.Bits().Uint(1, 3) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misuse(new(bitpack.Writer))
		})
	}
}

func TestFillAtAnyPosition(t *testing.T) {
	data := testkit.Flips(t, 0.5, 300)
	for step := 1; step < 80; step++ {
		for n, src := range map[int]io.Reader{
			2400: iotest.DataErrReader(testkit.Chunked(bytes.NewReader(data), step)),
			2397: &testkit.BitSource{Bits: bitpack.Bits{Data: data, Len: 2397}, Step: step},
		} {
			r, buf, at := bitpack.NewReader(src), make([]byte, 400), 0
			for err := error(nil); err != io.EOF; {
				var got int
				got, err = r.Fill(buf, at, at+1+(at+step)%100)
				at += got
			}
			if !bytes.Equal(oracle.Unpack(buf, at), oracle.Unpack(data, n)) {
				t.Fatalf("steps of %d from a %T: got %d bits, or wrong ones", step, src, at)
			}
		}
	}
}

func TestFillErrorsStay(t *testing.T) {
	broken := errors.New("broken")
	for want, src := range map[error]testkit.ReaderFunc{
		broken:           func([]byte) (int, error) { return 0, broken },
		io.ErrNoProgress: func([]byte) (int, error) { return 0, nil },
	} {
		r := bitpack.NewReader(src)
		for range 2 {
			if n, err := r.Fill(make([]byte, 1), 0, 8); n != 0 || !errors.Is(err, want) {
				t.Errorf("got %d, %v; want %v", n, err, want)
			}
		}
	}
	liar := testkit.ReaderFunc(func(p []byte) (int, error) { return len(p) + 1, nil })
	if n, err := bitpack.NewReader(liar).Fill(make([]byte, 1), 0, 8); n != 0 || err == nil {
		t.Errorf("an impossible count gives %d, %v", n, err)
	}
}
