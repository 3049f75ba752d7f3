package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// inputWords returns the words that make another command read an input as this
// one does, but for --width and the replaced flags, which advice changes.
func (r *run) inputWords(name string, replaced ...string) (words []string) {
	reading := new(cobra.Command)
	new(inputFlags).add(reading)
	r.given.Visit(func(f *pflag.Flag) {
		switch {
		case f.Name == "width" || slices.Contains(replaced, f.Name) || reading.Flag(f.Name) == nil:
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

// wordsBesideWidth is inputWords for a command that states the width. Bytes that are wider
// than a stated width are detected as packed flips, so one sample a byte must be named.
func (r *run) wordsBesideWidth(in *input) []string {
	if format := in.capture.Format(); format == "u8" {
		return append([]string{"--from", format}, r.inputWords(in.name, "from")...)
	}
	return r.inputWords(in.name)
}
