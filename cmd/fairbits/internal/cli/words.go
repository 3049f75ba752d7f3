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
		case f.Name == "width" || slices.Contains(replaced, "--"+f.Name) || reading.Flag(f.Name) == nil:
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

// completed returns a command, unless that is empty, with the input and an output added.
// Its own flags take the place of this run's.
func (r *run) completed(command string, in *input) string {
	if command == "" {
		return ""
	}
	return strings.Join(slices.Concat([]string{command}, r.inputWords(in.name, strings.Fields(command)...), []string{"-o", freeOutputName()}), " ")
}
