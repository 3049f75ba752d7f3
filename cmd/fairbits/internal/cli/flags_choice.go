package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// choiceFlags say what draw chooses from, and how often.
type choiceFlags struct {
	count                     number
	least                     string
	listName                  string
	weights                   string
	distinct, weighted, float bool
	flags                     *pflag.FlagSet
}

func (f *choiceFlags) add(flags *pflag.FlagSet) {
	f.count, f.flags = numberFlag(1, 0, math.MaxInt64), flags
	flags.Var(&f.count, "count", "how many to draw; 0 is all that the input gives")
	flags.StringVar(&f.least, "min", "0", "add `M` to each, which may be negative")
	flags.StringVar(&f.listName, "items", "", "draw lines of the text `LIST`, in place of integers below N")
	flags.BoolVar(&f.weighted, "weighted", false, "with --items: the last field of each line is its weight")
	flags.StringVar(&f.weights, "weights", "", "draw from 0 up with the weights `W,W,...`, in place of N")
	flags.BoolVar(&f.float, "float", false, "draw multiples of 2^-53 from 0 up to below 1, in place of N")
	flags.BoolVar(&f.distinct, "distinct", false, "draw none twice; without --count, shuffle them all")
}

func (f *choiceFlags) listed() bool { return f.flags.Changed("items") }

// standIns returns those of the flags that take the place of N which were given.
func (f *choiceFlags) standIns() (given []string) {
	if f.float {
		given = append(given, "--float")
	}
	if f.listed() {
		given = append(given, "--items")
	}
	if f.flags.Changed("weights") {
		given = append(given, "--weights")
	}
	return given
}

// refuseConflicts refuses flags that contradict each other, or the arguments.
func (f *choiceFlags) refuseConflicts(args []string) error {
	standIns := f.standIns()
	switch {
	case f.weighted && !f.listed():
		return ui.Usage("--weighted takes the weights from the lines of a list", "add --items LIST, or give the weights as in --weights 1,1,2.5")
	case len(standIns) > 1:
		return ui.Usage(strings.Join(standIns, " and ")+" each say what to draw", "give only one; for a list with weights, use --items LIST --weighted")
	case len(standIns) > 0 && len(args) > 0 && isStrayNumber(args[0]):
		return ui.Usage(standIns[0]+" takes the place of N, so only files of input may be named", "leave out N; --count says how many to draw")
	case f.listed() && f.flags.Changed("min"):
		return ui.Usage("--min cannot be added to the items of a list", "leave out --min")
	case f.float && (f.flags.Changed("min") || f.distinct):
		return ui.Usage("--float takes neither --min nor --distinct", "leave that out")
	case len(standIns) == 0 && len(args) == 0:
		return ui.Usage("nothing to draw from was given", "give N, as in: fairbits draw 6 FILE; or a list, with --items LIST")
	}
	return nil
}

// parse takes N from the arguments, unless a flag stands for it, and returns the rest.
func (f *choiceFlags) parse(args []string) (c choices, names []string, err error) {
	if err := f.refuseConflicts(args); err != nil || f.listed() {
		return c, args, err
	}
	c.distinct, c.areFloats = f.distinct, f.float
	switch {
	case f.float:
		c.n = output.FloatSteps
	case f.flags.Changed("weights"):
		c.weights, c.n, err = parseWeights(f.weights)
	default:
		c.n, err = parseUint64("N", args[0], 1)
		args = args[1:]
	}
	if err != nil {
		return c, nil, err
	}
	c.offset, err = parseOffset(f.least, c.n)
	if err != nil {
		return c, nil, err
	}
	c.wanted, err = f.wanted(c.possible())
	return c, args, err
}

// parseOffset reads what is added to draws below n.
func parseOffset(text string, n uint64) (output.Offset, error) {
	least, err := parseSize(text)
	if err != nil {
		return output.Offset{}, ui.Usage(fmt.Sprintf("cannot take %q as --min: %v", text, err))
	}
	size := new(big.Int).Abs(least)
	most := new(big.Int).Add(least, new(big.Int).SetUint64(n-1))
	if !size.IsUint64() || most.Sign() > 0 && !most.IsUint64() {
		return output.Offset{}, ui.Usage(fmt.Sprintf("draws from %v to %v pass %d in size", least, most, uint64(math.MaxUint64)), "bring --min closer to 0")
	}
	return output.Offset{Size: size.Uint64(), Negative: least.Sign() < 0}, nil
}

// isStrayNumber reports an argument that reads as N, and names no file.
func isStrayNumber(arg string) bool {
	_, statErr := os.Stat(arg)
	_, err := parseSize(arg)
	return err == nil && errors.Is(statErr, fs.ErrNotExist)
}

// wanted returns how many draws among n choices were asked for.
func (f *choiceFlags) wanted(n uint64) (int64, error) {
	count := f.count.value
	switch {
	case f.distinct && (!f.count.given || count == 0):
		return int64(min(n, math.MaxInt64)), nil
	case f.distinct && uint64(count) > n:
		return 0, ui.Usage(fmt.Sprintf("%d distinct draws cannot come from %s", count, ui.Counted(int64(n), "choice")),
			fmt.Sprintf("give --count %d or less, or leave out --distinct", n))
	case n == 1 && count == 0:
		return 0, ui.Usage("draws from one choice use no input, so all of them would never end", "give --count a number above 0")
	}
	return count, nil
}

// fromList reads the list, and returns its file too, which no output may replace.
func (f *choiceFlags) fromList(all *inputs) (c choices, info os.FileInfo, err error) {
	info, err = statInput(f.listName)
	if err != nil {
		return c, nil, err
	}
	if slices.ContainsFunc(all.infos, func(input os.FileInfo) bool { return os.SameFile(info, input) }) {
		return c, nil, ui.Usage("the list is also the input", "name a FILE of flips as well: fairbits draw --items "+ui.ShellWord(f.listName)+" FILE")
	}
	c.distinct = f.distinct
	c.items, c.weights, err = readList(all.run, f.listName, f.weighted)
	if err != nil {
		return c, nil, err
	}
	c.n = uint64(c.items.Len())
	c.wanted, err = f.wanted(c.possible())
	return c, info, err
}
