package prompt

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fairbits/fairbits/source"
)

// The formats in which flips and rolls are typed.
const (
	typedFlips   = "bits"
	typedDigits  = "digits"
	typedNumbers = "ints"
)

const (
	decimalDigits = "0123456789"
	// coinEvidence is how many 0s and 1s, with nothing else, show a coin. No die would give them.
	coinEvidence = 20
	// longestNumber is the digits of the largest sample, 65535.
	longestNumber = 5
)

// A notation is how someone writes down flips or rolls, as far as the flags and
// their lines so far have shown it.
type notation struct {
	named string // the format, if a flag settles it
	sides int    // of the die, or 0 if that is not known
	width int    // as a flag gives it, or 0

	letters    bool   // flips are H and T, or words
	characters int    // digits so far, and letters that stand for them
	beyondOne  bool   // some digit is above 1
	grouping   string // typedDigits or typedNumbers, from the first word of several digits on
}

// notationOf returns the notation that the flags give, and whether people type such input.
func notationOf(format string, sides, width int) (n notation, typable bool) {
	n = notation{sides: sides, width: width}
	switch {
	case format == typedDigits, format == typedNumbers, format == typedFlips && sides == 0:
		n.named = format
	case format != "":
		return n, false
	case sides > 9:
		n.named = typedNumbers
	case sides > 0:
		n.named = typedDigits
	}
	return n, true
}

func (n notation) format() string {
	switch {
	case n.named != "":
		return n.named
	case !n.beyondOne:
		return typedFlips
	case n.grouping != "":
		return n.grouping
	}
	return typedNumbers // of one digit each, for which both readings agree
}

// guessesNumbers reports whether words of several digits are taken for one roll each, though no flag says so.
func (n notation) guessesNumbers() bool {
	return n.named == "" && n.grouping == typedNumbers && n.format() == typedNumbers
}

func (n notation) noun() string {
	if n.format() == typedFlips {
		return "flip"
	}
	return "roll"
}

var flipNames = strings.NewReplacer("heads", "1", "tails", "0", "true", "1", "false", "0", "head", "1", "tail", "0", "h", "1", "t", "0")

func separatesValues(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(`,;|"'()[]{}`, r)
}

func madeOf(word, alphabet string) bool { return strings.Trim(word, alphabet) == "" }

// read returns the words of a line, in digits, and the notation with that line
// taken in. Its error says what was mistyped.
func (n notation) read(line string) (_ notation, words []string, err error) {
	line, _, _ = strings.Cut(line, "#")
	typed := strings.FieldsFunc(line, separatesValues)
	for _, word := range typed {
		digits := flipNames.Replace(strings.ToLower(word))
		if err := n.admit(word, digits); err != nil {
			return n, nil, err
		}
		words = append(words, digits)
	}
	if n.grouping == "" {
		n.grouping = groupingOf(words)
	}
	for _, value := range n.values(words) {
		if err := n.checkRange(value); err != nil {
			return n, nil, err
		}
	}
	return n, words, nil
}

// admit takes in one word, unless it is of another kind than those before it.
func (n *notation) admit(word, digits string) error {
	letters := !strings.ContainsAny(word, decimalDigits)
	mixed := !letters && digits != word
	flips := madeOf(digits, "01")
	isCoin := n.named == typedFlips || n.letters || n.format() == typedFlips && n.characters >= coinEvidence
	isDie := n.format() != typedFlips
	lettersAfterDigits := !isDie && letters && !n.letters && n.characters > 0
	switch {
	case n.letters && (!letters || !flips):
		return fmt.Errorf("%.20q is not H or T", word)
	case isCoin && (!flips || mixed), lettersAfterDigits:
		return fmt.Errorf("%.20q is not 0 or 1", word)
	case isDie && !madeOf(word, decimalDigits):
		return fmt.Errorf("%.20q is not a roll", word)
	case mixed || !madeOf(digits, decimalDigits):
		return fmt.Errorf("%.20q is neither rolls nor flips", word)
	}
	n.letters = letters
	n.beyondOne = n.beyondOne || !flips
	n.characters += len(digits)
	return nil
}

// groupingOf tells rolls that are run together from numbers, or returns "" if the
// words leave it open. In doubt they are numbers: to take a throw of three dice
// for one number only yields less, but the digits of a number depend on each other.
func groupingOf(words []string) string {
	tooLong := func(word string) bool { return len(word) > longestNumber }
	notFiveDice := func(word string) bool { return len(word) != 5 || !madeOf(word, "123456") }
	switch {
	case !slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 }):
		return ""
	case slices.ContainsFunc(words, tooLong) || !slices.ContainsFunc(words, notFiveDice):
		return typedDigits
	}
	return typedNumbers
}

// values returns the flips or rolls that words stand for.
func (n notation) values(words []string) []string {
	if n.format() == typedNumbers {
		return words
	}
	return strings.Split(strings.Join(words, ""), "")
}

func (n notation) checkRange(value string) error {
	v, err := strconv.ParseUint(value, 10, source.MaxWidth)
	switch {
	case n.sides != 0 && (err != nil || v < 1 || v > uint64(n.sides)):
		return fmt.Errorf("%.20s is not from 1 to %d", value, n.sides)
	case errors.Is(err, strconv.ErrRange):
		return fmt.Errorf("%.20s is too large for one roll, so put blanks between rolls", value)
	case n.width != 0 && bits.Len64(v) > n.width:
		return fmt.Errorf("%s does not fit in --width %d", value, n.width)
	}
	return nil
}

// capture returns words as a text, with the options that read it in just that way.
func (n notation) capture(words []string) (text string, opts []source.Option) {
	values, width := n.values(words), 1
	for _, value := range values {
		v, _ := strconv.ParseUint(value, 10, 64) // a word that was typed before the notation was clear may be too large, which the reader then says
		width = max(width, min(bits.Len64(v), source.MaxWidth))
	}
	opts = []source.Option{source.WithFormat(n.format())}
	if n.format() != typedFlips && n.width == 0 {
		opts = append(opts, source.WithWidth(width))
	}
	return strings.Join(values, " ") + "\n", opts
}
