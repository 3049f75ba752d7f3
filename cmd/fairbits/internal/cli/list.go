package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// maxListBytes keeps a device that was named by mistake from filling the memory.
const maxListBytes = 256 << 20

// A list is the lines of a text, to draw from.
type list struct {
	items   []string
	blanks  int64  // lines that hold no item
	repeats int64  // items that equal an earlier one
	repeat  string // the first of those
}

// readList reads a list, and says how it was understood.
func readList(r *run, name string) ([]string, error) {
	file, err := device.Open(r.interrupt.Context(), name, new(atomic.Int64))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	l, err := parseList(file, maxListBytes)
	if f, ok := errors.AsType[*ui.Failure](err); ok {
		f.Text = "the list, " + device.DisplayName(name) + ", " + f.Text
	}
	if err != nil {
		return nil, err
	}
	found := "read " + device.DisplayName(name) + " as a list of " + ui.Counted(int64(len(l.items)), "item")
	if l.blanks > 0 {
		found += ", " + ui.Counted(l.blanks, "blank line") + " skipped"
	}
	r.report.Remark(found)
	if len(l.items) == 1 {
		r.report.Warn(device.DisplayName(name) + " has only one item, so there is no choice; put each item on a line of its own")
	}
	if l.repeats > 0 {
		r.report.Warn(fmt.Sprintf("%s has %s, such as %.40q, and each is an item of its own, even under --distinct; sort -u removes them",
			device.DisplayName(name), ui.Counted(l.repeats, "repeated line"), l.repeat))
	}
	return l.items, nil
}

func parseList(src io.Reader, most int) (*list, error) {
	data, err := io.ReadAll(io.LimitReader(src, int64(most)+1))
	if err != nil {
		return nil, err
	} else if len(data) > most {
		return nil, ui.Failed("is longer than "+humanize.IBytes(uint64(most)), "draw line numbers instead: fairbits draw N --min 1")
	}
	text, ok := decodeList(data)
	if !ok {
		return nil, ui.Failed("is not plain text", "unpack it, or save it as UTF-8 text with one item a line")
	}
	l, seen := new(list), map[string]bool{}
	for line := range strings.Lines(lineEnds.Replace(text)) {
		// Lists that were joined have a mark at the start of each.
		item := strings.Trim(strings.TrimPrefix(line, byteOrderMark), " \t\n")
		if item == "" {
			l.blanks++
			continue
		}
		if seen[item] {
			l.repeats++
			if l.repeats == 1 {
				l.repeat = item
			}
		}
		seen[item] = true
		l.items = append(l.items, item)
	}
	if len(l.items) == 0 {
		return nil, ui.Failed("has no item", "give --items a text with one item a line")
	}
	return l, nil
}

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// wideEncodings has each encoding before those whose mark starts its own.
var wideEncodings = []encoding.Encoding{
	utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
}

// decodeList returns marked UTF-16 and UTF-32 as UTF-8. Other text stays as it
// is, since items are only copied and their code page does not matter.
func decodeList(data []byte) (text string, isText bool) {
	for _, e := range wideEncodings {
		if mark, _ := e.NewEncoder().Bytes([]byte(byteOrderMark)); bytes.HasPrefix(data, mark) {
			// A decoder passes over damage, which then shows on the way back.
			decoded, _ := e.NewDecoder().Bytes(data)
			if again, _ := e.NewEncoder().Bytes(decoded); !bytes.Equal(again, data) {
				return "", false
			}
			data = decoded
			break
		}
	}
	return strings.TrimSuffix(string(data), dosEndOfFile), bytes.IndexByte(data, 0) < 0
}
