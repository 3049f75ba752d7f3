package items

import (
	"bytes"
	"crypto/sha256"
	"io"
	"runtime/debug"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
	// chunkBytes is how much is read at a time where the size is not known.
	chunkBytes = 256 << 10
)

// wideEncodings has each encoding before those whose mark starts its own.
var wideEncodings = []encoding.Encoding{
	utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
}

// readText returns all of a text, with room for one more byte. Marked UTF-16 and UTF-32
// become UTF-8. Other text stays as it is, since items are only copied and their code page does not matter.
func readText(src io.Reader, size, most int) ([]byte, error) {
	text, err := readAll(src, size, most)
	if err != nil {
		return nil, err
	}
	if e := wideEncodingOf(text); e != nil {
		text = decode(e, text)
		debug.FreeOSMemory()
	}
	if text == nil || bytes.IndexByte(text, 0) >= 0 {
		return nil, ErrNotText
	}
	return bytes.TrimSuffix(text, []byte(dosEndOfFile)), nil
}

// readAll reads in chunks and joins them once, as a slice that grows would leave all its earlier sizes behind.
func readAll(src io.Reader, size, most int) ([]byte, error) {
	var chunks [][]byte
	for total, room := 0, max(size+1, chunkBytes); ; room = chunkBytes {
		chunk := make([]byte, room)
		n, err := io.ReadFull(src, chunk)
		chunks = append(chunks, chunk[:n])
		total += n
		switch {
		case total > most:
			return nil, ErrTooLong
		case bytes.IndexByte(chunk[:n], 0) >= 0 && wideEncodingOf(chunks[0]) == nil:
			return nil, ErrNotText
		case err == nil:
		case err != io.EOF && err != io.ErrUnexpectedEOF:
			return nil, err
		case len(chunks) == 1:
			return chunks[0], nil
		default:
			defer debug.FreeOSMemory()
			return bytes.Join(append(chunks, []byte{0}), nil)[:total], nil
		}
	}
}

func wideEncodingOf(text []byte) encoding.Encoding {
	for _, e := range wideEncodings {
		if mark, _ := e.NewEncoder().Bytes([]byte(byteOrderMark)); bytes.HasPrefix(text, mark) {
			return e
		}
	}
	return nil
}

// decode returns wide text as UTF-8, or nil if it is damaged. Nothing in memory can fail to be read or written.
func decode(e encoding.Encoding, wide []byte) []byte {
	size, _ := io.Copy(io.Discard, e.NewDecoder().Reader(bytes.NewReader(wide)))
	text := make([]byte, size, size+1)
	_, _ = io.ReadFull(e.NewDecoder().Reader(bytes.NewReader(wide)), text)

	// A decoder passes over damage, which then shows on the way back.
	again := sha256.New()
	_, _ = e.NewEncoder().Writer(again).Write(text)
	if [sha256.Size]byte(again.Sum(nil)) != sha256.Sum256(wide) {
		return nil
	}
	return text
}
