package source

import (
	"io"

	"github.com/fairbits/fairbits/source/internal/binary"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A format is an entry of the registry.
type format struct {
	name   plan.Format
	about  string
	holds  content
	detect func(prefix []byte) bool

	// At most one of these says how it is read. Packed flips need none.
	text   bool
	typ    plan.Type
	header func(*window.Reader, *report.Ledger) (binary.Body, error)
	plugIn func(io.Reader) (io.Reader, error)
}

// A content is the set of things that an input may hold, and so that options may ask of it.
type content uint8

const (
	packedBytes content = 1 << iota // whose bits have an order
	words                           // numbers that may stand for several flips
	numbers                         // that are samples
)

var builtIn = []*format{
	{name: plan.Packed, about: "packed flips", holds: packedBytes},
	{name: plan.Bits, about: "flips as text", holds: words, text: true},
	{name: plan.Hex, about: "hex", holds: packedBytes | words, text: true},
	{name: plan.Base64, about: "base64", holds: packedBytes, text: true},
	{name: plan.Ints, about: "integers as text", holds: words | numbers, text: true},
	{name: plan.Digits, about: "digits as text", holds: words | numbers, text: true},
	{name: plan.JSON, about: "JSON", holds: packedBytes | words | numbers, text: true},
	{name: plan.U8, about: "one sample a byte", holds: words | numbers, typ: plan.Type{Size: 1}},
	{name: plan.U16LE, about: "16-bit little-endian samples", holds: words | numbers, typ: plan.Type{Size: 2}},
	{name: plan.U16BE, about: "16-bit big-endian samples", holds: words | numbers, typ: plan.Type{Size: 2, BigEndian: true}},
	{name: plan.U32LE, about: "32-bit little-endian samples", holds: words | numbers, typ: plan.Type{Size: 4}},
	{name: plan.U32BE, about: "32-bit big-endian samples", holds: words | numbers, typ: plan.Type{Size: 4, BigEndian: true}},
	{name: plan.U64LE, about: "64-bit little-endian samples", holds: words | numbers, typ: plan.Type{Size: 8}},
	{name: plan.U64BE, about: "64-bit big-endian samples", holds: words | numbers, typ: plan.Type{Size: 8, BigEndian: true}},
	{name: plan.WAV, about: "PCM WAV", holds: words | numbers, detect: binary.IsWAV, header: binary.OpenWAV},
	{name: plan.NPY, about: "a NumPy array", holds: words | numbers, detect: binary.IsNPY, header: binary.OpenNPY},
}

// contentOf narrows what a text may hold to what it does.
func contentOf(n plan.Notation) content {
	switch {
	case n.IsBytes():
		return packedBytes
	case n.IsNumbers():
		return words | numbers
	}
	return 0
}

// HoldsFlips reports a format whose samples are made of flips, so that [WithWidth]
// joins flips into samples. In other formats it states the size of the values that are there.
func HoldsFlips(format string) bool {
	return format == "packed" || format == "bits" || format == "hex" || format == "base64"
}
