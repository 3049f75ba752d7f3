package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// This file spells the commands that hints and reports suggest.

// suggest returns a command that reads an input as this run does.
func (all *inputs) suggest(command, name string) string {
	words := []string{"fairbits", command}
	if width := all.flags.width; width.given {
		words = append(words, "--width", width.String())
	}
	words = append(words, all.inputWords(name)...)
	return strings.Join(words, " ")
}

// completeCommand adds the input and an output to a command, unless that is empty.
// The command's own flags take the place of this run's.
func (all *inputs) completeCommand(command, name string) string {
	if command == "" {
		return ""
	}
	words := []string{command}
	words = append(words, all.inputWords(name, strings.Fields(command)...)...)
	words = append(words, "-o", ui.FreeOutputName())
	return strings.Join(words, " ")
}

// inputWords returns the words that make another command read an input as this
// one does, but for --width and the replaced flags, which advice changes.
func (all *inputs) inputWords(name string, replaced ...string) (words []string) {
	onlyInputFlags := new(cobra.Command)
	new(inputFlags).add(onlyInputFlags)
	all.given.Visit(func(f *pflag.Flag) {
		isReplaced := f.Name == "width" || slices.Contains(replaced, "--"+f.Name)
		switch {
		case isReplaced || onlyInputFlags.Flag(f.Name) == nil:
		case f.Value.Type() != "bool":
			words = append(words, "--"+f.Name, ui.ShellWord(f.Value.String()))
		case f.Value.String() == "true":
			words = append(words, "--"+f.Name)
		}
	})
	if name == device.StdinName {
		return words
	}
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return append(words, ui.ShellWord(name))
}
