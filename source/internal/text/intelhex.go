package text

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// The types of Intel HEX record. The other two give a program's entry point.
const (
	dataRecord    = 0
	endRecord     = 1
	segmentRecord = 2
	linearRecord  = 4
	lastRecord    = 5
)

// An intelHexGrammar reads the data of Intel HEX records, in the order of the file.
type intelHexGrammar struct {
	undoable[struct{}]
	job
	record     []byte
	base, next uint32 // what addresses are relative to, and the one that follows the last data
	open       bool   // data has come since the last end record
	warned     bool
}

func newIntelHexDecoder(j job, _ grammar) window.Decoder {
	return newRowDecoder(j, &intelHexGrammar{job: j})
}

func (g *intelHexGrammar) resembles(token []byte) bool {
	return lex.ResemblesHex(bytes.TrimPrefix(token, []byte(":")))
}

func (g *intelHexGrammar) scan(text []byte, final bool) (used int, f *report.Fault) {
	line := text[:lex.LineLength(text)]
	if len(line) == len(text) && !final {
		return 0, nil
	}
	digits, isRecord := bytes.CutPrefix(bytes.Trim(line, " \t\x1a"), []byte(":"))
	if !isRecord && len(digits) == 0 {
		return len(line), nil
	} else if !isRecord {
		return 0, report.Stray(0, "is not an Intel HEX record")
	}
	// A record is a length, an address of two bytes, a type, the data and a checksum.
	const around = 5
	record, err := hex.AppendDecode(g.record[:0], digits)
	g.record = record
	var sum byte
	for _, b := range record {
		sum += b
	}
	switch {
	case err != nil || len(record) < around || len(record) != around+int(record[0]) || record[3] > lastRecord:
		return 0, report.Damage("is not a whole Intel HEX record", "read the memory again")
	case sum != 0:
		return 0, report.Damage("does not have the checksum of its bytes", "read the memory again")
	}
	g.take(record[3], uint32(binary.BigEndian.Uint16(record[1:])), record[4:len(record)-1])
	return len(line), nil
}

func (g *intelHexGrammar) take(kind byte, offset uint32, data []byte) {
	switch {
	case kind == dataRecord:
		address := g.base + offset
		if g.open && address != g.next && !g.warned {
			g.warned = true
			g.ledger.Warn(fmt.Sprintf("the Intel HEX jumps from address %#x to %#x, and is read in the order of the file; check that no record is lost, and that all of it is noise", g.next, address))
		}
		g.out.Append(data, 0, 8*len(data))
		g.open, g.next = true, address+uint32(len(data))
	case kind == endRecord:
		g.open, g.base = false, 0
	case kind == segmentRecord && len(data) == 2:
		g.base = uint32(binary.BigEndian.Uint16(data)) << 4
	case kind == linearRecord && len(data) == 2:
		g.base = uint32(binary.BigEndian.Uint16(data)) << 16
	}
}

func (g *intelHexGrammar) finish() error {
	if g.open {
		return report.CutShort("the Intel HEX has no end record, so it is cut short", report.CopyAgain)
	}
	return nil
}
