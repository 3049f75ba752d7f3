package ui

import (
	"fmt"
	"os"
)

// FreeOutputName returns a name in the working folder for a printed command to
// write to. No file or link has it, so it is not the input, however that was named.
func FreeOutputName() string { return FreeName("fair") }

// FreeName returns stem.bin, or the first of stem-2.bin, stem-3.bin and so on that is not taken.
func FreeName(stem string) string {
	name := stem + ".bin"
	for n := 2; ; n++ {
		// A folder that cannot be searched fails for every name, as the command will.
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s-%d.bin", stem, n)
	}
}
