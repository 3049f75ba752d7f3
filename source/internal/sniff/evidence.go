package sniff

import (
	"bytes"
	"math"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
)

// slip is how many tokens or digits there are for each that may be a slip of the
// hand. So few do not decide a notation, and become errors that name their place.
const slip = 16

// evidence sums up the tokens of the values.
type evidence struct {
	tokens         []token
	bytes, inWords int // in all tokens, and in words for flips
	hexPrefixed    int
	binaryPrefixed int
	signed         int // tokens with a sign or a point

	// The rest is about the other tokens, which are digits, without any 0x.
	runs        int
	lengths     map[int]int // of those with several digits
	longest     int
	last        int // the length of the last, which the end of the input may have cut
	leadingZero int
	odd         int // of three or more digits
	digits      [16]int
	highDigits  int // those that would be the high half of a byte, and are not 0
	firstDigits [16]bool
}

func gather(tokens []token) *evidence {
	e := &evidence{tokens: tokens, lengths: map[int]int{}}
	for _, t := range tokens {
		e.add(t)
	}
	return e
}

func (e *evidence) add(t token) {
	e.bytes += len(t.text)
	digits, prefixed := lex.CutPrefix(t.text, 'x')
	switch {
	case prefixed:
		e.hexPrefixed++
	case t.class.Has(lex.Decimal) && !t.class.Has(lex.HexDigits):
		e.signed++
		return
	case t.class.Has(lex.FlipWords) || !t.class.Has(lex.HexDigits) && !lex.ResemblesHex(t.text) && lex.ResemblesWord(t.text):
		e.inWords += len(t.text)
		return
	default:
		if rest, ok := lex.CutPrefix(t.text, 'b'); ok && lex.Classify(rest).Has(lex.BinaryDigits) {
			e.binaryPrefixed++
		}
	}
	e.runs++
	e.longest = max(e.longest, len(digits))
	e.last = len(digits)
	if len(digits) > 1 {
		e.lengths[len(digits)]++
		if digits[0] == '0' {
			e.leadingZero++
		}
		e.odd += len(digits) % 2
	}
	for i, c := range digits {
		if lex.Is(c, lex.HexDigit) {
			value := lex.HexValue(c)
			e.digits[value]++
			e.firstDigits[value] = e.firstDigits[value] || i == 0
			if i%2 == 0 && value != 0 {
				e.highDigits++
			}
		}
	}
}

func (e *evidence) count(digits ...int) (n int) {
	for _, d := range digits {
		n += e.digits[d]
	}
	return n
}

func (e *evidence) letters() int { return e.count(10, 11, 12, 13, 14, 15) }

// wide counts the digits that flips do not have.
func (e *evidence) wide() int { return e.count(2, 3, 4, 5, 6, 7, 8, 9) + e.letters() }

func (e *evidence) total() int { return e.count(0, 1) + e.wide() }

// several counts the tokens of more than one digit.
func (e *evidence) several() (n int) {
	for _, count := range e.lengths {
		n += count
	}
	return n
}

// short counts the tokens that are shorter than the longest.
func (e *evidence) short() int {
	if e.longest < 2 {
		return 0
	}
	return e.runs - e.lengths[e.longest]
}

// shortWithin leaves out the last token.
func (e *evidence) shortWithin() int {
	if e.last < e.longest {
		return e.short() - 1
	}
	return e.short()
}

func (e *evidence) most(n int) bool { return 2*n > len(e.tokens) }

func (e *evidence) isSpelt() bool    { return 2*e.inWords > e.bytes }
func (e *evidence) isPrefixed() bool { return e.most(e.hexPrefixed) }
func (e *evidence) isSigned() bool   { return slip*e.signed > len(e.tokens) }

// isBare reports whether the tokens are digits and nothing else.
func (e *evidence) isBare() bool {
	return !e.isSpelt() && !e.isPrefixed() && !e.isSigned() && !e.most(e.binaryPrefixed)
}

// isBinary reports whether the digits are 0 and 1, but for slips. Among single
// digits that are nearly all 0, just one other counts as a slip.
func (e *evidence) isBinary() bool {
	singles := 2*len(e.tokens) > e.total()
	return slip*e.wide() <= e.digits[1] || singles && e.wide() == 1 && slip <= e.digits[0]
}

// smallBytes returns how many digits other than 0 there are, if each is the low
// half of a byte. Then the text may be the hex of small samples.
func (e *evidence) smallBytes() int {
	if e.highDigits > 0 {
		return 0
	}
	return e.total() - e.digits[0]
}

// isSmallBytes takes so many such digits that flips would have them once in 2^24.
func (e *evidence) isSmallBytes() bool { return e.smallBytes() >= 24 }

// isHex reports whether bare digits show that they are hex.
func (e *evidence) isHex() bool {
	lettered := slip*e.letters() >= e.total() || e.isPaddedPairs() && slices.ContainsFunc(e.tokens, isDigitAndLetter)
	return e.isSmallBytes() || !e.isBinary() && (lettered || e.isSparseHex())
}

func isDigitAndLetter(t token) bool {
	return t.class.Has(lex.HexDigits) && lex.Is(t.text[0], lex.Digit) && !lex.All(t.text, lex.Digit)
}

func (e *evidence) isPaddedPairs() bool { return e.longest == 2 && e.short() == 0 && e.leadingZero > 0 }

// isSparseHex recognises the hex of flips with few heads, which has hardly a
// letter: its digits are mostly 0, and then 1, 2, 4 and 8 about equally.
func (e *evidence) isSparseHex() bool {
	oneHead := []int{e.digits[1], e.digits[2], e.digits[4], e.digits[8]}
	manyZeros := 3*e.digits[0] > e.total()
	padded := 2*e.leadingZero+1 >= len(e.tokens)/2 && (e.leadingZero > 0 || e.longest >= lex.HexRun)
	aboutEqual := slices.Max(oneHead) <= 3*slices.Min(oneHead)+6 && e.count(4, 8) > 0
	return manyZeros && padded && aboutEqual && e.count(3, 5, 6, 7, 9) < e.count(1, 2, 4, 8)
}

// mayLackLetters reports whether the hex of flips could well have so few letters.
func (e *evidence) mayLackLetters() bool {
	ones := 0
	for value, n := range e.digits {
		ones += n * bits.OnesCount(uint(value))
	}
	// A letter has its top bit set, and one of the next two.
	p := float64(ones) / float64(4*e.total())
	return e.letters() > 0 || math.Pow(1-p*(1-(1-p)*(1-p)), float64(e.total())) >= unlikely
}

// maxGroup is the length of the longest reading of 16 bits.
const maxGroup = 5

// isFaces reports whether the tokens are equal groups of nothing but a die's
// faces, from 0 or from 1, that start with so many different ones.
func (e *evidence) isFaces(firsts int) bool {
	for _, seen := range e.firstDigits {
		if seen {
			firsts--
		}
	}
	faces := e.count(7, 8, 9) == 0 && (e.digits[0] == 0 || e.digits[6] == 0)
	return faces && firsts <= 0 && e.longest > 1 && e.lengths[e.longest] >= len(e.tokens)-1
}

// isDigitRuns tells single digits that are run together from numbers: by a run
// too long for a number, or by groups of faces that are too long or too many to be
// readings by chance.
func (e *evidence) isDigitRuns() bool {
	const manyGroups = 24
	tooLong := e.longest > lex.MaxDigits || len(e.tokens) == 1 && e.longest > maxGroup
	return tooLong || e.longest > maxGroup && e.isFaces(0) || e.longest >= 3 && len(e.tokens) >= manyGroups && e.isFaces(4)
}

// A padding says whether tokens have lost their leading zeros.
type padding int

const (
	kept padding = iota
	perhapsDropped
	dropped
)

// padding applies the second rule to words of up to maxDigits digits.
func (e *evidence) padding(maxDigits int) padding {
	// Fewer tokens of several digits may be flips that lack a separator.
	const fewest = 4
	several := e.several()
	if e.leadingZero > 0 || e.longest > maxDigits || e.runs < 2 || several == 0 {
		return kept
	}
	// The chance that no run starts with 0, if its first digit is like the others.
	others := e.total() - several
	nonzero := float64(others-e.digits[0]+1) / float64(others+2)
	telling := several >= fewest && math.Pow(nonzero, float64(several)) < unlikely
	switch {
	case telling && e.shortWithin() > 0:
		return dropped
	case telling || e.short() > 0:
		return perhapsDropped
	}
	return kept
}

// hexPadding lets single bytes lose their zero, which does no harm. A word of an
// odd length cannot be whole bytes, unless it is a slip among those.
func (e *evidence) hexPadding() padding {
	switch {
	case e.longest <= 2 || e.lengths[2] > 3*(e.several()-e.lengths[2]):
		return kept
	case e.odd > 0 && e.leadingZero == 0 && e.longest <= lex.HexRun && (e.longest < lex.HexRun || e.shortWithin() > 0), e.longest%2 == 1 && e.longest < lex.HexRun && e.short() == 0:
		return dropped
	case e.short() == 0:
		return kept // readings may well never start with 0
	}
	return e.padding(lex.HexRun)
}

// hasGroupedThousands reports whether the only fractions are those that a
// separator of thousands would make, as in 1.023 beside 998.
func (e *evidence) hasGroupedThousands() bool {
	grouped, plain := 0, 0
	for _, t := range e.tokens {
		whole, fraction, found := bytes.Cut(bytes.TrimLeft(t.text, "+-"), []byte("."))
		switch {
		case !found && len(whole) == 3:
			plain++
		case found && len(fraction) == 3 && len(whole) > 0 && len(whole) <= 2 && whole[0] != '0':
			grouped++
		case found:
			return false
		}
	}
	return grouped > 0 && plain > 0
}
