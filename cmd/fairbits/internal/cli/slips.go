package cli

import (
	"errors"
	"io/fs"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// This file answers the usual slips on a command line, each with the line that was meant.

// retyped returns the command line with others in place of the last of some word.
func (r *run) retyped(word string, instead ...string) string {
	return spell(replaceLast(r.words, word, instead...))
}

func replaceLast(words []string, word string, instead ...string) []string {
	for i := range slices.Backward(words) {
		if words[i] == word {
			return slices.Concat(words[:i], instead, words[i+1:])
		}
	}
	return words
}

func spell(words []string) string {
	line := "fairbits"
	for _, word := range words {
		line += " " + ui.ShellWord(word)
	}
	return line
}

// flagSlips returns the hint for a flag that could not be parsed, if there is one.
func (r *run) flagSlips(cmd *cobra.Command, err error) []string {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && cmd.Name() == "draw" && unknown.GetSpecifiedName() == "n" {
		word := "-" + unknown.GetSpecifiedShortnames()
		count := strings.Fields("--count " + strings.TrimPrefix(word[len("-n"):], "="))
		return []string{"for the number of draws, try: " + r.retyped(word, count...)}
	}
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return nil
	}
	percent, isPercent := strings.CutSuffix(invalid.GetValue(), "%")
	share, isNumber := new(big.Float).SetString(percent)
	if !isPercent || !isNumber {
		return nil
	}
	flag, fraction := "--"+invalid.GetFlag().Name, share.Quo(share, big.NewFloat(100)).Text('g', 12)
	words := replaceLast(r.words, flag+"="+invalid.GetValue(), flag, invalid.GetValue())
	return []string{"write it as a fraction: " + spell(replaceLast(words, invalid.GetValue(), fraction))}
}

// oneInput refuses the arguments of a command that takes one file at a time, if they are more.
func (r *run) oneInput(cmd *cobra.Command, names []string) error {
	if len(names) <= 1 {
		return nil
	}
	words := r.words
	for _, name := range slices.Backward(names[1:]) {
		words = replaceLast(words, name)
	}
	return ui.Usage(cmd.Name()+" takes one input at a time", "run it for each, starting with: "+spell(words))
}

var rangeOfDraws = regexp.MustCompile(`^(\d+)(?:-|\.\.|:)(\d+)$`)

// explainBound adds a hint to the refusal of draw's first argument, if that is a range or a file.
func (r *run) explainBound(err error, args []string) error {
	if len(args) == 0 || slices.ContainsFunc([]string{"items", "weights", "weighted", "float"}, r.given.Changed) {
		return err
	}
	f := ui.Explain(err)
	_, statErr := device.Stat(args[0])
	_, numberErr := parseSize(args[0])
	switch ends := rangeOfDraws.FindStringSubmatch(args[0]); {
	case ends != nil:
		f.Hints = hintForRange(r.words, args[0], ends[1], ends[2])
	case statErr == nil && numberErr != nil:
		f.Hints = []string{"N, the number of choices, comes before the file; for a die, try: " + r.retyped(args[0], "6", args[0], "--min", "1")}
	case numberErr == nil && len(args) > 1 && isStrayNumber(args[1]):
		f.Hints = hintForRange(replaceLast(r.words, args[1]), args[0], args[0], args[1])
	}
	return f
}

// hintForRange returns the command that draws from least to most, in place of a word of the command line.
func hintForRange(words []string, word, least, most string) []string {
	from, fromErr := parseSize(least)
	to, toErr := parseSize(most)
	if fromErr != nil || toErr != nil || to.Cmp(from) < 0 {
		return []string{"give the number of choices as N, and the lowest as --min"}
	}
	count := new(big.Int).Sub(to, from)
	count.Add(count, big.NewInt(1))
	return []string{"for integers from " + least + " to " + most + ", try: " + spell(replaceLast(words, word, count.String(), "--min", from.String()))}
}

// explainMissing adds a hint to the error of a name that is no file, if it was meant as something else.
func (r *run) explainMissing(err error, names []string, i int) error {
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f := ui.Explain(err)
	isLastOfSeveral := i > 0 && i == len(names)-1
	switch {
	case i == 0 && len(r.bound) == 1 && isStrayNumber(names[0]):
		f.Hints = hintForRange(replaceLast(r.words, names[0]), r.bound[0], r.bound[0], names[0])
	case isLastOfSeveral && r.given.Lookup("output") != nil && !r.given.Changed("output"):
		f.Hints = append(f.Hints, "if it is to be the output, try: "+r.retyped(names[i], "-o", names[i]))
	}
	return f
}
