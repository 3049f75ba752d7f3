package prompt

import (
	"io"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/source"
)

func TestTypedLinesShowTheirNotation(t *testing.T) {
	for _, c := range []struct{ lines, format, values string }{
		{"1|1|4|6", typedNumbers, "1 1 4 6"},
		{"1 1|351624|12", typedDigits, "1 1 3 5 1 6 2 4 1 2"},
		{"31415 66666|2", typedDigits, "3 1 4 1 5 6 6 6 6 6 2"},
		{"10|11 17|20 3", typedNumbers, "10 11 17 20 3"},
		{"31415 2653", typedNumbers, "31415 2653"},
		{"07 00 93", typedNumbers, "07 00 93"},
		{"[3, 4]; (5) # of the red die||\t6\r", typedNumbers, "3 4 5 6"},
		{"0110 1|0", typedFlips, "0 1 1 0 1 0"},
		{"HtT|Heads, tails|TRUE false", typedFlips, "1 0 0 1 0 1 0"},
		// A line that is refused leaves no mark.
		{"H1|17 x|3514x2|HT|01|T", typedFlips, "1 0 0"},
		{"01|H|-1|1.0|٣|0", typedFlips, "0 1 0"},
		{"12|65536|65535", typedNumbers, "12 65535"},
	} {
		var n notation
		var all []string
		for line := range strings.SplitSeq(c.lines, "|") {
			if next, words, err := n.read(line); err == nil {
				n, all = next, append(all, words...)
			}
		}
		if text, _ := n.capture(all); n.format() != c.format || text != c.values+"\n" {
			t.Errorf("%q is %s %q, want %s %q", c.lines, n.format(), text, c.format, c.values)
		}
	}
}

// FuzzTyped holds that whatever is taken from the keyboard can be read as a capture.
func FuzzTyped(f *testing.F) {
	for _, seed := range []string{"1 1\n351624", "HtT\ntails", "07 93 # note\n65536"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, lines string) {
		var n notation
		var all []string
		for line := range strings.Lines(lines) {
			if next, words, err := n.read(line); err == nil {
				n, all = next, append(all, words...)
			}
		}
		text, opts := n.capture(all)
		r, err := source.NewReader(strings.NewReader(text), opts...)
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		}
		if err != nil {
			t.Errorf("%q becomes %q: %v", lines, text, err)
		}
	})
}
