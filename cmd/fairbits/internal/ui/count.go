package ui

import "github.com/dustin/go-humanize"

// Counted writes a number with its noun, as in "1 flip" and "1,024 flips".
func Counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
