package extract

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestBadSeedsAreRefused(t *testing.T) {
	const need = (8192 + 3968) / 8
	good := uniformBytes(need, 1)
	changed := func(change func(i int, b byte) byte) []byte {
		seed := slices.Clone(good)
		for i := range seed {
			seed[i] = change(i, seed[i])
		}
		return seed
	}
	for name, c := range map[string]struct {
		seed []byte
		want string
	}{
		"empty":          {nil, "0 of the 1520"},
		"one byte short": {good[1:], "1519 of the 1520"},
		"hex":            {[]byte(hex.EncodeToString(good)), "text"},
		"short hex":      {[]byte(hex.EncodeToString(good[:32]) + "\r\n"), "text"},
		"base64":         {[]byte(base64.StdEncoding.EncodeToString(good)), "text"},
		"UTF-16":         {changed(func(i int, b byte) byte { return byte(i%2) * ('a' + b%26) }), "not random"},
		"zeros":          {make([]byte, need), "not random"},
		"a bit a byte":   {oracle.Unpack(good, need), "not random"},
		"seven bits":     {changed(func(_ int, b byte) byte { return b >> 1 }), "not random"},
		"a counter":      {changed(func(i int, _ byte) byte { return byte(i) }), "not random"},
		"biased":         {testkit.Flips(t, 0.45, need), "not random"},
		"correlated":     {testkit.Chain(t, 0.5, 0.1, 1, need), "not random"},
		"a wandering":    {changed(func(i int, b byte) byte { return byte(i) + b%32 }), "not random"},
		"copies":         {slices.Concat(good[:1001], good), "twice"},
		"padded":         {slices.Concat(good[:need-32], make([]byte, 32)), "twice"},
	} {
		_, err := Toeplitz(Hashing{MinEntropy: 0.5}, bytes.NewReader(c.seed))
		if e, ok := errors.AsType[*SeedError](err); !ok || e.Bytes != need || !strings.Contains(e.Fault, c.want) {
			t.Errorf("%s gives %v, want %q", name, err, c.want)
		}
	}
	if _, err := Toeplitz(Hashing{MinEntropy: 0.5}, nil); !errors.As(err, new(*SeedError)) {
		t.Errorf("no seed gives %v", err)
	}
	if _, err := Toeplitz(Hashing{MinEntropy: 0.5}, iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed read gives %v", err)
	}
}

func TestUniformSeedsPassAndNoMoreIsRead(t *testing.T) {
	src := bytes.NewReader(uniformBytes(1<<20, 1))
	for size := 1; size < 1400; size++ {
		before := src.Len()
		if _, err := readSeed(src, 8*size-size%8); err != nil || before-src.Len() != size {
			t.Fatalf("%d bytes: read %d, with %v", size, before-src.Len(), err)
		}
	}
}
