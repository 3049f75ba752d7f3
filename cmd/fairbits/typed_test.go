//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// thrown returns seeded throws of a die or coin, whose faces may repeat to load it.
func thrown(seed uint64, faces string, count int) (throws []string) {
	random, all := rand.New(rand.NewPCG(seed, 1)), strings.Fields(faces)
	for range count {
		throws = append(throws, all[random.IntN(len(all))])
	}
	return throws
}

const (
	fairDie   = "1 2 3 4 5 6"
	loadedDie = "1 2 3 4 5 6 6 6"
)

// inLines writes throws ten to a line.
func inLines(throws []string, separator string) (text string) {
	for line := range slices.Chunk(throws, 10) {
		text += strings.Join(line, separator) + "\n"
	}
	return text
}

// fromFiles returns the output of a command on a file for each text.
func fromFiles(t *testing.T, words string, texts ...string) string {
	t.Helper()
	args := strings.Fields(words)
	for _, text := range texts {
		name := filepath.Join(t.TempDir(), "rolls")
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		args = append(args, name)
	}
	out, err := fairbits(t, args...).Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("%s gives %q and %v", words, out, err)
	}
	return string(out)
}

func contents(dir, name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join(dir, name))))
}

func TestAMistypedLineIsLeftOutAndTheRestIsKept(t *testing.T) {
	for _, c := range []struct{ flags, faces, separator, slip, complaint string }{
		{"", loadedDie, "", "12x4", `"12x4" is not a roll`},
		{"", loadedDie, " ", "1 2 t 4", `"t" is not a roll`},
		{"", loadedDie, ", ", "1 2\x1b[A", `"2\\x1b" is not a roll`},
		{"", loadedDie, "", strings.Repeat("1", 5000), "may have cut so long a line"},
		{"", "3 9 12 17 20", " ", "3 9121720", "too large for one roll"},
		{"", "H T", "", "HTG", `"HTG" is not H or T`},
		{"", "0 1 1", "", "0120", `"0120" is not 0 or 1`},
		{"--from bits", "0 1 1", " ", "0 l", `"l" is not 0 or 1`},
		{"--from digits", loadedDie, "", "3.4", `"3.4" is not a roll`},
		{"--from ints --width 3", loadedDie, " ", "3 45", "45 does not fit in --width 3"},
		{"--sides 6", loadedDie, " ", "1 2 7", "7 is not from 1 to 6"},
		{"--sides 20", "3 9 12 17 20", " ", "3 0", "0 is not from 1 to 20"},
	} {
		t.Run(c.complaint, func(t *testing.T) {
			dir, throws := t.TempDir(), thrown(1, c.faces, 100)
			s := atTerminal(t, dir, "exec fairbits extract - -m cascade --to hex -o out "+c.flags)
			s.expect("Ctrl-D ends them\n0 so far> ")
			s.press(inLines(throws[:30], c.separator))
			s.expect("30 so far> ")
			s.press(c.slip + "\n")
			s.expect("warning: .*" + c.complaint + ".* kept\n30 so far> ")
			s.press(inLines(throws[30:], c.separator) + ctrlD)
			if s.finish(0); contents(dir, "out") != fromFiles(t, "extract -m cascade --to hex", inLines(throws, c.separator)) {
				t.Error("the output is not that of the good lines in a file")
			}
		})
	}
}

func TestRollsThatFallShortGoOnInANewFrame(t *testing.T) {
	for _, c := range []struct{ method, faces string }{{"cascade", fairDie}, {"cascade", loadedDie}, {"prime:5", loadedDie}, {"elias", "H T T"}} {
		t.Run(c.method+" "+c.faces, func(t *testing.T) {
			command := "extract -n 16 --to hex -m " + c.method
			s := atTerminal(t, t.TempDir(), "exec fairbits "+command+" -")
			var batches []string
			for size := 30; size > 0; {
				batches = append(batches, inLines(thrown(uint64(len(batches)), c.faces, size), ""))
				s.press(batches[len(batches)-1] + ctrlD)
				size, _ = strconv.Atoi(s.expect(`type about (\d+) more|wrote 16 B`)[1]) // 0 at the end
			}
			// The bytes stand in one piece, after all the typing.
			if want := fromFiles(t, command, batches...); !strings.Contains(s.finish(0), "> \n"+want) || len(batches) != 2 {
				t.Errorf("after %d batches, want 2 and %s", len(batches), want)
			}
		})
	}
}

func TestTheFirstForecastServesAFairDieWithLittleToSpare(t *testing.T) {
	const command = "extract -n 16 -m cascade --to hex"
	s := atTerminal(t, t.TempDir(), "exec fairbits "+command+" - --sides 6")
	rolls := testkit.Must(strconv.Atoi(s.expect(`about (\d+) rolls of a fair die with 6 sides\n`)[1]))
	throws := thrown(1, fairDie, rolls)
	s.press(inLines(throws, "") + ctrlD)
	s.finish(0)
	p := fairbits(t, strings.Fields(command)...)
	p.Stdin = strings.NewReader(inLines(throws[:rolls*3/4], ""))
	p.start(t).end(t, nil, 1, "ran out")
}

// Were the run to end by itself once a frame gave enough, the frame's length would
// depend on its rolls.
func TestEnoughRollsDoNotEndTheirFrame(t *testing.T) {
	const command = "extract -n 2 -m cascade --to hex"
	text := inLines(thrown(1, loadedDie, 200), "")
	s := atTerminal(t, t.TempDir(), "exec fairbits "+command+" - --from digits")
	s.press(text)
	s.expect("200 so far> ")
	s.press(ctrlD)
	if want := fromFiles(t, command, text); !strings.Contains(s.finish(0), "> \n"+want) {
		t.Errorf("want %s", want)
	}
}

func TestATypedShuffleKeepsWhatEachFrameLeft(t *testing.T) {
	dir, throws := t.TempDir(), thrown(1, loadedDie, 200)
	s := atTerminal(t, dir, "exec fairbits draw 20 - --distinct -m elias >out")
	// Each batch's bits come only when the draws have used up those before.
	recycler, cards, settled := oracle.NewRecycler(nil), make([]int, 20), 0
	for i := range cards {
		cards[i] = i
	}
	for ; settled < len(cards); throws = throws[10:] {
		var rolls []int
		for _, throw := range throws[:10] {
			rolls = append(rolls, testkit.Must(strconv.Atoi(throw)))
		}
		recycler.Continue(oracle.Modelled(oracle.ByName("elias"), 3, 0, 1)(oracle.FromSamples(rolls, 3)))
		settled += recycler.Settle(cards[settled:])
		if s.press(inLines(throws[:10], "") + ctrlD); settled < len(cards) {
			if s.expect("short; type about"); contents(dir, "out") != "" {
				t.Fatal("a part of the shuffle was shown")
			}
		}
	}
	if s.finish(0); fmt.Sprint(strings.Fields(contents(dir, "out"))) != fmt.Sprint(cards) || len(throws) > 170 {
		t.Errorf("got %q, want %v, from 3 batches or more", contents(dir, "out"), cards)
	}
}

func TestTypingCanBeGivenUp(t *testing.T) {
	for key, message := range map[string]string{ctrlD: "ran out, and gave only", ctrlC: "interrupted, and gave only"} {
		for _, words := range []string{"extract -n 32 --to hex", "draw 6 --count 50", "draw 6 --count 50 --from bits"} {
			s := atTerminal(t, t.TempDir(), "exec fairbits "+words+" -")
			s.press(inLines(thrown(1, "0 1", 100), "") + ctrlD)
			s.expect(`type about \d+ more flips.*\n0 so far> `)
			s.press(key)
			s.expect(message)
			s.finish(1)
		}
	}
}

func TestPromptsStayOutOfLogsAndOfQuietRuns(t *testing.T) {
	dir, text := t.TempDir(), inLines(thrown(1, loadedDie, 50), "")
	s := atTerminal(t, dir, "exec fairbits extract - -o out --json 2>log")
	s.press(text + "12x\n")
	s.expect(`"12x" is not a roll.*\n50 so far> `)
	s.press(ctrlD)
	if s.finish(0); !regexp.MustCompile(`\A\{.*"samples":50,.*\}\n\z`).MatchString(contents(dir, "log")) || strings.Contains(contents(dir, "log"), "12x") {
		t.Errorf("the log has %s", contents(dir, "log"))
	}
	s = atTerminal(t, dir, "exec fairbits extract - -o quiet -q")
	s.press(text + "12x\n" + ctrlD)
	if screen := s.finish(0); strings.Count(screen, "fairbits: ") != 1 || strings.Contains(screen, "so far") {
		t.Error("want the warning alone")
	}
}

func TestNumberedLinesAreNotTakenForRollsInSilence(t *testing.T) {
	var lines []string
	for i, throw := range thrown(1, loadedDie, 60) {
		lines = append(lines, fmt.Sprintf("%d,%s\n", i+1, throw))
	}
	dir, table := t.TempDir(), strings.Join(lines, "")
	s := atTerminal(t, dir, "exec fairbits extract - -m cascade -o out")
	s.press(table + ctrlD)
	if s.finish(0); contents(dir, "out") != fromFiles(t, "extract -m cascade", table) {
		t.Error("a pasted table is not read as its file is")
	}
	s = atTerminal(t, dir, "exec fairbits extract - -m cascade --to hex")
	s.press(strings.Join(lines[:9], "") + ctrlD)
	s.expect("warning: the lines start with numbers that count up")
	s.finish(0)
}

func TestSidesIsRefusedWhereItWouldCheckNothing(t *testing.T) {
	p := fairbits(t, "extract", "--sides", "6", filepath.Join(testkit.Root(), "testdata", "dice.csv"))
	p.start(t).end(t, nil, 2, "hint: leave out --sides")
	for _, flags := range []string{"--from bits", "--from hex", "--column 2"} {
		atTerminal(t, t.TempDir(), "exec fairbits extract - --to hex --sides 6 "+flags).finish(2)
	}
}
