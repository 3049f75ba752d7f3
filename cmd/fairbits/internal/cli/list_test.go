package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestAListIsTheSameHoweverItWasSaved(t *testing.T) {
	const plain = "ace\n#\nété 🎲\n11111\tabacus\n"
	want := []string{"ace", "#", "été 🎲", "11111\tabacus"}
	forms := []string{
		plain, strings.TrimSpace(plain), byteOrderMark + plain, plain + dosEndOfFile, "\n \t\n" + plain + "\n\n",
		strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"), strings.ReplaceAll(plain, "\n", " \r\r\n\t"),
		strings.ReplaceAll(plain, "\n", "\n"+byteOrderMark),
	}
	for _, e := range wideEncodings {
		forms = append(forms, testkit.Must(e.NewEncoder().String(byteOrderMark+plain)))
	}
	for _, form := range forms {
		if l, err := parseList(strings.NewReader(form), len(form)); err != nil || !slices.Equal(l.items, want) || l.repeats != 0 {
			t.Errorf("%q gives %+v and %v", form, l, err)
		}
	}
	if l := testkit.Must(parseList(strings.NewReader("\xe9t\xe9\n"), 9)); !slices.Equal(l.items, []string{"\xe9t\xe9"}) {
		t.Errorf("Latin-1 became %q", l.items)
	}
}

func TestAListThatCouldBeMisreadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "has no item",
		" \r\n\n":                     "has no item",
		"a\x00\n\x00":                 "is not plain text", // UTF-16 with no mark
		"\xff\xfea\x00b":              "is not plain text", // cut inside a character
		"\xff\xfea\x00\x3c\xd8\n\x00": "is not plain text", // half of a pair
		"\x1f\x8b\x08\x00":            "is not plain text", // gzip
		"one\ntwo\nthree\n":           "is longer than 13 B",
	} {
		if l, err := parseList(strings.NewReader(text), 13); err == nil || err.Error() != want {
			t.Errorf("%q gives %+v and %v, want %s", text, l, err, want)
		}
	}
}
