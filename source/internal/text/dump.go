package text

import (
	"bytes"
	"encoding/binary"
	"strconv"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A dumpGrammar reads lines that start with an address. It holds each against
// that address, which shows lost lines, and against its column of characters.
type dumpGrammar struct {
	job
	*plan.Dump
	begun       bool
	first, next uint64 // the address of the first line, and that which the next should have
	last, spare []byte // the words of the last line, and memory for those of the next
	repeating   bool   // a * line has come since
	// held is the last word of a little-endian line, which the final address may
	// show to be partly padding.
	held []byte
}

func newDumpDecoder(j job, _ grammar) window.Decoder {
	return newRowDecoder(j, &dumpGrammar{job: j, Dump: &j.plan.Dump})
}

// A line changes nothing unless it is taken whole, so there is nothing to undo.
func (g *dumpGrammar) beginLine() {}
func (g *dumpGrammar) undoLine()  {}

func (g *dumpGrammar) resembles(token []byte) bool { return lex.ResemblesHex(token) }

// span returns the addresses that some words take up.
func (g *dumpGrammar) span(words []byte) uint64 { return uint64(len(words) * g.WordStep / g.WordBytes) }

func (g *dumpGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	line := text[:lex.LineLength(text)]
	if len(line) == len(text) && !final {
		return 0, nil
	}
	switch trimmed := bytes.TrimSpace(line); {
	case len(trimmed) == 0 || trimmed[0] == '#':
		return lex.Span(line, lex.Blank|lex.Separator), nil
	case string(trimmed) == "*" && g.span(g.last) > 0:
		g.repeating = true
		return len(line), nil
	}
	a, ok := lex.CutAddress(line)
	address, parsed := lex.ParseDigits(a.Digits, g.AddressRadix)
	if !ok || !parsed {
		return 0, notAnAddress(line)
	}
	if g.repeating && address > g.next && (address-g.next)%g.span(g.last) == 0 {
		return 0, g.repeat(address)
	}
	g.spare, ok = lex.AppendDumpWords(g.spare[:0], line[a.End:], g.Dump)
	if f := g.checkAddress(address, len(line) == a.End); f != nil {
		// A message may happen to start with a number.
		if !ok {
			return 0, notAnAddress(line)
		}
		f.At, f.Length = lex.Span(line, lex.Blank), len(bytes.Trim(line[:a.End], ": \t"))
		return 0, f
	}
	if !ok {
		return 0, &report.Fault{At: a.End, Length: len(line) - a.End, Certain: true,
			Reason: "is not the words of a dump, or not those of its characters", Hint: "dump it with plain xxd or hexdump -C, or give the file itself"}
	}
	if !g.begun {
		g.begun, g.first = true, address
	}
	g.last, g.spare = g.spare, g.last
	g.next = address
	if f := g.put(); f != nil {
		f.At, f.Length = a.End, len(line)-a.End
		return 0, f
	}
	return len(line), nil
}

func notAnAddress(line []byte) *report.Fault {
	return report.Stray(lex.Span(line, lex.Blank), "is not an address of the dump")
}

// repeat expands a * line. A few lines can stand for any amount, so it is given a
// window at a time.
func (g *dumpGrammar) repeat(until uint64) *report.Fault {
	for put := 0; put < window.Size && g.next < until; put += len(g.last) {
		if f := g.put(); f != nil {
			return f
		}
	}
	g.repeating = g.next < until
	return nil
}

func (g *dumpGrammar) checkAddress(address uint64, alone bool) *report.Fault {
	if padding := g.next - address; alone && !g.repeating && padding < uint64(len(g.held)) {
		g.held = g.held[:len(g.held)-int(padding)]
		return nil
	}
	// Joined dumps start again.
	if !g.repeating && (!g.begun || address == g.next || address == g.first || address == 0) {
		return nil
	}
	return report.Damage("is not the next address, "+strconv.FormatUint(g.next, g.AddressRadix), "dump it again, whole, or give each part as a file of its own")
}

// put adds the words of the last line.
func (g *dumpGrammar) put() *report.Fault {
	words := g.last
	g.next += g.span(words)
	if g.Numbers {
		for ; len(words) > 0; words = words[8:] {
			if f := g.out.PutInt(int64(binary.BigEndian.Uint64(words))); f != nil {
				return f
			}
		}
		return nil
	}
	if g.LittleEndian {
		g.out.Append(g.held, 0, 8*len(g.held))
		end := max(len(words)-g.WordBytes, 0)
		words, g.held = words[:end], append(g.held[:0], words[end:]...)
	}
	g.out.Append(words, 0, 8*len(words))
	return nil
}

func (g *dumpGrammar) finish() error {
	g.out.Append(g.held, 0, 8*len(g.held))
	g.held = nil
	if g.repeating {
		return report.CutShort("the dump ends in a * line, so its length is not known", "dump it again, whole")
	}
	return nil
}
