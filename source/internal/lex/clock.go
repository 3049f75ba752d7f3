package lex

import (
	"bytes"
	"time"
)

// clockLayouts may each have a fraction of a second too.
var clockLayouts = []string{time.TimeOnly, time.RFC3339, "2006-01-02T15:04:05", time.DateTime, "2006-01-02 15:04:05Z07:00", "2006/01/02 15:04:05"}

// A Clock reads times of day, with or without a date, as seconds from the midnight
// before the first of them. The zero value is ready for use.
type Clock struct {
	begun    bool
	midnight time.Time
	last     time.Duration
	layout   int // that read the last one
}

// Read returns the next time, or false if text is none.
func (c *Clock) Read(text []byte) (seconds Number, ok bool) {
	const day = 24 * time.Hour
	at, ok := c.parse(string(bytes.Trim(text, "[]() ")))
	if !ok {
		return Number{}, false
	}
	if !c.begun {
		c.begun, c.midnight = true, at.Truncate(day)
	}
	since := at.Sub(c.midnight)
	// A time with no date that goes far back has passed midnight.
	if hasDate := c.layout != 0; !hasDate && c.last-since > day/2 {
		c.midnight = c.midnight.Add(-day)
		since += day
	}
	c.last = since
	seconds = Int(since.Nanoseconds())
	seconds.Exp = -9
	return seconds.Trimmed(), true
}

func (c *Clock) parse(text string) (time.Time, bool) {
	for range clockLayouts {
		if at, err := time.Parse(clockLayouts[c.layout], text); err == nil {
			return at, true
		}
		c.layout = (c.layout + 1) % len(clockLayouts)
	}
	return time.Time{}, false
}
