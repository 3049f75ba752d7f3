package stream

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

var hashingNames = []string{"sha256", "toeplitz", "toeplitz:modified"}

func hashingSeed(t *testing.T) []byte { return testkit.Chain(t, 0.5, 0, 2, 40_000) }

func hashOf(t *testing.T, name string, h extract.Hashing) *extract.Hash {
	t.Helper()
	switch name {
	case "toeplitz":
		return testkit.Must(extract.Toeplitz(h, bytes.NewReader(hashingSeed(t))))
	case "toeplitz:modified":
		return testkit.Must(extract.ModifiedToeplitz(h, bytes.NewReader(hashingSeed(t))))
	}
	return testkit.Must(extract.SHA256(h))
}

func TestHashingFormatVersion1(t *testing.T) {
	data, pinned := pinnedInput(t), 0
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "testdata", "format-v1-hashing.txt"))))) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var name, digest string
		var h extract.Hashing
		var logEpsilon int
		if _, err := fmt.Sscan(line, &name, &h.MinEntropy, &h.Width, &h.Block, &logEpsilon, &digest); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		pinned++
		if logEpsilon != 0 {
			h.Epsilon = math.Ldexp(1, logEpsilon)
		}
		hash := hashOf(t, name, h)
		testkit.EachTier(t, func(t *testing.T) {
			if got := fmt.Sprintf("%x", sha256.Sum256(readAll(t, data, WithMethod(hash), WithConcurrency(1+pinned%3), WithParallelReads()))); got != digest {
				t.Errorf("%s: got %s", strings.TrimSpace(line), got)
			}
		})
	}
	if pinned == 0 {
		t.Fatal("nothing is pinned")
	}
}

func TestHashingEqualsTheReference(t *testing.T) {
	data, seedFile := testkit.Flips(t, 0.3, 5003), filepath.Join(t.TempDir(), "seed")
	if err := os.WriteFile(seedFile, hashingSeed(t)[:4000], 0o600); err != nil {
		t.Fatal(err)
	}
	const all = `import sys, hashing as h
x, seed, given = h.unpack(sys.stdin.buffer.read()), h.unpack(open(sys.argv[1], "rb").read()), (h.Fraction("3.21"), 7)
for bits in h.sha256(x, *given), h.seeded(h.toeplitz, x, *given, seed), h.seeded(h.modified_toeplitz, x, *given, seed):
    print(h.pack(bits).hex())`
	wanted := strings.Fields(string(python(t, data, "-c", all, seedFile)))
	for i, name := range hashingNames {
		hash := hashOf(t, name, extract.Hashing{MinEntropy: 3.21, Width: 7})
		testkit.EachTier(t, func(t *testing.T) {
			if got := readAll(t, data, WithMethod(hash)); fmt.Sprintf("%x", got) != wanted[i] {
				t.Errorf("%s: %d bytes differ from the reference's %d", name, len(got), len(wanted[i])/2)
			}
		})
	}
}

func TestHashingEqualsTheOracleForAnyChunkingAndThreads(t *testing.T) {
	data := testkit.Flips(t, 0.3, 2000)
	const minEntropy, width = "2.3", 3
	for _, name := range hashingNames {
		bits := oracle.HashingByName(name, minEntropy, width, unpack(hashingSeed(t)))(unpack(data))
		hash := WithMethod(hashOf(t, name, extract.Hashing{MinEntropy: testkit.Must(strconv.ParseFloat(minEntropy, 64)), Width: width}))
		for _, size := range []int{1, 7, 53, 767, 768, 769, 2000} {
			r := open(iotest.DataErrReader(testkit.Chunked(bytes.NewReader(data), size)), hash, WithConcurrency(1+size%3))
			if got, err := io.ReadAll(r); err != nil || len(got) == 0 || !bytes.Equal(got, oracle.WholeBytes(bits)) {
				t.Errorf("%s in chunks of %d: %d bytes and %v, want %d bits", name, size, len(got), err, len(bits))
			}
			if want := (Stats{FlipsIn: 16000, Heads: int64(oracle.Heads(unpack(data))), BitsOut: int64(len(bits))}); r.Stats() != want {
				t.Errorf("%s in chunks of %d counts %+v, want %+v", name, size, r.Stats(), want)
			}
		}
		for way, got := range otherWaysToHash(t, data, hash) {
			if !bytes.Equal(got, oracle.WholeBytes(bits)) {
				t.Errorf("%s %s: %d bytes differ from the oracle's %d bits", name, way, len(got), len(bits))
			}
		}
		if got, want := drawAll(t, testkit.Must(NewDrawer(bytes.NewReader(data), hash)), 52), oracle.Recycled(bits, 52); !slices.Equal(got, want) {
			t.Errorf("%s: %d draws differ from the oracle's %d", name, len(got), len(want))
		}
	}
}

func otherWaysToHash(t *testing.T, data []byte, hash Option) map[string][]byte {
	t.Helper()
	outputs := map[string][]byte{
		"on scarce flips":   readAll(t, data, hash, WithScarceFlips()),
		"on parallel reads": readAll(t, data, hash, WithParallelReads(), WithConcurrency(3)),
	}
	for _, size := range []int{1, 53, 769, len(data)} {
		var out bytes.Buffer
		w := testkit.Must(NewWriter(&out, hash, WithConcurrency(1+size%3)))
		for part := range slices.Chunk(data, size) {
			testkit.Must(w.Write(part))
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		outputs[fmt.Sprint("in writes of ", size)] = out.Bytes()
	}
	return outputs
}

func TestEveryWholeBlockComesBeforeAnError(t *testing.T) {
	data := testkit.Flips(t, 0.3, 3*80+79)
	hash := WithMethod(hashOf(t, "sha256", extract.Hashing{MinEntropy: 0.5}))
	got, err := io.ReadAll(open(failAfter(data), hash))
	if !errors.Is(err, errBroken) || len(got) != 3*32 || !bytes.Equal(got, readAll(t, data, hash, WithStuckLimit(10))) {
		t.Errorf("%d bytes and %v", len(got), err)
	}
}

func TestAHashMustSuitTheWidthOfItsSource(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1000)
	bytesOf := func() io.Reader {
		return testkit.Must(source.NewReader(bytes.NewReader(data), source.WithFormat("u8")))
	}
	for width, want := range map[int]string{1: "set Hashing.Width", 16: "set Hashing.Width", 8: "<nil>"} {
		_, err := NewReader(bytesOf(), WithMethod(hashOf(t, "sha256", extract.Hashing{MinEntropy: 0.9, Width: width})))
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("width %d gives %v, want %s", width, err, want)
		}
	}
}

func TestHashingRefusesOptionsWithNoMeaning(t *testing.T) {
	hash := hashOf(t, "sha256", extract.Hashing{MinEntropy: 0.5})
	type embedding struct{ *extract.Hash }
	for want, opt := range map[string]Option{
		"WithFrame": WithFrame(640), "order": WithOrder(1), "lanes": WithLanes(2), "width 1, not 8": WithWidth(8),
	} {
		for _, method := range []extract.Method{hash, embedding{hash}} {
			if _, err := NewReader(nil, opt, WithMethod(method)); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%T gives %v, want %q in it", method, err, want)
			}
		}
	}
}
