package cli

import (
	"fmt"
	"os"
)

// freeOutputName returns a name in the working folder for a printed command to
// write to. No file or link has it, so it is not the input, however that was named.
func freeOutputName() string { return freeName("fair") }

func freeName(stem string) string {
	name := stem + ".bin"
	for n := 2; ; n++ {
		// A folder that cannot be searched fails for every name, as the command will.
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s-%d.bin", stem, n)
	}
}
