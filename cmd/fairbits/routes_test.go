package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

const simulatedSamples = 16_000

// wave returns readings of a sine that wanders, with noise on top.
func wave(seed uint64, middle, swing, noise float64) []int {
	random, readings := rand.New(rand.NewPCG(seed, 1)), make([]int, simulatedSamples)
	var phase float64
	for i := range readings {
		phase += 0.02 + 0.01*random.NormFloat64()
		readings[i] = int(math.Floor(middle + swing*math.Sin(phase) + noise*random.NormFloat64()))
	}
	return readings
}

func asLines(readings []int, shift int) (text []byte) {
	for _, v := range readings {
		text = fmt.Appendln(text, v<<shift)
	}
	return text
}

func asPCM(channels ...[]int) (data []byte) {
	for i := range channels[0] {
		for _, channel := range channels {
			data = binary.LittleEndian.AppendUint16(data, uint16(channel[i]))
		}
	}
	return data
}

func asWAV(channels ...[]int) []byte {
	data, n := asPCM(channels...), uint32(len(channels))
	file := []byte("RIFF")
	for _, field := range []any{uint32(36 + len(data)), []byte("WAVEfmt "), []uint32{16, n<<16 | 1, 8000, 16000 * n, 16<<16 | 2*n}, []byte("data"), uint32(len(data)), data} {
		file = testkit.Must(binary.Append(file, binary.LittleEndian, field))
	}
	return file
}

// memoryDumps returns 20 power-ups of 2,048 cells, in each of which 4% come out the other way.
func memoryDumps(t *testing.T) []byte {
	cells := testkit.Flips(t, 0.5, 2048/8)
	dumps := testkit.Chain(t, 0.04, 0, 2, 20*len(cells))
	for i := range dumps {
		dumps[i] ^= cells[i%len(cells)]
	}
	return dumps
}

// shellOn returns a shell, whose lines must succeed, in a folder with the file "in".
func shellOn(t *testing.T, data []byte) (run func(line string) []byte) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs sh")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in"), data, 0o600); err != nil {
		t.Fatal(err)
	}
	return func(line string) []byte {
		cmd := exec.Command("sh", "-c", line)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", line, err, out)
		}
		return out
	}
}

func TestTheCommandThatInspectPrintsRunsWithNoWarning(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	converter, loud, hiss, hum := wave(1, 2000, 300, 4), wave(2, 0, 20000, 60), wave(3, 0, 0, 9), wave(4, 500, 3, 0.3)
	var shots []byte
	for range simulatedSamples {
		shots = append(shots, []string{"00\n", "00\n", "00\n", "11\n", "11\n", "11\n", "11\n", "01\n"}[random.IntN(8)]...)
	}
	for name, c := range map[string]struct {
		data         []byte
		given, wants string
	}{
		"a converter shifted left":  {asLines(converter, 4), "", `-m cascade --shift 4 --low-bits [34] in `},
		"its shift is given":        {asLines(converter, 4), "--shift 4", `-m cascade --low-bits [34] --shift 4 in `},
		"a part of it is given":     {asLines(converter, 4), "--shift 1 --low-bits 12", `-m cascade --shift 4 --low-bits [34] in `},
		"a converter packed":        {testkit.Samples(12, len(converter), func(i int) int { return converter[i] }), "", `--from packed --width 12 --low-bits [34] in `},
		"loud audio with no header": {asPCM(loud), "", `--from u16le --low-bits [678] in `},
		"two equal channels":        {asWAV(hiss, hiss), "", `-m cascade --channel 1 in `},
		"two equal loud channels":   {asWAV(loud, loud), "", `--channel 1 --low-bits [678] in `},
		"pairs of qubits":           {shots, "--from bits", `-m cascade --width 2 --from bits in `},
		"dumps of a memory":         {memoryDumps(t), "", `-m cascade --lanes 2048 in `},
		"hum with little noise":     {asLines(hum, 0), "", `-m sha256 --min-entropy 0\.\d+ --width \d+ in `},
		"the same packed and cut":   {testkit.Samples(10, len(hum), func(i int) int { return hum[i] }), "--from packed --width 10 --low-bits 4", `-m sha256 --min-entropy 0\.\d+ --width 10 `},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run := shellOn(t, c.data)
			var report struct{ Command, Fallback, Verdict string }
			if err := json.Unmarshal(run("fairbits inspect in --json 2>warnings "+c.given), &report); err != nil {
				t.Fatal(err)
			}
			command := report.Command + report.Fallback
			if !regexp.MustCompile(c.wants).MatchString(command) {
				t.Fatalf("the command is %q: %s", command, report.Verdict)
			}
			if out := run(command + " && test $(wc -c <fair.bin) -ge 32"); bytes.Contains(out, []byte("warning")) {
				t.Errorf("%s gives:\n%s", command, out)
			}
		})
	}
}

func TestAMisfitThatNoModelCoversLeadsToHashing(t *testing.T) {
	t.Parallel()
	run := shellOn(t, asLines(wave(4, 500, 3, 0.3), 0))
	hint := regexp.MustCompile(`warning: .* hashes the input instead, ask: (.*)`).FindSubmatch(run("fairbits extract --from ints --width 10 in -o biased"))
	if hint == nil {
		t.Fatal("the warning does not lead to hashing")
	}
	command := regexp.MustCompile(`\nfallback +(.*)`).FindSubmatch(run(string(hint[1])))
	if command == nil || bytes.Contains(run(string(command[1])), []byte("warning")) {
		t.Errorf("the fallback is %q, or it warns", command)
	}
}

func TestAssessWarnsOfDumpsThatNearlyRepeat(t *testing.T) {
	t.Parallel()
	if out := shellOn(t, memoryDumps(t))("fairbits assess in"); !regexp.MustCompile(`(?s)nearly repeat every 2,048.*--min-entropy 0\.06`).Match(out) {
		t.Errorf("got:\n%s", out)
	}
}

func TestAHintNamesFlagsEvenWhereTheyAreTheInputsOwn(t *testing.T) {
	t.Parallel()
	run := shellOn(t, asWAV(wave(1, 0, 0, 3), wave(2, 900, 0, 40)))
	hint := regexp.MustCompile(`; try (--[^,]+),`).FindSubmatch(run("fairbits extract in --lanes 1 -o mixed"))
	if hint == nil || bytes.Contains(run("fairbits extract in --strict -o apart "+string(hint[1])), []byte("warning")) {
		t.Errorf("the hint is %q, or it does not help", hint)
	}
}

func TestTheSummaryOfAShortInputSaysWhatCouldNotBeSeen(t *testing.T) {
	t.Parallel()
	run := shellOn(t, testkit.Chain(t, 0.5, 0.3, 1, 16))
	if out := run("fairbits extract in --from packed -o fair"); !regexp.MustCompile(`too short for the check to find a correlation below about 0\.7`).Match(out) {
		t.Errorf("the summary is:\n%s", out)
	}
	if out := run("fairbits simulate -n 10k | fairbits extract -o long"); bytes.Contains(out, []byte("too short")) {
		t.Errorf("that of a long input is:\n%s", out)
	}
}

func TestDrawsThatFallShortGoOnInASecondFile(t *testing.T) {
	t.Parallel()
	run := shellOn(t, testkit.Flips(t, 0.4, 20))
	const draw = "fairbits draw 52 --count 30 -m cascade -q --from packed in"
	short := run("! " + draw + " 2>hint && grep -q 'second file and name both' hint")
	whole := run("fairbits simulate -n 40 --seed 2 -o more -q && " + draw + " more")
	if len(short) == 0 || !bytes.HasPrefix(whole, short) || bytes.Count(whole, []byte("\n")) != 30 {
		t.Errorf("one file gives %q, and two give %q", short, whole)
	}
}
