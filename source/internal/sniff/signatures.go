package sniff

import (
	"bytes"
	"regexp"
	"strconv"
	"sync"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// This file holds the layouts that a few marks give away.

func compiled(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// isIntelRecord goes by the shortest record: a length, an address, a type and a checksum.
func isIntelRecord(text []byte) bool {
	const shortest = len("00000001FF")
	digits, ok := bytes.CutPrefix(text[lex.Span(text, lex.Blank):], []byte(":"))
	return ok && lex.Span(digits, lex.HexDigit) >= shortest && digits[6] == '0' && digits[7] <= '5'
}

func findIntelHex(d *document, _ plan.Request) (*finding, error) {
	for i, titles := range d.opening {
		if isIntelRecord(d.lines[i].text) {
			f := &finding{settled: true}
			f.Format, f.Notes = plan.Hex, []string{"from Intel HEX records"}
			f.Text = plan.Text{Layout: plan.InIntelHex, Notation: plan.HexBytes, Begun: true, FirstLine: int64(i), Titles: titles}
			return f, nil
		}
	}
	return nil, nil
}

var dieharderField = compiled(`^\s*(type|count|numbit):\s*(\w+)\s*$`)

var dieharderRadixes = map[string]int{"d": 10, "u": 10, "i": 10, "x": 16, "X": 16, "o": 8, "b": 2}

// findDieharder reads the lines that dieharder puts above its numbers. Files from other programs may lack the count.
func findDieharder(d *document, req plan.Request) (*finding, error) {
	fields := map[string]string{}
	var firstLine, titles int
	for i, above := range d.opening {
		match := dieharderField().FindSubmatch(d.lines[i].text[:min(len(d.lines[i].text), lex.MaxNumber)])
		if match != nil {
			fields[string(match[1])] = string(match[2])
			firstLine, titles = i+1, above+1-len(fields)
		}
	}
	size, _ := strconv.Atoi(fields["numbit"])
	radix := dieharderRadixes[fields["type"]]
	areWords := size > plan.MaxWidth // narrower numbers are samples like any other
	if radix == 0 || size < 1 || size > plan.MaxWordBits || fields["count"] == "" && !areWords {
		return nil, nil
	}
	f := &finding{settled: true}
	f.Format, f.Notes = plan.Ints, []string{"under dieharder's header"}
	f.Text = plan.Text{Notation: plan.Numbers, Radix: radix, Begun: true, FirstLine: int64(firstLine), Titles: titles}
	if areWords && req.LowBits == 0 {
		f.Select.WordBits = size
	}
	return f, nil
}

// declaration matches the start of an array in C and its kin, up to its equals sign.
var declaration = compiled(`^[\w\s*:<>,]*\w\s*(\[[\w\s*+]*\]\s*)+\w*\s*=\s*(\{|$)`)

func findArray(d *document, _ plan.Request) (*finding, error) {
	const reach = 256
	for i, titles := range d.opening {
		text := d.lines[i].text
		if !declaration().Match(text[:min(len(text), reach)]) {
			continue
		}
		f := &finding{}
		f.Text, f.Notes = plan.Text{Layout: plan.InArray, FirstLine: int64(i), Titles: titles}, []string{"from a C array"}
		rest := d.from(i)
		var walker lex.ArrayWalker
		// The decoder meets any fault again.
		_, _ = walker.Walk(rest, d.whole, func(item []byte) *report.Fault {
			f.values = append(f.values, newToken(item, i))
			return nil
		})
		if bytes.IndexByte(rest, '{') >= 0 {
			return f, nil
		}
	}
	return nil, nil
}
