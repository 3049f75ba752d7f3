package items

import (
	"fmt"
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
		if l, err := Read(strings.NewReader(form), 0, len(form)); err != nil || !slices.Equal(itemsOf(l), want) {
			t.Errorf("%q gives %+v and %v", form, l, err)
		}
	}
	if l := testkit.Must(Read(strings.NewReader("\xe9t\xe9\n"), 4, 9)); !slices.Equal(itemsOf(l), []string{"\xe9t\xe9"}) {
		t.Errorf("Latin-1 became %q", itemsOf(l))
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
		"one\ntwo\nthree\n":           "is too long",
	} {
		if l, err := Read(strings.NewReader(text), 0, 13); err == nil || err.Error() != want {
			t.Errorf("%q gives %+v and %v, want %s", text, l, err, want)
		}
	}
}

func itemsOf(l *List) (all []string) {
	for number := range uint64(l.Len()) {
		all = append(all, string(l.At(number)))
	}
	return all
}

func TestALongFileIsRefusedBeforeItIsRead(t *testing.T) {
	if _, err := Read(nil, MaxBytes+1, MaxBytes); err != ErrTooLong {
		t.Errorf("got %v", err)
	}
}

// FuzzRead holds a list and its repeats to a plain reading of the text.
func FuzzRead(f *testing.F) {
	var long strings.Builder
	for _, v := range testkit.Uniform(1, 60_000, 90_000) {
		fmt.Fprintln(&long, v)
	}
	for _, seed := range []string{"a\r\nb\n\n a\t\rc", "x", long.String()} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, err := Read(strings.NewReader(text), 0, MaxBytes)
		if err != nil || wideEncodingOf([]byte(text)) != nil {
			return
		}
		var want, repeated []string
		seen := map[string]bool{}
		for line := range strings.FieldsFuncSeq(strings.TrimSuffix(text, dosEndOfFile), func(r rune) bool { return r == '\r' || r == '\n' }) {
			item := strings.Trim(strings.TrimPrefix(line, byteOrderMark), " \t")
			if item == "" {
				continue
			}
			if seen[item] {
				repeated = append(repeated, item)
			}
			seen[item] = true
			want = append(want, item)
		}
		count, first := l.Repeats()
		if !slices.Equal(itemsOf(l), want) || count != int64(len(repeated)) || count > 0 && string(first) != repeated[0] {
			t.Errorf("%d items and %d repeats, want %d and %d", l.Len(), count, len(want), len(repeated))
		}
	})
}
