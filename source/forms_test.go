package source_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// This file writes one set of values in every form that people save them in.

func coinFlips(t *testing.T, bias float64, n int) []int {
	return oracle.Samples(oracle.Unpack(testkit.Flips(t, bias, (n+7)/8), n), 1)
}

// uniform returns n values from least to most.
func uniform(n, least, most int) []int {
	random, values := rand.New(rand.NewPCG(1, uint64(n))), make([]int, n)
	for i := range values {
		values[i] = least + random.IntN(most-least+1)
	}
	return values
}

// each writes every value by a format in which [1] is the value and [2] its number from 1.
func each(values []int, format string) string {
	var text strings.Builder
	for i, v := range values {
		fmt.Fprintf(&text, format+"%.0[2]s", v, numbered(i+1))
	}
	return text.String()
}

type numbered int

func (numbered) String() string { return "" }

// rows writes so many values a line.
func rows(values []int, perLine int, format, separator string) string {
	var text strings.Builder
	for line := range slices.Chunk(values, perLine) {
		text.WriteString(strings.TrimSuffix(each(line, format+separator), separator) + "\n")
	}
	return text.String()
}

// numberLines puts a format with the line's number from 1 before each line.
func numberLines(text, format string) string {
	var out strings.Builder
	n := 0
	for line := range strings.Lines(text) {
		n++
		fmt.Fprintf(&out, format+"%s", n, line)
	}
	return out.String()
}

func spelt(flips []int, format, tail, head string) string {
	return strings.NewReplacer("<0>", tail, "<1>", head).Replace(each(flips, strings.Replace(format, "*", "<%[1]d>", 1)))
}

func packed(flips []int) []byte { return oracle.Pack(oracle.FromSamples(flips, 1)) }

func asInts(data []byte) (values []int) {
	for _, b := range data {
		values = append(values, int(b))
	}
	return values
}

func littleEndian(values []int, size int) (data []byte) {
	for _, v := range values {
		data = append(data, binary.LittleEndian.AppendUint64(nil, uint64(v))[:size]...)
	}
	return data
}

func bigEndian16(values []int) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint16(data, uint16(v))
	}
	return data
}

// dumped imitates xxd, or hexdump -C with its * lines.
func dumped(data []byte, canonical bool) string {
	var text strings.Builder
	var last []byte
	starred := false
	for at := 0; at < len(data); at += 16 {
		line := data[at:min(at+16, len(data))]
		characters := bytes.Clone(line)
		for i, c := range line {
			if c < ' ' || c > '~' {
				characters[i] = '.'
			}
		}
		switch repeats := bytes.Equal(line, last); {
		case !canonical:
			var groups []string
			for pair := range slices.Chunk(line, 2) {
				groups = append(groups, hex.EncodeToString(pair))
			}
			fmt.Fprintf(&text, "%08x: %-39s  %s\n", at, strings.Join(groups, " "), characters)
		case !repeats:
			fmt.Fprintf(&text, "%08x  %-24s %-24s |%s|\n", at, fmt.Sprintf("% x", line[:min(8, len(line))]), fmt.Sprintf("% x", line[min(8, len(line)):]), characters)
			last, starred = line, false
		case !starred:
			text.WriteString("*\n")
			starred = true
		}
	}
	if canonical {
		fmt.Fprintf(&text, "%08x\n", len(data))
	}
	return text.String()
}

// A form is a file, and the options that it needs.
type form struct {
	data string
	opts []source.Option
}

func plain[T string | []byte](data T, opts ...source.Option) form { return form{string(data), opts} }

// tableForms and binaryForms hold for any small values.
func tableForms(values []int) map[string]form {
	return map[string]form{
		"one a line":        plain(each(values, "%[1]d\n")),
		"run together":      plain(each(values, "%[1]d")),
		"wrapped":           plain(rows(values, 50, "%[1]d", "")),
		"groups of five":    plain(strings.ReplaceAll(rows(values, 5, "%[1]d", ""), "\n", " ")),
		"spaced":            plain(each(values, "%[1]d ")),
		"commas":            plain(rows(values, 20, "%[1]d", ", ")),
		"tabs":              plain(rows(values, 8, "%[1]d", "\t")),
		"list":              plain("[" + strings.TrimSuffix(each(values, "%[1]d, "), ", ") + "]"),
		"list of rows":      plain("[" + strings.ReplaceAll(rows(values, 4, "%[1]d", ", "), "\n", "],\n[") + "]"),
		"wrapped list":      plain("[" + strings.ReplaceAll(rows(values, 26, "%[1]d", " "), "\n", "\n ") + "]"),
		"plotter":           plain(each(values, "A0:%[1]d\n")),
		"assignments":       plain(each(values, "adc=%[1]d\n")),
		"floats":            plain(each(values, "%[1]d.0\n")),
		"NumPy":             plain(each(values, "%[1]d.000000000000000000e+00\n")),
		"header":            plain("value\n" + each(values, "%[1]d\n")),
		"quoted":            plain("\"value\"\n" + each(values, "\"%[1]d\"\n")),
		"named only column": plain("value\n"+each(values, "%[1]d\n"), source.WithColumn("VALUE")),
		"index":             plain(each(values, "%[2]d,%[1]d\n")),
		"index last":        plain(each(values, "%[1]d\t%[2]d\n")),
		"index, spaces":     plain(each(values, "%4[2]d  %[1]d\n")),
		"index and header":  plain("trial,outcome\n" + each(values, "%[2]d,%[1]d\n")),
		"short header":      plain("a,b\n" + each(values, "%[2]d,%[1]d\n")),
		"commented header":  plain("# n;outcome\n"+each(values, "%[2]d;%[1]d\n"), source.WithColumn("outcome")),
		"pandas":            plain(",0\n" + each(values, "%[2]d,%[1]d\n")),
		"R":                 plain("\"x\"\n" + each(values, "\"%[2]d\" %[1]d\n")),
		"decimal commas":    plain("Zeit;Wurf\n" + each(values, "%[2]d,5;%[1]d,0\n")),
		"empty rows":        plain("Run 7,\n,\nn,v\n" + each(values, "%[2]d,%[1]d\n,\n")),
		"units":             plain("time,level\ns,counts\n"+each(values, "%[2]d.25,%[1]d\n"), source.WithColumn("level")),
		"metadata":          plain("Samples,1000\nwhen,v\n" + each(values, "2026-01-02T10:00:%05[2]d,%[1]d\n")),
		"notes":             plain("n,note,v\n" + each(values, "%[2]d,\"so, \"\"so\"\"\nlater\",%[1]d\n")),
		"serial monitor":    plain(each(values, "10:15:00.%04[2]d -> %[1]d\n")),
		"labelled":          plain(each(values, "value: %[1]d\n")),
		"column by name":    plain("n,other,Wert\n"+each(values, "%[2]d,1%[1]d,%[1]d\n"), source.WithColumn("wert")),
		"column by number":  plain(each(values, "%[1]d;%[2]d;7\n"), source.WithColumn("1")),
	}
}

func binaryForms(values []int) map[string]form {
	return map[string]form{
		"u8":          plain(littleEndian(values, 1)),
		"u16le":       plain(littleEndian(values, 2)),
		"u16be":       plain(bigEndian16(values)),
		"named u8":    plain(littleEndian(values, 1), source.WithFormat("u8")),
		"named u16le": plain(littleEndian(values, 2), source.WithFormat("u16le")),
		"named u16be": plain(bigEndian16(values), source.WithFormat("u16be")),
		"hex of u8":   plain(hex.EncodeToString(littleEndian(values, 1))),
		"xxd of u8":   plain(dumped(littleEndian(values, 1), false)),
		"wav 8":       plain(wav{bits: 8, channels: 1}.encode(values)),
		"wav 16":      plain(wav{bits: 16, channels: 1}.encode(values)),
		"wav 24":      plain(wav{bits: 24, channels: 1, extensible: true}.encode(values)),
		"wav 32":      plain(wav{bits: 32, channels: 1}.encode(values)),
	}
}

// flipForms needs a multiple of 8 flips.
func flipForms(flips []int) map[string]form {
	data := packed(flips)
	reversed := slices.Clone(flips)
	for one := range slices.Chunk(reversed, 8) {
		slices.Reverse(one)
	}
	return map[string]form{
		"HT":              plain(spelt(flips, "*", "T", "H")),
		"ht spaced":       plain(spelt(flips, "* ", "t", "h")),
		"words":           plain(spelt(flips, "*\n", "Tails", "Heads")),
		"words together":  plain(spelt(flips, "*", "tails", "HEADS")),
		"truth":           plain(spelt(flips, "*,", "FALSE", "true")),
		"table of words":  plain("Toss\tSide\n" + spelt(flips, "%[2]d\t*\n", "tail", "head")),
		"bytes as bits":   plain(rows(flips, 8, "%[1]d", "")),
		"header of rows":  plain("left,middle,right,top\n" + rows(flips, 4, "%[1]d", ",")),
		"pandas rows":     plain("0,1,2,3,4,5,6,7\n" + rows(flips, 8, "%[1]d", ",")),
		"trailing commas": plain(strings.ReplaceAll("0,1,2,3\n"+rows(flips, 4, "%[1]d", ","), "\n", ",\n")),
		"header from 1":   plain("1,2,3,4,5\n" + rows(flips, 5, "%[1]d", ",")),
		"numbered rows":   plain("shot,q0,q1,q2\n" + numberLines(rows(flips, 3, "%[1]d", ","), "%d,")),
		"bit strings":     plain("shot,bits\n" + numberLines(rows(flips, 16, "%[1]d", ""), "%d,")),
		"hex":             plain(hex.EncodeToString(data)),
		"hex wrapped":     plain(rows(asInts(data), 30, "%02[1]X", "")),
		"hex spaced":      plain(rows(asInts(data), 16, "%02[1]x", " ")),
		"hex colons":      plain(rows(asInts(data), 16, "%02[1]x", ":")),
		"hex 0x":          plain(rows(asInts(data), 12, "0x%02[1]x", ", ")),
		"hex 0x once":     plain("0x" + hex.EncodeToString(data)),
		"xxd":             plain(dumped(data, false)),
		"hexdump":         plain(dumped(data, true)),
		"hex LSB":         plain(hex.EncodeToString(packed(reversed)), source.WithLSBFirst()),
	}
}

// rewritings are the ways in which editors and systems change any text.
var rewritings = map[string]func(string) string{
	"as is":      func(s string) string { return s },
	"CRLF":       strings.NewReplacer("\n", "\r\n").Replace,
	"CR":         strings.NewReplacer("\n", "\r").Replace,
	"blank rows": strings.NewReplacer("\n", "\n\n").Replace,
	"no newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
	"BOM":        func(s string) string { return "\ufeff" + s },
	"DOS end":    func(s string) string { return strings.TrimSuffix(s, "\n") + "\n\x1a" },
	"comments":   func(s string) string { return "# 1011 of 2026\n" + s + "\n# 0 lost\n" },
	"title":      func(s string) string { return "1000 tosses, run 2 (Müller)\n2026-01-02 10:01\n\n" + s },
	"code page": func(s string) string {
		return testkit.Must(charmap.Windows1251.NewEncoder().String("Броски монеты\n# опыт 1\n" + s))
	},
	"UTF-16LE": func(s string) string {
		return testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s))
	},
	"UTF-16BE": func(s string) string {
		return testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(s))
	},
	"UTF-32": func(s string) string {
		return testkit.Must(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(s))
	},
}
