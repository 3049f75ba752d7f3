package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// inputWords returns the words that make another command read an input as this
// one does, but for --width, which advice may change.
func (r *run) inputWords(name string) (words []string) {
	reading := new(cobra.Command)
	new(inputFlags).add(reading)
	r.given.Visit(func(f *pflag.Flag) {
		switch {
		case f.Name == "width" || reading.Flag(f.Name) == nil:
		case f.Value.Type() != "bool":
			words = append(words, "--"+f.Name, shellWord(f.Value.String()))
		case f.Value.String() == "true":
			words = append(words, "--"+f.Name)
		}
	})
	if name != stdinName {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		words = append(words, shellWord(name))
	}
	return words
}
