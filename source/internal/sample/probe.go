package sample

import (
	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// A Probe is a Sink that only keeps the first numbers as they are written, for
// sniffing to find their step and width.
type Probe struct {
	Sink
	want int
	kept []lex.Number
}

// NewProbe returns a Probe for the first want numbers.
func NewProbe(want int) *Probe {
	p := &Probe{want: want}
	p.probe = p
	return p
}

// Kept returns those of the wanted numbers that have come.
func (p *Probe) Kept() []lex.Number { return p.kept[:min(int64(len(p.kept)), p.Numbers())] }

// Progress returns how many numbers have come, and whether those are enough.
func (p *Probe) Progress() (n int64, enough bool) { return p.Numbers(), !p.wants(p.Numbers()) }

func (p *Probe) wants(index int64) bool { return index < int64(p.want) }

// keep overwrites any numbers that were undone.
func (p *Probe) keep(index int64, n lex.Number) {
	if p.wants(index) {
		p.kept = append(p.kept[:index], n)
	}
}

// Samples returns what a selection makes of numbers at the greatest width, up to
// the first that it cannot take, and whether that is all of them.
func Samples(numbers []lex.Number, s plan.Selection) (samples []uint16, all bool) {
	s.Width, all = plan.MaxWidth, true
	sink := NewSink(s)
	for i := 0; i < len(numbers) && all; i++ {
		all = sink.PutNumber(numbers[i]) == nil
	}
	for data := sink.Bytes(); len(data) >= 2; data = data[2:] {
		samples = append(samples, uint16(data[0])<<8|uint16(data[1]))
	}
	return samples, all
}
