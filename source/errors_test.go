package source_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// expectRefusal wants an InputError with some text in its message and some in its hint.
func expectRefusal(t *testing.T, f form, want, hint string) {
	t.Helper()
	whole, chunked := f.read(), f.readChunked(1)
	e, ok := errors.AsType[*source.InputError](whole.err)
	if !ok || !strings.Contains(e.Error(), want) || !strings.Contains(e.Hint, hint) {
		t.Errorf("%.40q gives %#v, want %q and the hint %q", f.data, whole.err, want, hint)
	} else if fmt.Sprint(chunked.err) != e.Error() || !slices.Equal(whole.values, chunked.values) {
		t.Errorf("%.40q gives %v after %d values, but in chunks %v after %d", f.data, e, len(whole.values), chunked.err, len(chunked.values))
	}
}

func TestWhatCannotBeReadNamesItsPlaceAndItsFlag(t *testing.T) {
	flips, rolls := coinFlips(t, 0.5, 200), uniform(200, 1, 6)
	run, dice, table := each(flips, "%[1]d"), each(rolls, "%[1]d\n"), "n,roll\n"+each(rolls, "%[2]d,%[1]d\n")
	data := testkit.Flips(t, 0.5, 64)
	xxd := strings.SplitAfter(dumped(data, false), "\n")
	for _, c := range []struct {
		form
		want, hint string
	}{
		{plain(run + "x" + run), `line 1, column 201: "x`, "mend"},
		{plain("01x" + run), `line 1, column 3: "x`, "mend"},
		{plain(run + "\r\n\r\n  2" + run), `line 3, column 3: "2`, "--column"},
		{plain(run + "\n\x1b[2J\xff\n" + run), `line 2, column 1: "\x1b" is not a flip`, "--skip-lines"},
		{plain(run + "\nH\n"), `"H" is not a flip (0 or 1)`, "--skip-lines"},
		{plain(spelt(flips, "*\n", "T", "H") + "Temp ok\n"), `line 201, column 1: "Temp"`, "--skip-lines"},
		{plain(dice + "battery 5 V\n" + dice), `line 201, column 1: "battery" is not an integer`, "--skip-lines"},
		{plain(dice + "e\n" + dice), `"e" is not an integer`, "--skip-lines"},
		{plain(dice + "2.5\n"), `"2.5" is not a whole number`, "--step"},
		{plain("70000\n" + dice), `line 1, column 1: "70000" is too wide for 16 bits`, "--low-bits"},
		{plain(dice+"70000\n", source.WithSkipLines()), `"70000" is too wide`, "--low-bits"},
		{plain(each(uniform(200, 8e6, 9e6), "%[1]d\n")), `too wide for 16 bits`, "--low-bits"},
		{plain(dice + "-1\n65535\n"), `as other values have the other sign`, "--low-bits"},
		{plain(dice, source.WithWidth(2)), `is too wide for 2 bits`, "--width 8"},
		{plain(each(uniform(200, 0, 99), "1,0%02[1]d\n")), "one reading or two", "--from ints"},
		{plain(each(flips, "%[1]d,0\n")), "several columns", "--column"},
		{plain(each(rolls[:100], "0,%[1]d\n") + each(rolls[100:], "1,%[1]d\n")), "several columns", "--column"},
		{plain("n,red,blue\n" + each(rolls, "%[2]d,%[1]d,%[1]d\n")), `2 "red", 3 "blue"`, "--column"},
		{plain("n,flip,valid\n" + each(flips, "%[2]d,%[1]d,%[1]d\n")), "several columns", "--column"},
		{plain(table, source.WithColumn("face")), `no column "face"; it has 1 "n", 2 "roll"`, "--column"},
		{plain(table, source.WithColumn("3")), `no column "3"`, "--column"},
		{plain(table, source.WithColumn("n")), "counts the rows", "--column"},
		{plain("n,roll\n" + each(rolls, "%[2]d,\n")), "counts the rows", "--column"},
		{plain(each(rolls, "%[2]d\n")), "counts the rows", "--column"},
		{plain("n,roll\nNaN,4\n" + table[7:]), `line 2, column 1: "NaN,4"`, "--skip-lines"},
		{plain(table, source.WithFormat("ints")), "is an index", "--column"},
		{plain(table + "Total,5\n"), `line 202, column 1: "Total,5" has no number in column 1`, "--skip-lines"},
		{plain(table + "201,\n"), `has no value in column 2`, "--skip-lines"},
		{plain(table + "201,4,4\n"), `has 3 cells`, "--skip-lines"},
		{plain(table + "201,\"four\"\n"), `line 202, column 6: "four"`, "--skip-lines"},
		{plain(table + "201,4 4\n"), `is not one value`, "--skip-lines"},
		{plain("n,roll\n0,x\n" + table[7:]), `line 2, column 3: "x"`, "--skip-lines"},
		{plain(each(rolls, "adc: %[1]d\n") + "temp: 4\n"), `"temp: 4" is not labelled`, "--skip-lines"},
		{plain(table + "201,\"" + strings.Repeat("4", 70_000)), "a row is longer", "quote"},
		{plain("de ad be ef 12 34 567 89 ab cd"), `"567" has an odd number`, "--word-bits"},
		{plain(xxd[0] + xxd[2]), `line 2, column 1: "00000020" is not the next address, 10`, "again"},
		{plain("00000000: 6162 6364  abcx\n"), "not those of its characters", "plain xxd"},
		{plain(xxd[0] + "*\n"), "ends in a * line", "again"},
		{plain("deadbeefdeadbeefd", source.WithLSBFirst()), "half a byte", "whole"},
		{plain(strings.Repeat("Some words on 1 line, and nothing more.\n", 3)), "too few of those", "--from packed"},
		{plain("hello\nworld\n", source.WithFormat("bits")), `line 1, column 1: "hello"`, "mend"},
		{plain(strings.Repeat("# note\n", 10_000)), "hold no value", "--from"},
		{plain(append(make([]byte, 20), 1, 2), source.WithFormat("u8")), "sample 22, which is 2, is too wide for 1 bit", "--width 8"},
		{plain("\x01\x02\x03", source.WithFormat("u16le")), "ends inside sample 2", "--from"},
		{plain(data, source.WithLowBits(2)), "no low bits", "--from u8"},
		{plain(run, source.WithLSBFirst()), "no order of bits", "--lsb"},
		{plain(data, source.WithColumn("1")), "no columns", "--column"},
		{plain("PK\x03\x04" + run), "zip archive or a spreadsheet", "CSV"},
		{plain(strings.Repeat("\x00", 257) + "ustar"), "tar archive", "tar -xOf"},
	} {
		expectRefusal(t, c.form, c.want, c.hint)
	}
}

func TestMessagesAreSkippedWholeAndCounted(t *testing.T) {
	flips, rolls := coinFlips(t, 0.5, 400), uniform(400, 1, 6)
	for name, c := range map[string]struct {
		text string
		want []int
	}{
		"flips": {rows(flips, 8, "%[1]d", ""), flips},
		"dice":  {each(rolls, "%[1]d\n"), rolls},
		"table": {each(rolls, "%[2]d,%[1]d\n"), rolls},
		"hex":   {each(asInts(packed(flips)), "%02[1]x\n"), flips},
	} {
		lines := strings.SplitAfter(c.text, "\n")
		lines = slices.Insert(lines, 20, "1 1 1 1 1 1 1 1 1 1 1 samples lost\n", "[warn] 3.3 V\n")
		f := plain(strings.Join(lines, "")+"done", source.WithSkipLines())
		for _, r := range []reading{f.read(), f.readChunked(1)} {
			if r.expect(t, name, c.want); r.err == nil && r.SkippedLines() != 3 {
				t.Errorf("%s: %d lines were skipped", name, r.SkippedLines())
			}
		}
	}
}

func TestAnEndlessCommentIsAnError(t *testing.T) {
	zeros := testkit.ReaderFunc(func(p []byte) (int, error) {
		clear(p)
		return len(p), nil
	})
	if r := readFrom(io.MultiReader(strings.NewReader("1 0 #"), zeros), source.WithFormat("bits")); r.err == nil || !strings.Contains(r.err.Error(), "held no value") {
		t.Error(r.err)
	}
}

func TestInvalidOptionsAreRefusedBeforeReading(t *testing.T) {
	for want, opts := range map[string][]source.Option{
		"unknown format":  {source.WithFormat("csv")},
		"width 17":        {source.WithWidth(17)},
		"low bit count 0": {source.WithLowBits(0)},
		"no name":         {source.WithColumn(" ")},
		"not 3":           {source.WithLowBits(2), source.WithWidth(3)},
		"no order":        {source.WithFormat("wav"), source.WithLSBFirst()},
	} {
		if _, err := source.NewReader(nil, opts...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
