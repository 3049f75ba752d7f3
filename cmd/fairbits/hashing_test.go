//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// A folder holds the files of one test, and runs its lines of shell.
type folder struct {
	t   *testing.T
	dir string
}

func folderOf(t *testing.T, files map[string][]byte) folder {
	t.Helper()
	f := folder{t, t.TempDir()}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(f.dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return f
}

// run returns what a line writes, which must end with the status.
func (f folder) run(status int, line string) (stdout, stderr string) {
	f.t.Helper()
	var out, messages strings.Builder
	p := program(f.t, "bash", "-c", line)
	p.Dir, p.Stdout, p.Stderr = f.dir, &out, &messages
	if got := statusOf(p.Run()); got != status {
		f.t.Fatalf("%s\nends with status %d, want %d:\n%s", line, got, status, &messages)
	}
	return out.String(), messages.String()
}

// find returns the groups of a pattern that text must have.
func (f folder) find(pattern, text string) []string {
	f.t.Helper()
	groups := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if groups == nil {
		f.t.Fatalf("no %s in:\n%s", pattern, text)
	}
	return groups[1:]
}

func allFlips(data []byte) oracle.Flips { return oracle.Unpack(data, 8*len(data)) }

// stereo returns a WAV whose left channel is noise, and its samples.
func stereo(right func(left uint16) uint16) ([]byte, oracle.Flips) {
	random := rand.New(rand.NewPCG(1, 2))
	var data, packed []byte
	for range 20_000 {
		left := uint16(int16(300 * random.NormFloat64()))
		for _, sample := range []uint16{left, right(left)} {
			data, packed = binary.LittleEndian.AppendUint16(data, sample), binary.BigEndian.AppendUint16(packed, sample)
		}
	}
	size := func(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }
	format := testkit.Must(hex.DecodeString("10000000" + "01000200" + "401f0000" + "007d0000" + "04001000"))
	return slices.Concat([]byte("RIFF"), size(36+len(data)), []byte("WAVEfmt "), format, []byte("data"), size(len(data)), data), allFlips(packed)
}

// shots returns lines of qubits with biases of their own, and their flips.
func shots() (text []byte, flips oracle.Flips) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		for qubit := range 27 {
			flip := byte(0)
			if random.IntN(40) < qubit+5 {
				flip = 1
			}
			text, flips = append(text, '0'+flip), append(flips, flip)
		}
		text = append(text, '\n')
	}
	return text, flips
}

func TestTheCommandFromAssessRunsWithNoWarning(t *testing.T) {
	t.Parallel()
	check := func(name, flags string, width int, capture []byte, samples oracle.Flips) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := folderOf(t, map[string][]byte{"capture": capture})
			report, _ := f.run(0, "fairbits assess capture --samples 3k "+flags)
			command := f.find(fmt.Sprintf(`(fairbits extract -m sha256 --min-entropy (\S+) --width %d .*)`, width), report)
			if _, messages := f.run(0, command[0]); strings.Contains(messages, "warning") {
				t.Errorf("%s says:\n%s", command[0], messages)
			}
			if contents(f.dir, "fair.bin") != string(oracle.WholeBytes(oracle.HashingByName("sha256", command[1], width, nil)(samples))) {
				t.Errorf("%s differs from the oracle", command[0])
			}
		})
	}
	chain := testkit.Chain(t, 0.4, 0.3, 1, 60_060) // ends inside a sample at some widths
	for width := 1; width <= 16; width++ {
		check(fmt.Sprint("width ", width), fmt.Sprint("--width ", width), width, chain, allFlips(chain))
	}
	for name, right := range map[string]func(uint16) uint16{
		"equal channels": func(left uint16) uint16 { return left }, "a silent channel": func(uint16) uint16 { return 0 },
	} {
		capture, samples := stereo(right)
		check(name, "", 16, capture, samples)
	}
	capture, samples := shots()
	check("qubits", "", 1, capture, samples)
}

func hashingFolder(t *testing.T) (f folder, flips, seed []byte) {
	t.Helper()
	flips, seed = testkit.Flips(t, 0.3, 9000), testkit.Chain(t, 0.5, 0, 2, 9000)
	return folderOf(t, map[string][]byte{
		"flips": flips, "good": seed, "narrow": seed[:2000], "text": []byte(hex.EncodeToString(seed)), "zeros": make([]byte, 9000),
		"copy": flips, "empty": nil,
	}), flips, seed
}

func TestEachRefusedSeedIsMendedByItsHint(t *testing.T) {
	t.Parallel()
	for flags, cause := range map[string]string{
		"":                                  "the seed is missing",
		"--from u8":                         "the seed is missing",
		"-m toeplitz:modified --block 64Ki": "the seed is missing",
		"--seed-file none":                  `"none" does not exist`,
		"--seed-file empty":                 "it has 0 of the",
		"--seed-file narrow --from u8":      "it has 2000 of the 8688",
		"--seed-file text":                  "is text",
		"--seed-file zeros":                 "plainly not random",
		"--seed-file copy":                  "plainly not random",
		"--seed-file ./flips":               "is also the input",
		"--seed-file <(head -c 9 good)":     "it has 9 of the",
	} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			f, _, _ := hashingFolder(t)
			line := "fairbits extract flips -o out --min-entropy 0.5 -m toeplitz " + flags
			_, messages := f.run(2, line)
			f.find(cause, messages)
			hint := f.find(`hint: make one with: (.*); then give (.*)`, messages)
			f.run(0, "! ls out* && "+hint[0]+" && "+line+" "+hint[1])
		})
	}
}

func TestFlagsWithNoMeaningAreRefusedAndTheHintMendsThat(t *testing.T) {
	t.Parallel()
	const models = "--order=1 --lanes=2 --frame=1k --stuck-limit=5"
	const toeplitz = " --seed-file=good --block=2k --epsilon=2^-40"
	f, _, _ := hashingFolder(t)
	for method, idle := range map[string]string{"sha256": models + toeplitz, "toeplitz --seed-file good": models, "cascade": toeplitz} {
		flags := strings.Fields(idle)
		line := func() string {
			return "fairbits extract flips --min-entropy 0.5 -m " + method + " " + strings.Join(flags, " ")
		}
		for range len(flags) {
			_, messages := f.run(2, line())
			named := f.find(`has no meaning for .*\n.*hint: leave out (--[a-z-]+)`, messages)[0]
			flags = slices.DeleteFunc(flags, func(flag string) bool { return strings.HasPrefix(flag, named) })
		}
		f.run(0, line())
	}
}

func TestOtherRefusalsOfHashingAreMendedByTheirHints(t *testing.T) {
	t.Parallel()
	f, _, _ := hashingFolder(t)
	const toeplitz = "-m toeplitz --seed-file good --min-entropy 0.5 "
	for _, c := range []struct {
		status                int
		refused, says, mended string
	}{
		{2, "-m sha256 flips", "add --min-entropy H; fairbits assess", "-m sha256 flips --min-entropy $(fairbits assess flips --samples 3k | awk '/^min-entropy/ {print $2}')"},
		{2, "-m sha256 --min-entropy 4 flips", "at most 1, .*\n.*state the samples' --width", "-m sha256 --min-entropy 4 flips --width 8"},
		{2, "-m sha256 --min-entropy 4 --width 3 flips", "at most 3, .*\n.*lower --min-entropy", "-m sha256 --min-entropy 1.5 --width 3 flips"},
		{2, toeplitz + "flips --block 257", "too small to give anything.*at least 258\n.*leave out --block", toeplitz + "flips"},
		{2, toeplitz + "flips --block 200", "at least 258", toeplitz + "flips --block 258"},
		{3, toeplitz + "flips ./flips", "is the same file.*\n.*name it only once", toeplitz + "flips"},
		{2, toeplitz + "flips -o good --force", "write to another file", toeplitz + "flips -o other"},
		{2, "-m toeplitz:plain flips", "to hash instead, give -m sha256", "-m sha256 --min-entropy 0.5 flips"},
		{1, toeplitz + "<(head -c 1000 flips)", "block of 8,192 flips.*a lower --block", toeplitz + "<(head -c 1000 flips) --block 4k"},
		{1, "-m sha256 --min-entropy 0.5 <(head -c 79 flips)", "give more input: each whole block of 640 flips", "-m sha256 --min-entropy 0.5 <(head -c 80 flips)"},
	} {
		_, messages := f.run(c.status, "fairbits extract "+c.refused)
		f.find(c.says, messages)
		f.run(0, "fairbits extract "+c.mended)
	}
	_, messages := f.run(2, "fairbits extract flips -m toeplitz --min-entropy 0.00001")
	f.find("so low.*\n.*try -m sha256", messages)
	f.run(0, "fairbits simulate -n 4M | fairbits extract -m sha256 --min-entropy 0.00001")
}

func TestHashingRunsTheHealthTestsAndNoCheck(t *testing.T) {
	t.Parallel()
	f, _, _ := hashingFolder(t)
	f.run(0, "fairbits simulate --bias 0.5 --correlation 0.3 -n 20k -o chain; cat flips zeros > breaks")
	_, messages := f.run(0, "fairbits extract -q chain")
	f.find("warning", messages)
	for _, method := range []string{"sha256", "toeplitz --seed-file good"} {
		line := "fairbits extract -q --min-entropy 0.5 -m " + method
		if _, messages := f.run(0, line+" chain"); messages != "" {
			t.Errorf("%s says %s", method, messages)
		}
		before, _ := f.run(0, line+" flips")
		out, messages := f.run(3, line+" --from packed breaks")
		if f.find("repetition count", messages); out == "" || !strings.HasPrefix(before, out) {
			t.Errorf("%s gives %d bytes, where the healthy part gives %d", method, len(out), len(before))
		}
	}
}

func TestEachFileStartsABlockOfItsOwnWidth(t *testing.T) {
	t.Parallel()
	f, flips, seed := hashingFolder(t)
	rolls := thrown(1, fairDie, 9000)
	var faces []int
	for _, roll := range rolls {
		faces = append(faces, int(roll[0]-'0'))
	}
	if err := os.WriteFile(filepath.Join(f.dir, "rolls"), []byte(inLines(rolls, " ")), 0o600); err != nil {
		t.Fatal(err)
	}
	// The seed is a pipe, which can be read only once.
	out, report := f.run(0, "head -c 1100 flips | fairbits extract - rolls -m toeplitz:modified --min-entropy 0.51 --seed-file <(cat good good) --json")
	var summary struct{ Inputs []struct{ Width int } }
	if err := json.Unmarshal([]byte(report), &summary); err != nil {
		t.Fatal(err)
	}
	at := func(width int) oracle.Method {
		return oracle.HashingByName("toeplitz:modified", "0.51", width, allFlips(seed))
	}
	width := summary.Inputs[1].Width
	if want := append(at(1)(allFlips(flips[:1100])), at(width)(oracle.FromSamples(faces, width))...); !bytes.Equal([]byte(out), oracle.WholeBytes(want)) {
		t.Errorf("%d bytes differ from the oracle's %d bits", len(out), len(want))
	}
}

func TestTheGuaranteeIsStated(t *testing.T) {
	t.Parallel()
	f, _, _ := hashingFolder(t)
	const toeplitz = " flips --min-entropy 0.5 -m toeplitz --seed-file good"
	for line, want := range map[string]string{
		"extract flips --min-entropy 0.5 -m sha256":                "not exact, but as good as SHA-256, if each block of 640 flips holds 0.5 bits",
		"extract flips --min-entropy 0.5 -m sha256 --json":         `"guarantee":\{"kind":"computational","text":"[^"]+","min_entropy":0.5,"block_samples":640,"block_bits_out":256,"blocks":112\}`,
		"extract" + toeplitz:                                       `within 2\^-61 of uniform in all \(8 blocks at 2\^-64\)`,
		"extract" + toeplitz + " copy --block 24k":                 `within 2\^-61.4 of uniform in all \(6 blocks`,
		"extract" + toeplitz + " -n 497":                           `within 2\^-63 of uniform in all \(2 blocks`,
		"extract" + toeplitz + " --epsilon 2^-7 --block 4k --json": `"kind":"statistical",.*"block_bits_out":1986,"blocks":18,"epsilon":0.0078125,"total_error":0.140625\}`,
		"extract" + toeplitz + " --epsilon 0.25 -q":                "warning: .* promises nothing; lower --epsilon",
		"draw 52" + toeplitz:                                       `drew 1 integer with toeplitz.*\n.*ran the health tests.*\n.*within 2\^-`,
	} {
		_, messages := f.run(0, "fairbits "+line)
		f.find(want, messages)
	}
}

func TestDrawsFromHashedBitsEqualTheOracle(t *testing.T) {
	t.Parallel()
	f, flips, _ := hashingFolder(t)
	want := oracle.Recycled(oracle.HashingByName("sha256", "3.5", 8, nil)(allFlips(flips)), 1000)
	out, _ := f.run(0, "fairbits draw 1000 flips --from u8 --count 0 -m sha256 --min-entropy 3.5")
	if got := fmt.Sprint(strings.Fields(out)); got != fmt.Sprint(want) {
		t.Errorf("the draws differ from the oracle's %d", len(want))
	}
}

func TestTypedRollsAreHashedAtTheWidthOfTheDie(t *testing.T) {
	t.Parallel()
	const flags = " -m sha256 --min-entropy 2.5 -n 64 --to hex"
	dir := t.TempDir()
	atTerminal(t, dir, "fairbits extract -"+flags).expect("add --sides 6")

	// The second batch alone would fit in two bits.
	first, second := inLines(thrown(1, fairDie, 130), ""), strings.Repeat("123", 43)+"\n"
	s := atTerminal(t, dir, "fairbits extract - --sides 6"+flags)
	s.expect("about 260 rolls")
	s.press(first + ctrlD)
	s.expect("256 fair bits short")
	s.press(second + ctrlD)
	s.expect(fromFiles(t, "extract --from digits --width 3"+flags, first, second))
}
