package cli

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// parseSize reads a whole number with an optional unit, such as 64, 1.5k or 2GiB.
// humanize alone would drop commas, cut off fractions and overflow.
func parseSize(text string) (*big.Int, error) {
	rest := strings.TrimLeft(strings.TrimPrefix(text, "-"), "0123456789.")
	digits, unitName := text[:len(text)-len(rest)], strings.TrimSpace(rest)
	if strings.Contains(text, ",") {
		return nil, errors.New("a comma could mean two things; write it as in 1500 or 1.5k")
	}
	// A leading zero must not make it octal.
	whole, fraction, _ := strings.Cut(digits, ".")
	n, ok := new(big.Int).SetString(whole+fraction, 10)
	unit, err := humanize.ParseBigBytes("1" + unitName)
	if !ok || err != nil || strings.ContainsAny(unitName, "0123456789. ") {
		return nil, errors.New("it is no number; write it as in 1500, 1.5k or 64KiB")
	}
	if unitName == "" && len(fraction) == 3 {
		return nil, errors.New("the point could mean two things; write it as in 1000 or 1k")
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	if _, remainder := n.QuoRem(n.Mul(n, unit), scale, new(big.Int)); remainder.Sign() != 0 {
		return nil, errors.New("it is no whole number; add a unit, as in 0.5MiB")
	}
	return n, nil
}

// A number is a flag that takes a whole number within limits.
type number struct {
	value       int64
	least, most int64
	given       bool
}

func numberFlag(value, least, most int64) number {
	return number{value: value, least: least, most: most}
}

func (n *number) Type() string   { return "N" }
func (n *number) String() string { return strconv.FormatInt(n.value, 10) }

func (n *number) Set(text string) error {
	v, err := parseSize(text)
	if err != nil {
		return err
	}
	if !v.IsInt64() || v.Int64() < n.least || v.Int64() > n.most {
		return fmt.Errorf("it is not from %d to %d", n.least, n.most)
	}
	n.value, n.given = v.Int64(), true
	return nil
}

// A choice is a flag that takes one of a few words.
type choice struct {
	value string
	words []string
}

func (c *choice) Type() string   { return "WORD" }
func (c *choice) String() string { return c.value }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.words, text) {
		return errors.New("it is not one of " + strings.Join(c.words, ", "))
	}
	c.value = text
	return nil
}

// add makes c a flag of cmd, with the first word as its default.
func (c *choice) add(cmd *cobra.Command, name, usage string, words ...string) {
	*c = choice{words[0], words}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(words, ", "))
	complete(cmd, name, words)
}

func complete(cmd *cobra.Command, flag string, words []string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag was not added
	}
}

// A positive is a flag that takes a real number above 0 and up to a limit, which
// may be written as a power of two.
type positive struct{ value, most float64 }

func (p *positive) Type() string   { return "X" }
func (p *positive) String() string { return strconv.FormatFloat(p.value, 'g', -1, 64) }

func (p *positive) Set(text string) error {
	exponent, isPower := strings.CutPrefix(text, "2^")
	v, err := strconv.ParseFloat(exponent, 64)
	if isPower {
		v = math.Exp2(v)
	}
	if err != nil || !(v > 0 && v <= p.most) {
		return fmt.Errorf("it is no number above 0 and at most %v, written as in 0.25 or 2^-2", p.most)
	}
	p.value = v
	return nil
}

// A decimal is a flag that takes any real number.
type decimal float64

func (d *decimal) Type() string   { return "X" }
func (d *decimal) String() string { return strconv.FormatFloat(float64(*d), 'g', -1, 64) }

func (d *decimal) Set(text string) error {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return errors.New("it is no number, written as in 0.25")
	}
	*d = decimal(v)
	return nil
}

func parseUint64(what, text string, least uint64) (uint64, error) {
	v, err := parseSize(text)
	if err != nil {
		return 0, ui.Usage(fmt.Sprintf("cannot take %q as %s: %v", text, what, err))
	}
	if !v.IsUint64() || v.Uint64() < least {
		return 0, ui.Usage(fmt.Sprintf("%s, %s, is not from %d to %d", what, text, least, uint64(math.MaxUint64)), "give a number within that range")
	}
	return v.Uint64(), nil
}
