package report

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// A Part is a kind of input that is neither values nor separators.
type Part int

// The parts that a Ledger counts.
const (
	Title Part = iota
	Comment
	Skipped
	OtherFields
	OtherValue
	OtherChunk
	Padding
	SpareFlip
	Label
	LostValue // in a title or in a line that was skipped
	parts
)

var partNouns = [parts]string{
	Comment: "comment", OtherFields: "other log line", OtherValue: "other value", OtherChunk: "other chunk", Padding: "padding byte",
	SpareFlip: "spare flip", Label: "label",
}

// A Ledger accounts for the input that gave no values, and keeps the warnings.
// It may be read while a stage writes to it.
type Ledger struct {
	counts [parts]atomic.Int64

	mu       sync.Mutex
	warnings []string
}

// Add counts n more of a part.
func (l *Ledger) Add(p Part, n int) { l.counts[p].Add(int64(n)) }

// Count returns how many of a part there were so far.
func (l *Ledger) Count(p Part) int64 { return l.counts[p].Load() }

// Phrases names and counts the parts, but for skipped lines, which have a field
// of their own in the summary.
func (l *Ledger) Phrases() (phrases []string) {
	if n := l.Count(Title); n > 0 {
		phrases = append(phrases, "after "+Plural(n, "title line"))
	}
	for p, noun := range partNouns {
		if n := l.Count(Part(p)); n > 0 && noun != "" {
			phrases = append(phrases, "leaving out "+Plural(n, noun))
		}
	}
	return phrases
}

// Warn adds warnings.
func (l *Ledger) Warn(texts ...string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.warnings = append(l.warnings, texts...)
}

// Warnings returns a copy of those so far.
func (l *Ledger) Warnings() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.warnings)
}

// DroppedRow is the warning for a line, counted from 0, that has the shape of a
// row of data and is taken for a title or a comment.
func DroppedRow(line int64, text []byte, takenFor string) string {
	return fmt.Sprintf("line %d, %q, looks like a row of data, and is passed over as a %s, as are any like it; mend or remove such rows", line+1, Excerpt(text), takenFor)
}
