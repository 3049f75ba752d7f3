package prompt

import "strconv"

const (
	// tableLines is how many lines must start with rising numbers to be a table.
	// Rolls do that less than once in 16! batches.
	tableLines = 16
	// numberedLines is how many must count up by ones to draw a warning. Dice do
	// that once in 3,888 batches of so many lines, too often to change the reading.
	numberedLines = 5
)

// A lineStarts watches the first word of each typed line for an index or a time,
// which is no roll.
type lineStarts struct {
	lines        int
	last         uint64
	falls, skips bool
}

func (s *lineStarts) add(word string) {
	v, err := strconv.ParseUint(word, 10, 64)
	s.lines++
	if s.lines > 1 {
		s.falls = s.falls || err != nil || v <= s.last
		s.skips = s.skips || v != s.last+1
	}
	s.last = v
}

func (s *lineStarts) showTable() bool { return s.lines >= tableLines && !s.falls }

func (s *lineStarts) lookNumbered() bool { return s.lines >= numberedLines && !s.skips }
