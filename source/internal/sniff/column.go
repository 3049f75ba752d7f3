package sniff

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A column is what a prefix shows of one, or of the values of one key.
type column struct {
	number int // from 1, or 0 for a key
	name   string
	cells  []token // those that are not empty

	values   bool // most rows have a value
	flips    bool
	numeric  bool // most start with a number
	decimals bool // most are numbers, whole or not
	label    bool // it is one word throughout
	trend    trend
	changes  int // from one row to the next
	numbers  []float64
}

// measure fills in the rest from the cells of so many rows.
func (c *column) measure(rows int) {
	var values, flips, numeric, decimals int
	for i, t := range c.cells {
		if i > 0 && !bytes.Equal(t.text, c.cells[i-1].text) {
			c.changes++
		}
		if t.class.Has(lex.Value) {
			values++
		}
		if isFlips(t) {
			flips++
		}
		if (lex.Cell{Text: t.text}).StartsWithNumber() {
			numeric++
		}
		if t.class.Has(lex.Decimal) {
			decimals++
		}
	}
	most := func(n int) bool { return 4*n > 3*rows || n > 0 && n >= rows-1 }
	c.values = most(values)
	c.numeric = most(numeric)
	c.decimals = most(decimals)
	c.flips = most(flips) && slip*(max(values, decimals)-flips) < values
	if !c.flips {
		c.numbers = decimalsOf(c.cells)
		c.trend = stepsOf(c.numbers).trend(c.name != "")
	}
	if c.trend != counting && countsInSomeRadix(c.cells) && (c.trend != noTrend || c.flips || len(c.numbers) < len(c.cells)) {
		c.trend, c.flips = counting, false
	}
}

func isFlips(t token) bool {
	if t.class.Has(lex.FlipWords|lex.BinaryDigits) || !t.class.Has(lex.Value) || len(t.text) == 1 {
		return t.class.Has(lex.FlipWords | lex.BinaryDigits)
	}
	n, ok := lex.ParseNumber(t.text, 10)
	v, whole := n.Scaled(0)
	return ok && whole && v <= 1 && (!n.Negative || v == 0)
}

// mayHoldSamples is false of indexes, times and words.
func (c *column) mayHoldSamples() bool {
	return c.trend == noTrend && !c.label && (c.values || c.decimals)
}

// alternates reports whether a column of flips changes on nearly every row, as a
// list of transitions does.
func (c *column) alternates() bool {
	const fewest = 16
	// An export may open and close with a row that is no transition.
	return c.flips && c.changes >= fewest && c.changes >= len(c.cells)-3 && len(c.cells[0].text) == 1
}

// overlap reports whether the ranges of all the columns meet, as those of like dice do.
func overlap(columns []*column) bool {
	var lows, highs []float64
	for _, c := range columns {
		if c.flips {
			lows, highs = append(lows, 0), append(highs, 1)
		} else if len(c.numbers) > 0 && len(c.numbers) == len(c.cells) {
			lows, highs = append(lows, slices.Min(c.numbers)), append(highs, slices.Max(c.numbers))
		}
	}
	return len(lows) == 0 || slices.Max(lows) <= slices.Min(highs)
}

// columnName reads a name that is not UTF-8 in the commonest legacy code page.
func columnName(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a character
	}
	return strings.ReplaceAll(string(text), `""`, `"`)
}

func (c *column) String() string {
	switch {
	case c.number == 0:
		return fmt.Sprintf("%.60q", c.name)
	case c.name == "":
		return strconv.Itoa(c.number)
	}
	return fmt.Sprintf("%d %.40q", c.number, c.name)
}

// argument returns what --column takes for c.
func (c *column) argument() string {
	if c.number > 0 {
		return strconv.Itoa(c.number)
	}
	return c.name
}

// isConstant reports a column that never changes in enough rows to tell.
func (c *column) isConstant() bool { return c.changes == 0 && len(c.cells) >= fewestRows }

// fewestRows are needed to tell a column that rises or stands still from one that does so by chance.
const fewestRows = 8

func names(columns []*column) string {
	var all []string
	for _, c := range columns {
		all = append(all, c.String())
	}
	return report.Listed(all)
}

// named is names with a noun, such as "column", before them.
func named(noun string, columns []*column) string {
	if len(columns) > 1 {
		noun += "s"
	}
	return noun + " " + names(columns)
}

// valuesOf returns the cells of some columns that are values, or nearly so.
func valuesOf(columns []*column) (values []token) {
	for _, c := range columns {
		values = slices.Grow(values, len(c.cells))
		for _, t := range c.cells {
			if t.class.Has(lex.Value|lex.Decimal) || lex.ResemblesValue(t.text) {
				values = append(values, t)
			}
		}
	}
	return values
}

func filter(columns []*column, keep func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !keep(c) })
}
