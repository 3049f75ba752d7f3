package sniff

import (
	"bytes"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// dumpLines is how many lines a candidate is held to.
const dumpLines = 64

var plainDump = compiled(`^\s*[[:xdigit:]]{7,15}(: [[:xdigit:]]|  [[:xdigit:]]{2} )`)

// isPlainDump reports whether a line starts as one of xxd or hexdump -C does.
func isPlainDump(text []byte) bool {
	const reach = 32
	return plainDump().Match(text[:min(len(text), reach)])
}

// A dumpStart is the lines from one that starts with an address.
type dumpStart struct {
	lines   [][]byte
	address lex.Address // of the first
	words   *evidence
	perLine int
	whole   bool
}

// findDump looks for addresses that go up by the size of the words between them.
func findDump(d *document, req plan.Request) (*finding, error) {
	var above []byte // the address of the last line that had one
	for i, titles := range d.opening {
		s := startDump(d, i)
		if s == nil {
			continue
		}
		if s.address.Marked && bytes.Equal(s.address.Digits, above) {
			break // what does not count is a label, such as "adc:"
		}
		above = s.address.Digits
		if dump, ok := s.explain(req); ok {
			f := dumpFinding(dump, i, titles)
			if dump.Radix == 10 && s.mayBeOctalBytes() {
				f.Warnings = []string{"the words of the dump are read as decimal numbers, but could be bytes in octal; dump them in hex, as with od -tx1"}
			}
			return f, nil
		}
	}
	return nil, nil
}

func startDump(d *document, first int) *dumpStart {
	address, ok := lex.CutAddress(d.lines[first].text)
	if !ok || address.End == len(d.lines[first].text) || d.lines[first].cut {
		return nil
	}
	s := &dumpStart{address: address, whole: d.whole}
	var words []token
	for _, l := range d.lines[first:] {
		if len(s.lines) == dumpLines || l.cut {
			break
		} else if l.tokens == 0 {
			continue
		}
		s.lines = append(s.lines, l.text)
		if a, ok := lex.CutAddress(l.text); ok {
			words = appendWords(words, l.text[a.End:])
		}
		if len(s.lines) == 1 {
			s.perLine = len(words)
		}
	}
	s.words = gather(words)
	return s
}

// appendWords stops at what is no number, which may be a column of characters.
func appendWords(words []token, text []byte) []token {
	for len(text) > 0 {
		word, rest := lex.CutWord(text)
		t := newToken(word, 0)
		if !t.class.Has(lex.HexDigits | lex.Whole) {
			break
		}
		words, text = append(words, t), bytes.TrimLeft(rest, ", \t")
	}
	return words
}

// explain returns the first candidate that the lines bear out.
func (s *dumpStart) explain(req plan.Request) (plan.Dump, bool) {
	plain := isPlainDump(s.lines[0])
	if !plain && !s.mayBeDump() {
		return plan.Dump{}, false
	}
	const xxdDigits = 8
	radixes := []int{16, 10, 8}
	if plain && len(s.address.Digits) == xxdDigits {
		radixes = radixes[:2] // in octal, a line that is lost could pass for the next
	}
	for _, dump := range s.candidates(req, plain) {
		for _, dump.AddressRadix = range radixes {
			if matches, ok := s.follow(&dump); ok && matches >= s.matchesNeeded(plain) {
				return dump, true
			}
		}
	}
	// The decoder says which line is at fault.
	return plan.Dump{AddressRadix: 16, Radix: 16, WordBytes: 1, WordStep: 1}, plain && req.WordBits == 0 && (s.perLine > 1 || len(s.lines) == 1 || s.hasHex())
}

func (s *dumpStart) hasHex() bool { return s.words.letters() > 0 || s.words.isPrefixed() }

// standsApart reports whether the address is written as no value would be.
func (s *dumpStart) standsApart() bool {
	digits := s.address.Digits
	isPadded := len(digits) >= 4 && digits[0] == '0' && len(digits) != s.words.longest
	return s.address.Marked || isPadded
}

// mayBeDump leaves to the table what may as well be an index beside decimal numbers.
func (s *dumpStart) mayBeDump() bool {
	if s.perLine == 1 && s.words.longest <= maxGroup {
		return s.address.Marked && s.words.isPrefixed()
	}
	isHexAddress := !lex.All(s.address.Digits, lex.Digit)
	return s.hasHex() || isHexAddress || s.standsApart() && (s.perLine > 1 || len(s.lines) == 2 && s.isOD())
}

// matchesNeeded is how often an address must be the next one. Sparse hex words
// may follow one another so by chance, but seldom.
func (s *dumpStart) matchesNeeded(plain bool) int {
	switch {
	case len(s.lines) == 1 && (plain || s.address.Marked && s.whole && s.perLine > 1 && s.isAddressAlone()):
		return 0
	case s.standsApart() || len(s.address.Digits) > s.words.longest:
		return 1
	}
	return 3
}

// isAddressAlone reports whether the mark of a single line is more than the 0x of a first value.
func (s *dumpStart) isAddressAlone() bool {
	return bytes.ContainsAny(s.lines[0][:s.address.End], ":=]")
}

// isOD recognises od and plain hexdump, which count from 0 in six or seven digits,
// and print words as the processor loads them.
func (s *dumpStart) isOD() bool {
	digits := s.address.Digits
	return !s.address.Marked && (len(digits) == 6 || len(digits) == 7) && digits[0] == '0'
}

// mayBeOctalBytes reports whether every word is from 100 to 377, with no 8 or 9.
func (s *dumpStart) mayBeOctalBytes() bool {
	w := s.words
	return s.isOD() && w.longest == 3 && w.short() == 0 && w.count(8, 9) == 0 && !slices.Contains(w.firstDigits[4:], true)
}

var wordSizes = []int{1, 2, 4, 8}

// numberBytes is the size in which lex keeps a number.
const numberBytes = 8

func numberDumps(radixes ...int) (all []plan.Dump) {
	for _, radix := range radixes {
		for _, step := range wordSizes {
			all = append(all, plan.Dump{Radix: radix, WordBytes: numberBytes, WordStep: step, Numbers: true})
		}
	}
	return all
}

func littleEndianDumps(radix int) (all []plan.Dump) {
	for _, size := range wordSizes[1:] {
		all = append(all, plan.Dump{Radix: radix, WordBytes: size, WordStep: size, LittleEndian: true})
	}
	return all
}

func byteDump(radix int) []plan.Dump { return []plan.Dump{{Radix: radix, WordBytes: 1, WordStep: 1}} }

// candidates lists the ways to read the words, the likeliest first.
func (s *dumpStart) candidates(req plan.Request, plain bool) (all []plan.Dump) {
	switch {
	case req.WordBits != 0 && (req.Format == plan.Hex || s.words.isPrefixed() || s.words.isHex()):
		return numberDumps(16)
	case req.WordBits != 0:
		return numberDumps(2, 10, 16)
	}
	mayBeDecimal := req.Format == "" && !s.hasHex()
	if mayBeDecimal && s.words.leadingZero == 0 && (!plain || s.words.short() > 0) {
		all = numberDumps(10)
	}
	all = slices.Concat(all, byteDump(2), byteDump(8), littleEndianDumps(8))
	if s.isOD() && s.words.short() == 0 {
		all = append(all, slices.DeleteFunc(littleEndianDumps(16), func(d plan.Dump) bool { return 2*d.WordBytes != s.words.longest })...)
	}
	if isFlipGroups := !plain && s.words.wide() == 0 && s.words.longest > 2 && !s.words.isSmallBytes(); !isFlipGroups {
		all = slices.Concat(all, byteDump(16), littleEndianDumps(16))
	}
	if s.hasHex() {
		// Some processors give each word one address.
		all = append(all, plan.Dump{Radix: 16, WordBytes: 2, WordStep: 1}, plan.Dump{Radix: 16, WordBytes: 4, WordStep: 1})
	}
	if mayBeDecimal && s.words.wide() > 0 {
		all = append(all, numberDumps(10)...)
	}
	return all
}

// follow counts the lines whose address is the next one. It fails if the first
// line is not such a dump, or if more than a quarter are not.
func (s *dumpStart) follow(dump *plan.Dump) (matches int, ok bool) {
	var data []byte
	var next uint64
	misses, known := 0, false
	for i, text := range s.lines {
		if string(bytes.TrimSpace(text)) == "*" {
			known = false
			continue
		}
		a, isAddress := lex.CutAddress(text)
		address, parsed := lex.ParseDigits(a.Digits, dump.AddressRadix)
		ok = isAddress && parsed
		if ok {
			data, ok = lex.AppendDumpWords(data[:0], text[a.End:], dump)
		}
		isEnd := dump.LittleEndian && len(data) == 0 && next-address < uint64(dump.WordBytes)
		switch {
		case !ok && i == 0:
			return 0, false
		case !ok || known && address != next && !isEnd:
			misses++
		case known || i > 0 && address > next:
			matches++
		}
		if ok {
			next, known = address+uint64(len(data)*dump.WordStep/dump.WordBytes), true
		}
	}
	return matches, 3*misses <= matches
}

func dumpFinding(dump plan.Dump, firstLine, titles int) *finding {
	f := &finding{settled: true}
	f.Text = plan.Text{Layout: plan.InDump, Dump: dump, Begun: true, FirstLine: int64(firstLine), Titles: titles}
	f.Format, f.Text.Notation = plan.Hex, plan.HexBytes
	if dump.Numbers {
		f.Text.Notation, f.Text.Radix = plan.Numbers, dump.Radix
	}
	if dump.Radix == 10 {
		f.Format = plan.Ints
	}
	note := map[int]string{2: "from a binary dump", 8: "from an octal dump", 10: "from a dump", 16: "from a dump"}[dump.Radix]
	if dump.LittleEndian {
		note += " of little-endian words"
	}
	f.Notes = []string{note + " with addresses"}
	return f
}
