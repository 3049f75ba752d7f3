package source_test

import (
	"fmt"
	"strings"
	"testing"
)

// labelled puts a label before each line. A %d in it stands for the line's number.
func labelled(text, label string) string {
	if strings.Contains(label, "%") {
		return numberLines(text, label)
	}
	return label + strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", "\n"+label) + "\n"
}

func TestALabelTakesNoValueWithIt(t *testing.T) {
	flips, rolls, readings := coinFlips(t, 0.4, 8*205), uniform(203, 1, 6), uniform(90, 300, 900)
	groups := rows(asInts(packed(flips)), 6, "%08[1]b", " ")
	bytes := rows(asInts(packed(flips)), 12, "%02[1]x", " ")
	expectRewritten(t, flips, map[string]form{
		"an analyser's bits":    plain("libsigrok 0.5.2\n" + labelled(groups, "D3:")),
		"its hex":               plain(labelled(bytes, "D3:")),
		"its hex, named":        flagged(labelled(bytes, "CE:"), "--from hex"),
		"one byte a line":       flagged(labelled(rows(asInts(packed(flips)), 1, "%02[1]x", ""), "A0:"), "--from hex"),
		"after a time":          plain(labelled(groups, "10:15:%02d.5 -> rx=")),
		"a channel's number":    plain(labelled(bytes, "7:")),
		"a word of hex digits":  plain(labelled(rows(asInts(packed(flips)), 16, "%02[1]x", " "), "adc: ")),
		"set apart":             plain(labelled(bytes, "raw data: ")),
		"indexes":               plain(labelled(rows(asInts(packed(flips)), 20, "%02[1]X", ""), "[%02d] ")),
		"indexes on some lines": flagged(strings.Replace(bytes, "\n", "\n[07] ", 3), "--from hex --skip-lines"),
	})
	expectRewritten(t, rolls, map[string]form{
		"numbered rows":  plain(labelled(rows(rolls, 5, "%[1]d", ","), "throw%d=")),
		"a vector of R":  plain("[1] " + joined(rolls, "%d", " ") + "\n"),
		"a wrapped list": plain("rolls = [" + rows(rolls, 30, "%[1]d,", " ") + "]\n"),
	})
	expectRewritten(t, readings, map[string]form{
		"a number sign":       plain(each(readings, "Sample #%[2]d: %[1]d\n")),
		"and no colon":        plain(each(readings, "Sample #%[2]d\t%[1]d\n")),
		"a debugger":          plain("$17 = {" + joined(readings, "%d", ", ") + "}\n"),
		"twice":               plain("$1 = {" + joined(readings[:50], "%d", ", ") + "}\n$2 = {" + joined(readings[50:], "%d", ", ") + "}\n"),
		"a time after it":     plain(each(readings, "t:%[2]d0 %[1]d\n")),
		"times, named format": flagged(each(readings, "[%[2]d.25] %[1]d\n"), "--from ints"),
	})
}

func TestEachOfSeveralLabelsIsAChannel(t *testing.T) {
	first, second := coinFlips(t, 0.4, 960), coinFlips(t, 0.6, 960)
	for _, format := range []string{"%08[1]b", "%02[1]x"} {
		var text string
		for row := range 15 {
			for channel, flips := range [][]int{first, second} {
				text += fmt.Sprintf("D%d:%s", channel, rows(asInts(packed(flips))[8*row:][:8], 8, format, " "))
			}
		}
		expectRefusal(t, plain(text), `several labels, each of which may be a channel of its own: "D0", "D1"`, "--column")
		expectEach(t, first, map[string]form{"the first": flagged(text, "--column D0")})
		expectEach(t, second, map[string]form{"the second": flagged(text, "--column d1")})
	}
}

func TestALabelThatIsNotCutIsNamed(t *testing.T) {
	bytes := rows(uniform(480, 0, 255), 16, "%02[1]x", " ")
	expectRefusal(t, flagged(bytes+"D1:09 23 99\n", "--from hex --skip-lines"), `"D1:" is a label`, "remove it")
	expectRefusal(t, flagged(labelled(strings.Repeat("0110 1001 1100 0101\n", 3), "D0:"), "--from bits"), `"D0:0110" is not a flip`, "--from auto")
	expectRefusal(t, plain("Run #1: NaN\n"+each(uniform(60, 1, 6), "Run #1%[2]d: %[1]d\n")), `line 1, column 9: "NaN"`, "--skip-lines")
	behindAHost := each(uniform(60, 1, 6), "Mar 4 10:00:%02[2]d pi v=%[1]d 7%[1]d\n")
	if r := plain(behindAHost).read(); r.message() == nil {
		t.Errorf("a value is lost in silence, as %s", r.Description())
	}
}

func TestWhatOnlyLooksLikeALabelIsNone(t *testing.T) {
	rolls := uniform(60, 1, 6)
	expectEach(t, rolls, map[string]form{
		"values in brackets": plain(rows(rolls, 4, "[%[1]d]", " ")),
		"minutes":            plain(each(rolls, "9:%02[2]d %[1]d\n")),
		"titles":             plain("rate: 100\nshape = (6, 10)\n" + rows(rolls, 10, "%[1]d", " ")),
		"a message":          flagged(each(rolls[:30], "%[1]d\n")+"gain: 2 4\n"+each(rolls[30:], "%[1]d\n"), "--skip-lines"),
	})
	data := "\xde\xad\xbe\xef\xfa\xce\x12"
	expectEach(t, flipsOf(data), map[string]form{"bytes with colons": plain("de:ad:be:ef:fa\nce:12\n")})
}
