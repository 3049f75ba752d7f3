package stream

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// A pin is a line of testdata/format-v1.txt.
type pin struct {
	line, digest, method string
	width, order, lanes  int
	n                    uint64 // the range of draws, or 0 for bytes
}

func pins(t *testing.T) (all []pin) {
	t.Helper()
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "testdata", "format-v1.txt"))))) {
		p := pin{line: strings.TrimSpace(line)}
		if strings.HasPrefix(line, "#") {
			continue
		}
		if _, err := fmt.Sscan(line, &p.method, &p.width, &p.order, &p.lanes, &p.n, &p.digest); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		all = append(all, p)
	}
	if len(all) == 0 {
		t.Fatal("nothing is pinned")
	}
	return all
}

func lines(draws []uint64) (text []byte) {
	for _, v := range draws {
		text = append(strconv.AppendUint(text, v, 10), '\n')
	}
	return text
}

func (p pin) run(t *testing.T, data []byte) []byte {
	t.Helper()
	var opts []Option
	if p.method != "A3" {
		opts = []Option{method(p.method), WithWidth(p.width), WithOrder(p.order), WithLanes(p.lanes)}
	}
	if p.n == 0 {
		return readAll(t, data, opts...)
	}
	return lines(drawAll(t, testkit.Must(NewDrawer(bytes.NewReader(data), opts...)), p.n))
}

func pinnedInput(t *testing.T) []byte { return testkit.Flips(t, 0.3, 200_001) }

func TestFormatVersion1(t *testing.T) {
	data := pinnedInput(t)
	testkit.EachTier(t, func(t *testing.T) {
		for _, p := range pins(t) {
			if got := fmt.Sprintf("%x", sha256.Sum256(p.run(t, data))); got != p.digest {
				t.Errorf("%s: got %s", p.line, got)
			}
		}
	})
}

// interpreter finds python3 once, as a version manager's stand-in takes longer to start than most runs.
var interpreter = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
})

// python runs the reference, or a program that imports it.
func python(t *testing.T, stdin []byte, args ...string) []byte {
	t.Helper()
	path, err := interpreter()
	if err != nil {
		t.Skip("needs python3")
	}
	cmd := exec.CommandContext(t.Context(), string(path), append([]string{"-B"}, args...)...)
	cmd.Dir = testkit.Shared(t, "reference")
	cmd.Stdin, cmd.Stderr = bytes.NewReader(stdin), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestBytesEqualTheReference(t *testing.T) {
	data := testkit.Flips(t, 0.3, DefaultFrame/8+9000)
	names := []string{"vonneumann", "hoeffding", "elias", "peres", "dijkstra:5", "dijkstra:31"}
	for _, p := range []int{2, 3, 5, 7, 11, 13, 31, 61, 67, 257, 65521} {
		names = append(names, fmt.Sprint("prime:", p))
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			want := python(t, data, "reference.py", name)
			testkit.EachTier(t, func(t *testing.T) {
				if got := readAll(t, data, method(name)); !bytes.Equal(got, want) {
					t.Errorf("%d bytes differ from the reference's %d", len(got), len(want))
				}
			})
		})
	}
}

func TestModelsAndDrawsEqualTheReference(t *testing.T) {
	const modelled = `import sys, reference as r
name, width, order, lanes = sys.argv[1], *map(int, sys.argv[2:])
samples = [r.number(b) for b in r.blocks(r.unpack(sys.stdin.buffer.read()), width)]
sys.stdout.buffer.write(r.stream(samples, r.modelled(r.method(name), width, order, lanes)))`
	data := testkit.Flips(t, 0.3, 9000)
	for _, p := range []pin{
		{method: "prime:5", width: 1, order: 4, lanes: 1}, {method: "peres", width: 3, order: 1, lanes: 5},
		{method: "elias", width: 16, lanes: 1}, {method: "vonneumann", width: 1, lanes: 256},
		{method: "A3", n: 6}, {method: "A3", n: 1000}, {method: "A3", n: 2 * 257},
	} {
		args := []string{"-c", modelled, p.method, fmt.Sprint(p.width), fmt.Sprint(p.order), fmt.Sprint(p.lanes)}
		if p.n > 0 {
			args = []string{"reference.py", "draw", fmt.Sprint(p.n)}
		}
		if got, want := p.run(t, data), python(t, data, args...); len(want) == 0 || !bytes.Equal(got, want) {
			t.Errorf("%+v: %d bytes differ from the reference's %d", p, len(got), len(want))
		}
	}
}

// Formats may thus store samples at any width that holds them.
func TestUnusedHighBitsDoNotChangeTheOutput(t *testing.T) {
	samples := oracle.Samples(unpack(testkit.Flips(t, 0.3, 3000)), 3)
	for _, name := range []string{"prime:5", "dijkstra:3", "vonneumann", "hoeffding", "elias", "peres", "cascade"} {
		at := func(width int) []byte {
			src := bytes.NewReader(oracle.Pack(oracle.FromSamples(samples, width)))
			return testkit.Must(io.ReadAll(open(src, method(name), WithWidth(width), WithOrder(1), WithFrame(5000))))
		}
		if narrow := at(3); len(narrow) == 0 || !bytes.Equal(narrow, at(16)) {
			t.Errorf("%s differs between widths 3 and 16", name)
		}
	}
}
