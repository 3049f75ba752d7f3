package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"

	"github.com/spf13/pflag"
)

// choiceFlags say what draw chooses from, and how often.
type choiceFlags struct {
	count    number
	least    string
	listName string
	distinct bool
	flags    *pflag.FlagSet
}

func (f *choiceFlags) add(flags *pflag.FlagSet) {
	f.count, f.flags = numberFlag(1, 0, math.MaxInt64), flags
	flags.Var(&f.count, "count", "how many to draw; 0 is all that the input gives")
	flags.StringVar(&f.least, "min", "0", "add `M` to each, which may be negative")
	flags.StringVar(&f.listName, "items", "", "draw lines of the text `LIST`, in place of integers below N")
	flags.BoolVar(&f.distinct, "distinct", false, "draw none twice; without --count, shuffle them all")
}

func (f *choiceFlags) listed() bool { return f.flags.Changed("items") }

// choices are n numbers from an offset, or the n items of a list.
type choices struct {
	n      uint64
	offset offset
	items  []string
	wanted int64 // 0 is all that the input gives
}

// parse takes N from the arguments, unless a list stands for it, and returns the rest.
func (f *choiceFlags) parse(args []string) (c choices, inputs []string, err error) {
	switch {
	case f.listed() && (len(args) == 2 || len(args) == 1 && isStrayNumber(args[0])):
		return c, nil, usageError("--items takes the place of N, so only the input's FILE may be named", "leave out N; --count says how many to draw")
	case f.listed() && f.flags.Changed("min"):
		return c, nil, usageError("--min cannot be added to the items of a list", "leave out --min")
	case f.listed():
		return c, args, nil
	case len(args) == 0:
		return c, nil, usageError("nothing to draw from was given", "give N, as in: fairbits draw 6 FILE; or a list, with --items LIST")
	}
	if c.n, err = parseUint64("N", args[0], 1); err != nil {
		return c, nil, err
	}
	if c.offset, err = parseOffset(f.least, c.n); err != nil {
		return c, nil, err
	}
	c.wanted, err = f.wanted(c.n)
	return c, args[1:], err
}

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
		return 0, usageError(fmt.Sprintf("%d distinct draws cannot come from %s", count, counted(int64(n), "choice")),
			fmt.Sprintf("give --count %d or less, or leave out --distinct", n))
	case n == 1 && count == 0:
		return 0, usageError("draws from one choice use no input, so all of them would never end", "give --count a number above 0")
	}
	return count, nil
}

// fromList reads the list, and returns its file too, which no output may replace.
func (f *choiceFlags) fromList(all *inputs) (c choices, info os.FileInfo, err error) {
	if info, err = statInput(f.listName); err != nil {
		return c, nil, err
	}
	if os.SameFile(info, all.infos[0]) {
		return c, nil, usageError("the list is also the input", "name a FILE of flips as well: fairbits draw --items "+shellWord(f.listName)+" FILE")
	}
	if c.items, err = all.readList(f.listName); err != nil {
		return c, nil, err
	}
	c.n = uint64(len(c.items))
	c.wanted, err = f.wanted(c.n)
	return c, info, err
}
