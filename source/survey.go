package source

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
)

// A survey sums up the tokens of a text, to tell which grammar they belong to.
type survey struct {
	dump              bool
	tokens            int
	valueBytes, other int // bytes in tokens that are values or nearly so, and in all others
	wordBytes         int // in words for flips
	prefixed          int // tokens with 0x
	signed            int // tokens with a sign or a point
	odd               int // tokens of three or more digits, an odd number
	leadingZero       int
	longest           int
	lengths           map[int]int
	digits            [16]int
	highDigits        int // those that would be the high half of a byte, and are not 0
	firstDigits       [16]bool
}

// surveyText surveys the lines of a prefix that are not titles or messages.
func surveyText(text []byte, whole bool) *survey {
	s := &survey{lengths: map[int]int{}}
	text = bytes.TrimPrefix(text, []byte(byteOrderMark))
	if cut := bytes.LastIndexFunc(text, func(r rune) bool { return r < 0x80 && is(byte(r), separator|stop) }); !whole && len(text)-cut < maxNumber {
		text = text[:cut+1]
	}
	for line, rest := cutLine(text); len(line)+len(rest) > 0; line, rest = cutLine(rest) {
		line = bytes.TrimSpace(line)
		if isDump, _ := startsDump(line, true); s.tokens == 0 && (isDump || bytes.HasPrefix(line, []byte("0000000 ")) && bytes.HasPrefix(rest, []byte("00000")) && !bytes.HasPrefix(rest, []byte("0000000")) && len(bytes.Trim(line, "01 ")) > 0) {
			s.dump = true
			return s
		}
		if colonBytes().Match(line) {
			line = bytes.ReplaceAll(line, []byte(":"), []byte(" "))
		}
		all := tokens(line)
		counts := allValues(all) || isData(line, resemblesValue)
		for _, token := range all {
			if counts {
				s.add(token)
			} else {
				s.other += len(token)
			}
		}
	}
	return s
}

// colonBytes matches more pairs of digits than a time of day has.
var colonBytes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([[:xdigit:]]{2}:){4}`) })

// isValue reports whether a token is a value in some grammar.
func isValue(token []byte) bool {
	digits, _ := cutHexPrefix(token)
	if len(digits) > 0 && span(digits, digit|hexLetter) == len(digits) || len(token) > 0 && isFlipWords(token) {
		return true
	}
	_, ok := parseInteger(token)
	return ok
}

func allValues(tokens [][]byte) bool {
	return !slices.ContainsFunc(tokens, func(token []byte) bool { return !isValue(token) })
}

func resemblesValue(token []byte) bool {
	return resemblesFlips(token) || resemblesInteger(token) || resemblesHex(token)
}

func (s *survey) add(token []byte) {
	s.tokens, s.valueBytes = s.tokens+1, s.valueBytes+len(token)
	digits, prefixed := cutHexPrefix(token)
	_, isDecimal := parseDecimal(token)
	switch {
	case prefixed:
		s.prefixed++
	case isDecimal && bytes.ContainsAny(token, "+-."):
		s.signed++
		return
	case isFlipWords(token) || !resemblesHex(token) && mostlyOf(token, func(c byte) bool { return is(c, letter) }):
		s.wordBytes += len(token)
		return
	}
	s.lengths[len(digits)]++
	s.longest = max(s.longest, len(digits))
	if len(digits) > 1 && digits[0] == '0' {
		s.leadingZero++
	}
	if len(digits) > 1 && len(digits)%2 == 1 {
		s.odd++
	}
	for i, c := range digits {
		if !is(c, digit|hexLetter) {
			continue
		}
		value := hexValue(c)
		s.digits[value]++
		s.firstDigits[value] = s.firstDigits[value] || i == 0
		if i%2 == 0 && value != 0 {
			s.highDigits++
		}
	}
}

// plausible reports whether the text has any claim to be values.
func (s *survey) plausible() bool { return s.dump || s.valueBytes > s.other }

func (s *survey) count(digits ...int) (n int) {
	for _, d := range digits {
		n += s.digits[d]
	}
	return n
}

// format returns the format that explains the tokens best, or nil. A few tokens
// that do not fit it are left to become errors that name their place.
func (s *survey) format() *format {
	letters := s.count(10, 11, 12, 13, 14, 15)
	wide := s.count(2, 3, 4, 5, 6, 7, 8, 9) + letters
	total := s.count(0, 1) + wide
	switch {
	case s.dump:
		return hexFormat
	case s.tokens == 0:
		return nil
	case 2*s.wordBytes > s.valueBytes:
		return bitsFormat
	case 2*s.prefixed > s.tokens && s.odd > 0 && s.longest < runDigits:
		return intsFormat
	case 2*s.prefixed > s.tokens:
		return hexFormat
	case 16*s.signed > s.tokens:
		return intsFormat
	case s.highDigits == 0 && total-s.digits[0] >= 24:
		return hexFormat // of small samples, one a byte
	case 16*wide <= s.digits[1] || 2*s.tokens > total && 16*wide <= s.digits[0] && wide == 1:
		return bitsFormat
	case 16*letters >= total || s.isSparseHex(total):
		return hexFormat
	case s.isDigitRuns():
		return digitsFormat
	}
	return intsFormat
}

// isSparseHex recognises the hex of flips with few heads, which has hardly a
// letter: its digits are mostly 0, and then 1, 2, 4 and 8 about equally.
func (s *survey) isSparseHex(total int) bool {
	single := []int{s.digits[1], s.digits[2], s.digits[4], s.digits[8]}
	return 3*s.digits[0] > total && 2*s.leadingZero+1 >= s.tokens/2 && s.leadingZero+s.longest/runDigits > 0 &&
		slices.Max(single) <= 3*slices.Min(single)+6 && s.count(3, 5, 6, 7, 9) < s.count(1, 2, 4, 8) && s.count(4, 8) > 0
}

// isDigitRuns tells single digits that are run together from numbers: by a run
// too long for a number, or by equal groups of nothing but a die's faces.
func (s *survey) isDigitRuns() bool {
	if s.longest > maxDigits || s.tokens == 1 && s.longest > 5 {
		return true
	}
	firsts := 0
	for _, seen := range s.firstDigits {
		if seen {
			firsts++
		}
	}
	faces := s.count(7, 8, 9) == 0 && (s.digits[0] == 0 || s.digits[6] == 0)
	equal := s.lengths[s.longest] >= s.tokens-1
	return faces && equal && (s.longest > 5 || s.longest >= 3 && s.tokens >= 24 && firsts >= 4)
}
