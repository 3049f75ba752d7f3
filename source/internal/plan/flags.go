package plan

import (
	"cmp"
	"fmt"
	"strings"
)

// Auto stands for detection, in a request that is added to another.
const Auto Format = "auto"

// With returns r with the options that another request gives in place of its own.
func (r Request) With(more Request) Request {
	r.Format = cmp.Or(more.Format, r.Format)
	if r.Format == Auto {
		r.Format = ""
	}
	r.Column = cmp.Or(more.Column, r.Column)
	r.Step = cmp.Or(more.Step, r.Step)
	r.Width = cmp.Or(more.Width, r.Width)
	r.LowBits = cmp.Or(more.LowBits, r.LowBits)
	r.WordBits = cmp.Or(more.WordBits, r.WordBits)
	r.Channel = cmp.Or(more.Channel, r.Channel)
	r.Shift = cmp.Or(more.Shift, r.Shift)
	r.Diff = r.Diff || more.Diff
	r.LSBFirst = r.LSBFirst || more.LSBFirst
	r.SkipLines = r.SkipLines || more.SkipLines
	return r
}

// Flags returns the request as it is typed.
func (r Request) Flags() string {
	var flags []string
	add := func(isGiven bool, words ...any) {
		if isGiven {
			flags = append(flags, strings.TrimSpace(fmt.Sprintln(words...)))
		}
	}
	add(r.Format != "", "--from", r.Format)
	add(r.Column != "", "--column", quoted(r.Column))
	add(r.WordBits != 0, "--word-bits", r.WordBits)
	add(r.Width != 0, "--width", r.Width)
	add(r.Step != 0, "--step", r.Step)
	add(r.Channel != 0, "--channel", r.Channel)
	add(r.Diff, "--diff")
	add(r.Shift != 0, "--shift", r.Shift)
	add(r.LowBits != 0, "--low-bits", r.LowBits)
	add(r.LSBFirst, "--lsb")
	add(r.SkipLines, "--skip-lines")
	return strings.Join(flags, " ")
}

// quoted returns a name from the input in a form that is safe to type.
func quoted(name string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,"
	if strings.Trim(name, plain) == "" {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}
