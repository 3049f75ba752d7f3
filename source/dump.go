package source

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
)

// startsDump reports whether text starts as a line of xxd does, with an offset
// and a colon, or as one of hexdump -C, with an offset, two spaces and a byte.
func startsDump(text []byte, final bool) (isDump, undecided bool) {
	n := span(text[:min(len(text), runDigits)], digit|hexLetter)
	if n == runDigits || n < 7 && n < len(text) {
		return false, false
	}
	rest := text[n:]
	for _, shape := range []string{": h", "  hh "} {
		i := 0
		for i < len(shape) && i < len(rest) && (rest[i] == shape[i] || shape[i] == 'h' && is(rest[i], digit|hexLetter)) {
			i++
		}
		isDump, undecided = isDump || i == len(shape), undecided || i == len(rest) && i < len(shape) && !final
	}
	return isDump, undecided
}

// A dump reads the lines of xxd and hexdump -C. It holds each line against its
// offset and its column of characters, which shows lost lines, and the other
// layouts of xxd, whose digits would otherwise be misread.
type dump struct {
	begun     bool
	next      uint64 // the offset that the next line should have
	last      []byte // the bytes of the last line
	repeating bool   // a * line has come since
}

func (d *dump) scan(out *sink, text []byte, final bool) (used int, f *fault) {
	line := text[:lineLength(text)]
	if len(line) == len(text) && !final {
		return 0, nil
	}
	if string(bytes.TrimSpace(line)) == "*" && len(d.last) > 0 {
		d.repeating = true
		return len(line), nil
	}
	n := span(line, digit|hexLetter)
	offset, err := strconv.ParseUint(string(line[:n]), 16, 64)
	if err != nil || n < 7 {
		return 0, stray(0, "is not an offset of the dump")
	}
	if d.repeating && offset > d.next && (offset-d.next)%uint64(len(d.last)) == 0 {
		// A few lines can stand for any amount, so it is given a window at a time.
		for put := 0; put < windowBytes && d.next < offset; put += len(d.last) {
			out.Append(d.last, 0, 8*len(d.last))
			d.next += uint64(len(d.last))
		}
		d.repeating = d.next < offset
		return 0, nil
	}
	// Joined dumps start again from 0.
	if d.repeating || d.begun && offset != d.next && offset != 0 {
		return 0, &fault{length: n, reason: fmt.Sprintf("is not the next offset, %08x", d.next), hint: "dump it again, whole", certain: true}
	}
	data, ok := parseDumpLine(line[n:])
	if !ok {
		at := min(n+span(line[n:], separator)+bytes.Count(line[n:min(n+1, len(line))], []byte(":")), len(line))
		return 0, &fault{at: at, length: len(line) - at, certain: true,
			reason: "is not the bytes of a dump, or not those of its characters", hint: "dump it with plain xxd or hexdump -C, or give the file itself"}
	}
	out.Append(data, 0, 8*len(data))
	d.begun, d.next, d.last = true, offset+uint64(len(data)), data
	return len(line), nil
}

// parseDumpLine returns the bytes of what follows a line's offset.
func parseDumpLine(rest []byte) (data []byte, ok bool) {
	var digits, characters []byte
	if body, isXXD := bytes.CutPrefix(rest, []byte(": ")); isXXD {
		digits, characters, _ = bytes.Cut(body, []byte("  "))
	} else {
		digits, characters, _ = bytes.Cut(rest, []byte("|"))
		characters = bytes.TrimSuffix(bytes.TrimRight(characters, " "), []byte("|"))
	}
	data, err := hex.AppendDecode(nil, bytes.ReplaceAll(digits, []byte(" "), nil))
	if err != nil {
		return nil, false
	}
	// Editors trim spaces at the ends of lines, and some people cut the characters off.
	want := bytes.Clone(data)
	for i, c := range want {
		if c < ' ' || c > '~' {
			want[i] = '.'
		}
	}
	characters = bytes.Trim(characters, " ")
	return data, len(characters) == 0 || bytes.EqualFold(characters, bytes.Trim(want, " "))
}
