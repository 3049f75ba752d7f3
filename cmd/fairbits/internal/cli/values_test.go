package cli

import (
	"strings"
	"testing"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "010": 10, "-5": -5, "32B": 32, "1k": 1000, "1.5K": 1500, "64KiB": 65536, "0.5 Mi": 1 << 19, "7EiB": 7 << 60, "2.0": 2} {
		if got, err := parseSize(text); err != nil || got.Int64() != want {
			t.Errorf("%q gives %v and %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "k", ".", "1,5K", "1,000", "1.000", "0.5", "1.1Ki", "1.2.3", "1e3", "0x10", "1_000", "1 000", "1k5", "--1", "5 apples"} {
		if got, err := parseSize(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func FuzzSize(f *testing.F) {
	for _, seed := range []string{"1500", "-1.5k", "0.25 MiB", "1,000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		size, err := parseSize(text)
		if err != nil {
			return
		}
		if again, err := parseSize(size.String()); err != nil || again.Cmp(size) != 0 || strings.Contains(text, ",") {
			t.Errorf("%q is read as %v, and that as %v", text, size, again)
		}
	})
}
