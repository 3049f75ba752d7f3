package stream

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestFormatVersion1OfShufflesAndBigDraws(t *testing.T) {
	data := testkit.Flips(t, 0.3, 20_001)
	pinned := 0
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "testdata", "format-v1-draws.txt"))))) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var kind, name, want string
		n := new(big.Int)
		if _, err := fmt.Sscan(line, &kind, &name, n, &want); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		d := drawer(bytes.NewReader(data))
		if name != "A3" {
			d = drawer(bytes.NewReader(data), method(name))
		}
		next := func() (any, error) { return d.DrawBig(n) }
		if kind == "shuffle" {
			next = func() (any, error) { return shuffled(d, int(n.Int64())) }
		}
		var text []byte
		for v, err := next(); err == nil; v, err = next() {
			text = fmt.Appendln(text, strings.Trim(fmt.Sprint(v), "[]"))
		}
		if got := fmt.Sprintf("%x", sha256.Sum256(text)); got != want {
			t.Errorf("%s: got %s", strings.TrimSpace(line), got)
		}
		pinned++
	}
	if pinned == 0 {
		t.Error("nothing is pinned")
	}
}
