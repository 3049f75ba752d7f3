package source_test

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/source"
)

// This file imitates the tools that write dumps, arrays and records.

// flags turns a command line into options, as the command does.
func flags(line string) (opts []source.Option) {
	numbered := map[string]func(int) source.Option{
		"width": source.WithWidth, "low-bits": source.WithLowBits, "word-bits": source.WithWordBits, "shift": source.WithShift, "channel": source.WithChannel,
	}
	plain := map[string]source.Option{
		"diff": source.WithDiff(), "lsb": source.WithLSBFirst(), "skip-lines": source.WithSkipLines(), "decompress": source.WithoutDecompression(),
	}
	for _, flag := range strings.Split(line, "--")[1:] {
		name, value, _ := strings.Cut(strings.TrimSpace(flag), " ")
		number, _ := strconv.ParseFloat(value, 64)
		switch {
		case name == "from":
			opts = append(opts, source.WithFormat(value))
		case name == "column":
			opts = append(opts, source.WithColumn(value))
		case name == "step":
			opts = append(opts, source.WithStep(number))
		case plain[name] != nil:
			opts = append(opts, plain[name])
		default:
			opts = append(opts, numbered[name](int(number)))
		}
	}
	return opts
}

func flagged[T string | []byte](data T, line string) form { return plain(data, flags(line)...) }

func mapped[T any](values []int, f func(int) T) (all []T) {
	for _, v := range values {
		all = append(all, f(v))
	}
	return all
}

func flipsOf(data string) []int { return oracle.Samples(oracle.Unpack([]byte(data), 8*len(data)), 1) }

func masked(values []int, mask int) []int { return mapped(values, func(v int) int { return v & mask }) }

// joined writes each value by a format, with a separator between them.
func joined[T any](values []T, format, separator string) string {
	var all []string
	for _, v := range values {
		all = append(all, fmt.Sprintf(format, v))
	}
	return strings.Join(all, separator)
}

// wordsOf takes so many flips at a time, the first highest.
func wordsOf(flips []int, size int) (words []uint64) {
	for some := range slices.Chunk(flips, size) {
		var word uint64
		for _, flip := range some {
			word = word<<1 | uint64(flip)
		}
		words = append(words, word)
	}
	return words
}

// A dump has an address, and then words, on each line.
type dump struct {
	address, word, gap string // two formats, and what stands between words
	start, lineBytes   int
	wordBytes          int  // 0 for 1
	littleEndian, od   bool // od ends with the length
}

func (d dump) encode(data []byte) string {
	var text strings.Builder
	for at := 0; at < len(data); at += d.lineBytes {
		var words []uint64
		for word := range slices.Chunk(data[at:min(at+d.lineBytes, len(data))], max(d.wordBytes, 1)) {
			var padded [8]byte
			if d.littleEndian {
				copy(padded[:], word)
				words = append(words, binary.LittleEndian.Uint64(padded[:]))
			} else {
				copy(padded[8-len(word):], word)
				words = append(words, binary.BigEndian.Uint64(padded[:]))
			}
		}
		fmt.Fprintf(&text, d.address+"%s\n", d.start+at, joined(words, d.word, d.gap))
	}
	if d.od {
		fmt.Fprintf(&text, strings.TrimSpace(d.address)+"\n", len(data))
	}
	return text.String()
}

var dumps = map[string]dump{
	"od":             {address: "%07o ", word: "%06o", gap: " ", lineBytes: 16, wordBytes: 2, littleEndian: true, od: true},
	"od -b":          {address: "%07o ", word: "%03o", gap: " ", lineBytes: 16, od: true},
	"od -tx1":        {address: "%07o ", word: "%02x", gap: " ", lineBytes: 16, od: true},
	"od -Ad -tx1":    {address: "%07d ", word: "%02x", gap: " ", lineBytes: 16, od: true},
	"od -Ax -tx1":    {address: "%06x ", word: "%02x", gap: " ", lineBytes: 16, od: true},
	"hexdump":        {address: "%07x ", word: "%04x", gap: " ", lineBytes: 16, wordBytes: 2, littleEndian: true, od: true},
	"xxd -b":         {address: "%08x: ", word: "%08b", gap: " ", lineBytes: 6},
	"gdb":            {address: "%#x:\t", word: "0x%02x", gap: "\t", start: 0x20000400, lineBytes: 8},
	"gdb symbols":    {address: "%#x <noise>:\t", word: "0x%02x", gap: "\t", start: 0x804a040, lineBytes: 8},
	"OpenOCD words":  {address: "%#08x: ", word: "%08x", gap: " ", start: 0x1fff8000, lineBytes: 16, wordBytes: 4},
	"J-Link":         {address: "%08X = ", word: "%02X", gap: " ", start: 0x20000000, lineBytes: 16},
	"sketch":         {address: "%04X: ", word: "%02X", gap: " ", start: 0x100, lineBytes: 12},
	"bare addresses": {address: "%04x ", word: "%02x", gap: " ", lineBytes: 8},
	"a word a line":  {address: "%08x ", word: "%08x", start: 0x3ffe0000, lineBytes: 4, wordBytes: 4},
}

func intelRecord(kind byte, offset int, data []byte) string {
	record := append([]byte{byte(len(data)), byte(offset >> 8), byte(offset), kind}, data...)
	var sum byte
	for _, b := range record {
		sum -= b
	}
	return fmt.Sprintf(":%X%02X\n", record, sum)
}

func intelHex(data []byte, lineBytes int) string {
	var text strings.Builder
	for at := 0; at < len(data); at += lineBytes {
		if at%0x10000 == 0 {
			text.WriteString(intelRecord(4, 0, []byte{0x20, byte(at >> 16)}))
		}
		text.WriteString(intelRecord(0, at, data[at:min(at+lineBytes, len(data))]))
	}
	return text.String() + intelRecord(1, 0, nil)
}

func inBase64(data []byte, lineLength int) string {
	return joined(slices.Collect(slices.Chunk(base64.StdEncoding.AppendEncode(nil, data), lineLength)), "%s", "\n") + "\n"
}

func cArray(values []int, format string) string {
	return fmt.Sprintf("#include <stdint.h>\n// 2 runs\nconst uint8_t noise_1[%d] = {\n%s};\nunsigned int noise_1_len = %[1]d;\n", len(values),
		strings.ReplaceAll(rows(values, 12, format, ", "), "\n", ", /* 12 */\n"))
}

func dieharder(words []uint64, size int) string {
	return fmt.Sprintf("#====\n# generator mine  seed = 7\n#====\ntype: d\ncount: %d\nnumbit: %d\n%s\n", len(words), size, joined(words, "%10d", "\n"))
}

func npyFile(version byte, header string, body []byte) []byte {
	length := littleEndian([]int{len(header)}, 2*min(int(version), 2))
	return slices.Concat([]byte("\x93NUMPY"), []byte{version, 0}, length, []byte(header), body)
}

// npy writes values of a type such as "<i2", in a shape such as "5, 4".
func npy(values []int, descr, shape string) []byte {
	size := int(descr[2] - '0')
	body := littleEndian(values, size)
	if descr[0] == '>' {
		for value := range slices.Chunk(body, size) {
			slices.Reverse(value)
		}
	}
	return npyFile(1, fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }   \n", descr, shape), body)
}

func flatNPY(values []int, descr string) []byte {
	return npy(values, descr, fmt.Sprint(len(values), ","))
}

func floatWAV(values []int, channels int) []byte {
	return wav{bits: 32, channels: channels, tag: 3}.encode(mapped(values, func(v int) int { return int(math.Float32bits(float32(v) / (1 << 15))) }))
}

// byteForms are those of packed flips whose number is a multiple of 32.
func byteForms(data []byte) map[string]form {
	forms := map[string]form{
		"Intel HEX":      plain(intelHex(data, 16)),
		"long Intel HEX": plain(intelHex(data, 32)),
		"C array":        plain(cArray(asInts(data), "0x%02[1]x")),
		"base64":         plain(inBase64(data, 76)),
		"PEM width":      plain(inBase64(data, 64)),
		"one base64":     plain(inBase64(data, math.MaxInt)),
	}
	for name, d := range dumps {
		forms[name] = plain(d.encode(data))
	}
	return forms
}

// wordForms need a multiple of 64 flips.
func wordForms(flips []int) map[string]form {
	return map[string]form{
		"Arduino BIN":   flagged(joined(wordsOf(flips, 8), "%b", "\n"), "--word-bits 8"),
		"Python bin":    flagged(joined(wordsOf(flips, 16), "%#b", "\n"), "--word-bits 16"),
		"MATLAB hex":    flagged(joined(wordsOf(flips, 32), "%X", "\n"), "--word-bits 32"),
		"0x words":      flagged(joined(wordsOf(flips, 64), "%#x", ", "), "--word-bits 64"),
		"decimal words": flagged(joined(wordsOf(flips, 32), "%d", "\n"), "--word-bits 32"),
		"64-bit words":  flagged(joined(wordsOf(flips, 64), "%d", " "), "--word-bits 64 --from ints"),
		"dieharder":     plain(dieharder(wordsOf(flips, 32), 32)),
	}
}

// recordForms hold for any values.
func recordForms(values []int) map[string]form {
	list := joined(values, "%d", ", ")
	return map[string]form{
		"API reply":     plain(fmt.Sprintf(`{"type": "uint16", "length": %d, "data": [%s], "success": true}`, len(values), list)),
		"deep JSON":     plain(`{"id": "a [1, 2]", "run": {"gain": [1, 2], "raw": [` + strings.ReplaceAll(list, " ", "\n    ") + "]}}\n"),
		"Python dict":   plain("{'ok': True, 'v': [" + list + "], 'note': None}\n"),
		"JSON records":  plain("[" + strings.TrimSuffix(each(values, "{\"n\": %[2]d, \"v\": %[1]d},\n"), ",\n") + "]\n"),
		"JSON Lines":    plain(each(values, "{\"t\": %[2]d.5, \"id\": \"dev\", \"v\": %[1]d}\n")),
		"JSON key":      flagged(each(values, "{\"a\": 1%[2]d, \"b\": {\"v\": %[1]d}, \"c\": %[1]d}\n"), "--column v"),
		"log":           plain(each(values, "Time: %[2]d0 ms, Level: %[1]d mV\n")),
		"log field":     flagged(each(values, "[%[2]d] temp=%[1]d.5C gap=%[1]dus ok\n"), "--column gap"),
		"plotter field": flagged(each(values, "x:%[1]d\ty:%[1]d\n"), "--column y"),
	}
}
