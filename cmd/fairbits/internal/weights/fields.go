package weights

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"regexp"
)

// ErrAmbiguous reports a list whose commas may end a field or lie within a number.
var ErrAmbiguous = errors.New("has commas that could lie within its weights")

// A Separator is what stands before the last field of every line.
type Separator byte

// blank stands for a space or a tab.
const blank Separator = ' '

// endsInDecimalComma matches a line such as "north 2,5".
var endsInDecimalComma = regexp.MustCompile(`[ \t]\d+,\d+$`)

// SeparatorOf returns the first of tab, semicolon and comma that every line has, or else a blank.
func SeparatorOf(lines iter.Seq[[]byte]) (Separator, error) {
	for _, separator := range []Separator{'\t', ';', ','} {
		if !all(lines, func(line []byte) bool { return bytes.IndexByte(line, byte(separator)) >= 0 }) {
			continue
		}
		if separator == ',' && (all(lines, endsInDecimalComma.Match) || !haveEqualColumns(lines)) {
			return 0, ErrAmbiguous
		}
		return separator, nil
	}
	return blank, nil
}

func all(lines iter.Seq[[]byte], holds func(line []byte) bool) bool {
	for line := range lines {
		if !holds(line) {
			return false
		}
	}
	return true
}

// haveEqualColumns reports lines that all have as many commas outside quotes.
func haveEqualColumns(lines iter.Seq[[]byte]) bool {
	usual := -1
	return all(lines, func(line []byte) bool {
		commas := 0
		for i, part := range bytes.Split(line, []byte{'"'}) {
			if i%2 == 0 {
				commas += bytes.Count(part, []byte{','})
			}
		}
		if usual < 0 {
			usual = commas
		}
		return commas == usual
	})
}

// Cut returns a line without its last field, and that field.
func (s Separator) Cut(line []byte) (item []byte, field string, err error) {
	at := bytes.LastIndexByte(line, byte(s))
	if s == blank {
		at = bytes.LastIndexAny(line, " \t")
	}
	item = bytes.TrimRight(line[:max(at, 0)], " \t")
	if len(item) == 0 {
		return nil, "", fmt.Errorf("%.40q is not an item and then its weight", line)
	}
	field = string(bytes.Trim(line[at+1:], " \t"))
	if size := len(field); size >= 2 && field[0] == '"' && field[size-1] == '"' {
		field = field[1 : size-1]
	}
	return item, field, nil
}
