package lex

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// MaxAddress is the most digits that an address may have.
const MaxAddress = 16

// An Address is what starts a line of a dump.
type Address struct {
	Digits []byte
	// Marked is set if a 0x, brackets, a colon or the like set it apart.
	Marked bool
	End    int // where the words start
}

// CutAddress reads the start of a line: 0010, 0x10:, 0x10 <name+16>:, [17],
// 00000010 = or 00000000`00000010. It reports false if there is no such thing.
func CutAddress(line []byte) (a Address, ok bool) {
	rest := line[Span(line, Blank):]
	rest, bracketed := bytes.CutPrefix(rest, []byte("["))
	rest, a.Marked = CutPrefix(rest, 'x')
	n := Span(rest, HexDigit)
	a.Digits, rest = rest[:n], rest[n:]
	if low, split := bytes.CutPrefix(rest, []byte("`")); split {
		n = Span(low, HexDigit)
		a.Digits = slices.Concat(a.Digits, low[:n])
		rest = low[n:]
		a.Marked = true
	}
	if bytes.HasPrefix(rest, []byte(" <")) {
		rest = rest[bytes.IndexByte(rest, '>')+1:]
	}
	marks := []string{":", "h:", " :", " =", " |"}
	if bracketed {
		marks = []string{"]:", "]"}
	}
	i := slices.IndexFunc(marks, func(mark string) bool { return bytes.HasPrefix(rest, []byte(mark)) })
	if i >= 0 {
		rest, a.Marked = rest[len(marks[i]):], true
	}
	blanks := Span(rest, Blank)
	a.End = len(line) - len(rest) + blanks
	return a, len(a.Digits) > 0 && len(a.Digits) <= MaxAddress && (blanks > 0 || len(rest) == 0) && (i >= 0 || !bracketed)
}

// CutWord returns the first word of what follows an address, and the rest.
func CutWord(text []byte) (word, rest []byte) {
	n := min(1, len(text)) // which may be a minus sign
	for n < len(text) && !isWordGap(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

func isWordGap(c byte) bool { return Is(c, Blank) || c == ',' || c == '-' }

// AppendDumpWords appends the bytes of the words after an address, or 8 bytes,
// high first, for each number. It reports false unless all the text is words,
// followed by nothing or by their own characters. Those show the layouts whose
// digits would otherwise be misread.
func AppendDumpWords(data, text []byte, d *plan.Dump) (_ []byte, ok bool) {
	start := len(data)
	for len(text) > 0 {
		var word []byte
		word, text = CutWord(text)
		data, ok = appendWord(data, word, d)
		if !ok {
			return data, false
		}
		if len(text) > 1 && (text[0] == ',' || text[0] == '-' && !d.Numbers) {
			text = text[1:]
		}
		gap := Span(text, Blank)
		text = text[gap:]
		if len(text) > 0 && (gap > 1 || !Is(text[0], HexDigit)) && areCharactersOfWords(text, data[start:], d) {
			break
		}
	}
	return data, true
}

func appendWord(data, word []byte, d *plan.Dump) (_ []byte, ok bool) {
	if d.Numbers {
		n, ok := ParseNumber(word, d.Radix)
		v, whole := n.Scaled(0)
		if n.Negative {
			v = -v
		}
		return binary.BigEndian.AppendUint64(data, v), ok && whole
	}
	if d.Radix == 16 {
		word, _ = CutPrefix(word, 'x')
	}
	if d.Radix == 16 && d.WordBytes == 1 && len(word) > 2 {
		for i := 0; i+1 < len(word); i += 2 {
			data = append(data, HexValue(word[i])<<4|HexValue(word[i+1]))
		}
		return data, len(word)%2 == 0 && All(word, HexDigit)
	}
	v, ok := ParseDigits(word, d.Radix)
	size := d.WordBytes
	if d.Radix == 16 && len(word) < 2*size && (len(word)%2 == 0 || size == 1) {
		size = (len(word) + 1) / 2 // the short last word of xxd -e, or a byte without its zero
	} else if digitBits := bits.Len(uint(d.Radix - 1)); len(word) != (8*size+digitBits-1)/digitBits {
		return data, false
	}
	for i := range size {
		if !d.LittleEndian {
			i = size - 1 - i
		}
		data = append(data, byte(v>>(8*i)))
	}
	return data, ok && bits.Len64(v) <= 8*size
}

// areCharactersOfWords allows for the zeros with which od fills its last word, and which it shows no characters for.
func areCharactersOfWords(text, data []byte, d *plan.Dump) bool {
	for padding := 1; !areCharacters(text, data); padding++ {
		if !d.LittleEndian || padding == d.WordBytes || len(data) == 0 || data[len(data)-1] != 0 {
			return false
		}
		data = data[:len(data)-1]
	}
	return true
}

// areCharacters reports whether text shows data as characters, bare or within
// the marks of hexdump or od.
func areCharacters(text, data []byte) bool {
	text = bytes.TrimRight(text, " ")
	if first, last := text[0], text[len(text)-1]; len(text) > 1 && (first == '|' && last == '|' || first == '>' && last == '<') && shows(text[1:len(text)-1], data) {
		return true
	}
	return shows(text, data)
}

// shows ignores spaces, which editors trim and some tools add, and case.
func shows(text, data []byte) bool {
	for _, b := range data {
		if b == ' ' {
			continue
		}
		text = text[Span(text, Blank):]
		if len(text) == 0 {
			return false
		}
		c, size := rune(text[0]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRune(text)
		}
		if b > ' ' && b <= '~' {
			if c != rune(b) && (!Is(b, Letter) || c != rune(b^0x20)) {
				return false
			}
		} else if c != '.' && c < utf8.RuneSelf {
			return false
		}
		text = text[size:]
	}
	return Span(text, Blank) == len(text)
}
