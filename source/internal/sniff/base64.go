package sniff

import (
	"bytes"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// findBase64 wants each line from the first long one on to be one token of the
// alphabet, but for a few messages.
func findBase64(d *document, _ plan.Request) (*finding, error) {
	for first, titles := range d.opening {
		if l := d.lines[first]; len(base64Digits(l)) >= lex.Base64Run || titles == 0 && isPaddedGroup(l) {
			if !countCharacters(d.lines[first:]).areBase64() {
				break
			}
			f := &finding{settled: true}
			f.Format = plan.Base64
			f.Text = plan.Text{Notation: plan.Base64Bytes, Begun: true, FirstLine: int64(first), Titles: titles}
			return f, nil
		}
	}
	return nil, nil
}

// base64Digits returns a line without its padding, or nil if it is not base64.
func base64Digits(l line) []byte {
	token, _ := lex.CutToken(l.text)
	if digits := bytes.TrimRight(token, "="); l.tokens <= 1 && lex.All(digits, lex.Base64) {
		return digits
	}
	return nil
}

// isPaddedGroup reports whether a line is a short message with its padding.
func isPaddedGroup(l line) bool {
	token, _ := lex.CutToken(l.text)
	return len(token)%4 == 0 && bytes.HasSuffix(token, []byte("=")) && base64Digits(l) != nil
}

// characters counts those of the lines that may be base64.
type characters struct {
	counts      [256]int
	total, rest int // in those lines, and in the others
}

func countCharacters(lines []line) *characters {
	c := new(characters)
	for _, l := range lines {
		digits := base64Digits(l)
		if digits == nil && l.tokens > 0 {
			c.rest += len(l.text)
		}
		c.total += len(digits)
		for _, b := range digits {
			c.counts[b]++
		}
	}
	return c
}

func (c *characters) of(members string) (n, distinct int) {
	for _, b := range []byte(members) {
		n += c.counts[b]
		if c.counts[b] > 0 {
			distinct++
		}
	}
	return n, distinct
}

// areBase64 tells it from hex or flips with slips, and from other alphabets, whose
// letters would give bytes that are far from independent flips.
func (c *characters) areBase64() bool {
	const manyKinds, fewKinds = 12, 4
	upper, upperKinds := c.of("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	lower, lowerKinds := c.of("abcdefghijklmnopqrstuvwxyz")
	_, otherKinds := c.of("0123456789+/-_")
	hex, _ := c.of("0123456789abcdefABCDEF")
	kinds := upperKinds + lowerKinds + otherKinds

	// Lopsided flips give mostly the digit for six tails, or that for six heads.
	tails, _ := c.of("A")
	heads, _ := c.of("/_")
	lopsided := 3*max(tails, heads) > c.total && kinds >= fewKinds && hex < c.total && c.counts['0'] < tails+heads
	varied := kinds >= manyKinds && upper > 0 && lower > 0 && 4*(c.total-hex) >= c.total

	// These have five heads, as + has. Many of them without it are letters and digits alone.
	const telling = 64
	fiveHeads, _ := c.of("fv379")
	pluses, _ := c.of("+-")
	return c.total > 4*c.rest && (lopsided || varied) && (pluses > 0 || fiveHeads < telling)
}
