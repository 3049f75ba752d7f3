package source

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A column is what a prefix shows of one.
type column struct {
	number   int // from 0
	name     string
	cells    [][]byte
	values   bool // most cells are values
	flips    bool
	numeric  bool // most cells start with a number
	decimals bool // most cells are numbers, whole or not
	index    bool // it counts, or only rises or falls
	label    bool // it is one word throughout
	changes  int  // from one row to the next
}

func (s *shape) column(number int) *column {
	c := &column{number: number}
	if number < len(s.header) {
		c.name = columnName(s.header[number].text)
	}
	var values, flips, numeric int
	var numbers []float64
	for _, r := range s.body {
		if number >= len(r.cells) || len(r.cells[number].text) == 0 {
			continue
		}
		text := r.cells[number].value()
		if len(c.cells) > 0 && !bytes.Equal(text, c.cells[len(c.cells)-1]) {
			c.changes++
		}
		c.cells = append(c.cells, text)
		if isValue(text) {
			values++
		}
		if v, ok := parseInteger(text); isFlipWords(text) || len(bytes.Trim(text, "01")) == 0 || ok && v>>1 == 0 {
			flips++
		}
		if r.cells[number].startsWithNumber() {
			numeric++
		}
		if v, ok := parseDecimal(text); ok {
			numbers = append(numbers, v)
		}
	}
	most := func(n int) bool { return 4*n > 3*len(s.body) || n > 0 && n >= len(s.body)-1 }
	c.values, c.flips, c.numeric, c.decimals = most(values), most(flips) && 16*(values-flips) < values, most(numeric), most(len(numbers))
	// A label such as "adc" only happens to be hex.
	c.label = c.changes == 0 && len(c.cells) > 0 && (cell{text: c.cells[0]}).startsWithLetter() && !c.flips && s.width <= 3
	c.values = c.values && !c.label
	c.index = !c.flips && isIndex(numbers, s.header != nil)
	return c
}

// columnName reads a name that is not UTF-8 in the commonest legacy code page.
func columnName(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a character
	}
	return strings.ReplaceAll(string(text), `""`, `"`)
}

// isIndex reports whether numbers count, perhaps starting again now and then,
// or move one way for too long to be samples.
func isIndex(numbers []float64, named bool) bool {
	var ones, up, down int
	for i := 1; i < len(numbers); i++ {
		switch step := numbers[i] - numbers[i-1]; {
		case step == 1:
			ones, up = ones+1, up+1
		case step > 0:
			up++
		case step < 0:
			down++
		}
	}
	steps := len(numbers) - 1
	return (steps >= 3 || named && steps >= 1) && 4*ones > 3*steps || max(up, down) >= 10 && 32*min(up, down) <= max(up, down)
}

func (c *column) String() string {
	if c.name == "" {
		return strconv.Itoa(c.number + 1)
	}
	return fmt.Sprintf("%d %.40q", c.number+1, c.name)
}

func names(columns []*column) string {
	var all []string
	for _, c := range columns {
		all = append(all, c.String())
	}
	return listed(all)
}
