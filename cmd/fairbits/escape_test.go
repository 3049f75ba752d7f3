//go:build linux

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fairbits/fairbits/internal/testkit"
)

// hostile sets the title, clears the screen in two ways, and reverses the text.
const hostile = "x\x1b]0;t\a\x1b[2J\u009b2J\x7f\u202e"

// hostileFolder holds a dependent source, a table and a list, all with hostile names.
func hostileFolder(t *testing.T) string {
	t.Helper()
	dir, table := t.TempDir(), hostile+",b\n"
	for _, b := range testkit.Flips(t, 0.5, 3000) {
		table += strconv.Itoa(int(b&7)) + "," + strconv.Itoa(int(b>>5)) + "\n"
	}
	for name, data := range map[string][]byte{hostile: testkit.Chain(t, 0.5, 0.4, 1, 3000), hostile + ".csv": []byte(table), hostile + ".txt": []byte(hostile + "\n" + hostile)} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func checkInert(t *testing.T, screen string) {
	t.Helper()
	if !utf8.ValidString(screen) || strings.ContainsFunc(screen, func(r rune) bool { return r != '\n' && !strconv.IsGraphic(r) }) {
		t.Errorf("the terminal got %q", screen)
	}
	if !strings.Contains(screen, "2J") {
		t.Errorf("the name is not shown at all in %q", screen)
	}
}

func TestNoEscapeCodeReachesTheTerminal(t *testing.T) {
	dir := hostileFolder(t)
	t.Setenv("X", hostile)
	for words, status := range map[string]int{
		`"$X"`:                                    2,
		`extract "--$X"`:                          2,
		`extract "--$X" --json`:                   2,
		`extract "-y$X"$'\x9b'`:                   2,
		`extract -m "prime:$X" "$X"`:              2,
		`extract --frame "$X"`:                    2,
		`extract "$X" -o /dev/null`:               0,
		`extract "$X" -o /dev/null --json`:        0,
		`extract "$X" -o /dev/null --strict`:      3,
		`extract "$X" -o "$X/out"`:                1,
		`extract "$X.csv" --to hex`:               1,
		`extract "$X.csv" --to hex --column 1`:    0,
		`extract "$X.csv" --to hex --column "$X"`: 0,
		`draw --items "$X.txt" "$X" --distinct`:   0,
		`inspect "$X"`:                            0,
		`inspect "$X.csv" --column "$X"`:          0,
		`inspect "$X.csv" --column "$X" --json`:   0,
		`inspect "$X" --plot "$X"`:                2,
	} {
		t.Run(words, func(t *testing.T) {
			checkInert(t, atTerminal(t, dir, "exec fairbits "+words).finish(status))
		})
	}
}

func TestTheCommandThatInspectPrintsRunsOnAnyName(t *testing.T) {
	dir := hostileFolder(t)
	t.Setenv("X", hostile)
	s := atTerminal(t, dir, `exec fairbits inspect "$X.csv" --column "$X"`)
	command := s.expect(`(?m)^run +(.*)\n`)[1]
	checkInert(t, s.finish(0))
	p := program(t, "sh", "-c", command+` && fairbits extract -m cascade --column 1 "$X.csv" -o want`)
	p.Dir = dir
	p.start(t).end(t, nil, 0, "")
	if !bytes.Equal(testkit.Must(os.ReadFile(filepath.Join(dir, "fair.bin"))), testkit.Must(os.ReadFile(filepath.Join(dir, "want")))) {
		t.Errorf("%s reads something else", command)
	}
}

func TestTheCommandThatInspectPrintsNeverWritesToItsInput(t *testing.T) {
	data := testkit.Flips(t, 0.3, 3000)
	for _, input := range []string{"fair.bin", "./fair.bin", `"$PWD/fair.bin"`, "link", "<fair.bin"} {
		dir := t.TempDir()
		capture := filepath.Join(dir, "fair.bin")
		if os.WriteFile(capture, data, 0o600) != nil || os.Symlink("fair.bin", filepath.Join(dir, "link")) != nil {
			t.Fatal("cannot make the files")
		}
		command := atTerminal(t, dir, "exec fairbits inspect "+input).expect(`(?m)^run +(.*)\n`)[1]
		p := program(t, "sh", "-c", command+" <fair.bin && test -s fair-2.bin")
		p.Dir = dir
		if p.start(t).end(t, nil, 0, ""); !bytes.Equal(testkit.Must(os.ReadFile(capture)), data) {
			t.Errorf("%s changed its input", command)
		}
	}
}
