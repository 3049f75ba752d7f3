package main

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

// largeBytes is enough for threads to read a file for themselves.
const largeBytes = 1<<20 + 300_001

func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "capture")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// outputAndReport returns all that a run says of its standard input, but for the time that it took.
func outputAndReport(t *testing.T, stdin io.Reader, words string) (output []byte, report string) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "fairbits", append(strings.Fields(words), "--json")...)
	cmd.Stdin, cmd.Stderr = stdin, &stderr
	output, _ = cmd.Output() // the report has the status
	var fields map[string]any
	if err := json.Unmarshal(stderr.Bytes(), &fields); err != nil {
		t.Fatalf("%v in %s", err, &stderr)
	}
	if delete(fields, "seconds"); fields["error"] != nil {
		delete(fields, "bytes_in") // which runs ahead
	}
	return output, string(testkit.Must(json.Marshal(fields)))
}

func TestALargeFileGivesWhatAPipeGives(t *testing.T) {
	t.Parallel()
	flips, text := testkit.Flips(t, 0.3, largeBytes), bytes.Repeat([]byte("0110 1000\n"), 100)
	for _, c := range []struct {
		words string
		data  []byte
	}{
		{"extract -j 3", flips},
		{"extract -j 1", flips},
		{"extract -j 3 --width 3 --frame 100001", flips},
		{"extract -j 3 -m sha256 --min-entropy 0.4", flips},
		{"draw 1000000000000000000 --recycle --count 0 -j 3", flips},
		{"extract -j 3 --lsb", slices.Concat(bytes.Repeat([]byte{0x18, 0x81}, 5000), flips)}, // whose start reads the same either way
		{"extract -j 3", testkit.Compress(t, "s2", flips)},
		{"extract -j 3 --from packed", slices.Concat(text, flips)},
		{"extract -j 3 --min-entropy 0.4", slices.Concat(flips, make([]byte, 1000))},
		{"extract -j 3 --from packed --stuck-limit 1M", make([]byte, largeBytes)},
	} {
		const header = "that an earlier command has read"
		file := testkit.Must(os.Open(saved(t, append([]byte(header), c.data...))))
		testkit.Must(file.Seek(int64(len(header)), io.SeekStart))
		got, gotReport := outputAndReport(t, file, c.words)
		want, wantReport := outputAndReport(t, bytes.NewReader(c.data), c.words)
		if file.Close() != nil || !bytes.Equal(got, want) || gotReport != wantReport {
			t.Errorf("%s: %d bytes, want %d, or others\n got %s\nwant %s", c.words, len(got), len(want), gotReport, wantReport)
		}
	}
}

// fairBits returns the output of each input in turn, with no gap.
func fairBits(inputs ...[]byte) []byte {
	var all bitpack.Writer
	for _, data := range inputs {
		all.WriteBits(testkit.Must(testkit.ReadBits(testkit.Must(stream.NewReader(bytes.NewReader(data))))))
	}
	return all.Bytes()
}

func TestLargeFilesAreJoinedWithNoGap(t *testing.T) {
	t.Parallel()
	args, parts := []string{"extract", "-q", "-j", "2"}, [][]byte(nil)
	for seed := range uint64(3) {
		parts = append(parts, testkit.Chain(t, 0.3, 0, seed, largeBytes))
		args = append(args, saved(t, parts[seed]))
	}
	if got, err := exec.CommandContext(t.Context(), "fairbits", args...).Output(); err != nil || !bytes.Equal(got, fairBits(parts...)) {
		t.Errorf("%d bytes and %v, want %d, or others", len(got), err, len(fairBits(parts...)))
	}
}

func TestAFileMayShrinkOrGrowWhileItIsRead(t *testing.T) {
	t.Parallel()
	// The output blocks in its pipe long before the threads reach the change.
	const before = 6 << 20
	flips := testkit.Flips(t, 0.3, 8<<20)
	for _, after := range []int{5<<20 + 777, len(flips)} {
		path := saved(t, flips[:before])
		cmd := exec.CommandContext(t.Context(), "fairbits", "extract", "-q", "-j", "2", path)
		stdout, first := testkit.Must(cmd.StdoutPipe()), make([]byte, 1)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		testkit.Must(io.ReadFull(stdout, first))
		file := testkit.Must(os.OpenFile(path, os.O_WRONLY, 0))
		testkit.Must(file.WriteAt(flips[before:], before))
		if file.Truncate(int64(after)) != nil || file.Close() != nil {
			t.Fatal("cannot change the file")
		}
		got := append(first, testkit.Must(io.ReadAll(stdout))...)
		if err := cmd.Wait(); err != nil || !bytes.Equal(got, fairBits(flips[:after])) {
			t.Errorf("from %d bytes to %d: %v, or other output", before, after, err)
		}
	}
}
