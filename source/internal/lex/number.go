package lex

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
)

const (
	// MaxDigits is the length of the longest decimal 64-bit number. More digits in
	// a row can only be single digits run together.
	MaxDigits = 20
	// HexRun is the length from which a token of hex is a run, which line ends may
	// cut anywhere. A shorter one is a number of whole bytes.
	HexRun = 16
	// MaxNumber bounds the bytes of a number, with room for 64 binary digits.
	MaxNumber = 80
	// maxExponent keeps a number within the range of a float64.
	maxExponent = 288
)

// A Number is exactly Abs × 10^Exp. Digits beyond the 19 or 20 that fit in Abs
// are cut off.
type Number struct {
	Abs      uint64
	Exp      int32
	Negative bool
}

// Int returns v as a Number.
func Int(v int64) Number {
	if v < 0 {
		return Number{Abs: -uint64(v), Negative: true}
	}
	return Number{Abs: uint64(v)}
}

// FromFloat returns the shortest Number that stands for v, which is finite.
func FromFloat(v float64) Number {
	var room [32]byte
	n, _ := ParseDecimal(strconv.AppendFloat(room[:0], v, 'e', -1, 64))
	return n
}

// Float returns the float64 nearest to n.
func (n Number) Float() float64 {
	if n.Exp == 0 && !n.Negative {
		return float64(n.Abs)
	}
	var room [40]byte
	text := strconv.AppendInt(append(strconv.AppendUint(room[:0], n.Abs, 10), 'e'), int64(n.Exp), 10)
	v, _ := strconv.ParseFloat(string(text), 64) // the exponent is in range
	if n.Negative {
		return -v
	}
	return v
}

// Trimmed returns n without the zeros that end its fraction.
func (n Number) Trimmed() Number {
	if n.Abs == 0 {
		return Number{}
	}
	for n.Exp < 0 && n.Abs%10 == 0 {
		n.Abs, n.Exp = n.Abs/10, n.Exp+1
	}
	return n
}

// Scaled returns the magnitude of n in units of 10^exp, if that is whole and fits.
func (n Number) Scaled(exp int32) (abs uint64, ok bool) {
	for ; n.Exp < exp && n.Abs != 0; n.Exp++ {
		if n.Abs%10 != 0 {
			return 0, false
		}
		n.Abs /= 10
	}
	for ; n.Exp > exp && n.Abs != 0; n.Exp-- {
		var carry uint64
		carry, n.Abs = bits.Mul64(n.Abs, 10)
		if carry != 0 {
			return 0, false
		}
	}
	return n.Abs, true
}

// IsWhole reports whether n is an integer of up to 64 bits, however it was written.
func (n Number) IsWhole() bool {
	_, ok := n.Scaled(0)
	return ok
}

// ParseDecimal reads a decimal number, with any sign, fraction and exponent.
func ParseDecimal(token []byte) (Number, bool) {
	n, length := DecimalPrefix(token)
	return n, length > 0 && length == len(token)
}

// DecimalPrefix reads the decimal number at the start of text. Its length is 0
// if there is none.
func DecimalPrefix(text []byte) (n Number, length int) {
	var at, digits, exp int
	var inFraction, full bool
	n.Negative, at = signPrefix(text)
	for ; at < len(text); at++ {
		d := uint64(text[at] - '0')
		if d > 9 {
			if text[at] != '.' || inFraction {
				break
			}
			inFraction = true
			continue
		}
		digits++
		full = full || n.Abs >= math.MaxUint64/10 && n.Abs > (math.MaxUint64-d)/10
		switch {
		case !full:
			n.Abs = n.Abs*10 + d
			if inFraction {
				exp--
			}
		case !inFraction:
			exp++
		}
	}
	power, powerLength := exponentPrefix(text[at:])
	exp += power
	if digits == 0 || exp > maxExponent || exp < -2*maxExponent {
		return Number{}, 0
	}
	n.Exp = int32(exp)
	return n, at + powerLength
}

// MinusSign is the typesetter's minus, which some programs and locales write.
const MinusSign = "\u2212"

func signPrefix(text []byte) (negative bool, length int) {
	switch {
	case len(text) == 0 || Is(text[0], Digit):
		return false, 0
	case text[0] == '-' || text[0] == '+':
		return text[0] == '-', 1
	case bytes.HasPrefix(text, []byte(MinusSign)):
		return true, len(MinusSign)
	}
	return false, 0
}

func exponentPrefix(text []byte) (power, length int) {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return 0, 0
	}
	negative, signLength := signPrefix(text[1:])
	start := 1 + signLength
	digits := text[start : start+Span(text[start:], Digit)]
	if len(digits) == 0 {
		return 0, 0
	}
	for _, c := range digits {
		power = min(power*10+int(c-'0'), 4*maxExponent)
	}
	if negative {
		power = -power
	}
	return power, start + len(digits)
}

// ParseNumber reads a number in a radix of 2, 8, 10 or 16, with or without the
// prefix of that radix. At 10, a 0x still means hex.
func ParseNumber(token []byte, radix int) (Number, bool) {
	digits, isHex := CutPrefix(token, 'x')
	switch {
	case isHex && radix >= 10:
		radix = 16
	case radix == 10:
		return ParseDecimal(token)
	default:
		digits = token
		if radix == 2 {
			digits, _ = CutPrefix(token, 'b')
		}
	}
	v, ok := ParseDigits(digits, radix)
	return Number{Abs: v}, ok
}

// ParseDigits reads nothing but digits of a radix up to 16.
func ParseDigits(digits []byte, radix int) (v uint64, ok bool) {
	for _, c := range digits {
		d := uint64(HexValue(c))
		over, scaled := bits.Mul64(v, uint64(radix))
		if !Is(c, HexDigit) || d >= uint64(radix) || over != 0 || scaled+d < d {
			return 0, false
		}
		v = scaled + d
	}
	return v, len(digits) > 0
}

// HexValue takes a hex digit. Only the letters have bit 6 set.
func HexValue(c byte) byte { return c&15 + c>>6*9 }

// CutPrefix drops a zero and a letter in either case, such as 0x, from a token.
func CutPrefix(token []byte, letter byte) (digits []byte, found bool) {
	if len(token) >= 2 && token[0] == '0' && token[1]|0x20 == letter {
		return token[2:], true
	}
	return token, false
}

// WithPoint returns text with a point for any decimal comma.
func WithPoint(text []byte) []byte {
	if bytes.IndexByte(text, ',') < 0 {
		return text
	}
	return bytes.ReplaceAll(text, []byte(","), []byte("."))
}
