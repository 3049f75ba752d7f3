package inspect

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// mostBlocks is how many stretches after the start are kept, beside the last two.
const mostBlocks = 16

// ErrNoSamples reports a source that ended before its first sample.
var ErrNoSamples = errors.New("inspect: the source holds no sample")

// Samples are the part of a source that is examined, in memory. They are not for concurrent use.
type Samples struct {
	capture     *capture
	description string
	whole       bool
	sampledFrom int64
	progress    *progress
}

// Len returns the number of samples.
func (s *Samples) Len() int { return s.capture.samples() }

// A described source names its format, as a source.Reader does.
type described interface {
	Format() string
	Description() string
}

// Gather reads the samples that are to be examined from src, which is a
// source.Reader or holds packed flips. The source is not needed after that.
// If it fails after its first sample, Gather returns those that it has, and the error.
func Gather(src io.Reader, opts ...Option) (*Samples, error) {
	var o options
	for _, opt := range opts {
		if opt == nil {
			return nil, errors.New("inspect: an option is nil")
		}
		opt(&o)
	}
	layout, err := layoutOf(src)
	if err != nil {
		return nil, err
	}
	c := &capture{layout: layout, format: "packed", reading: o.reading, spent: 1, known: new(knowledge)}
	c.mayRegroup = monitor.MayRegroup(src) && layout.Width == 1 && o.reading.Width == 0
	c.holdsBytes = monitor.HoldsBytes(src)
	s := &Samples{capture: c, description: "packed flips", progress: cmp.Or(o.progress, new(progress))}
	if d, ok := src.(described); ok {
		c.format = d.Format()
		s.description = d.Description()
	}

	in := &blockReader{bits: bitpack.NewReader(src), width: layout.Width}
	c.stretches = []fit.Stretch{in.next(nil, o.startSamples(layout.Width))}
	if o.toEnd {
		c.add(in.sampleRest())
	}
	if in.at == 0 {
		return nil, cmp.Or(in.failure(), ErrNoSamples)
	}
	s.whole = in.err == io.EOF && len(c.stretches) == 1
	if len(c.stretches) > 1 {
		s.sampledFrom = in.at / int64(layout.Width)
	}
	return s, in.failure()
}

// layoutOf returns the model that a source states, with a width and lanes of 1 or more.
func layoutOf(src io.Reader) (extract.Model, error) {
	var stated extract.Model
	if s, ok := src.(bitpack.Layouter); ok {
		stated.Width, stated.Lanes = s.Layout()
	}
	return extract.Model{Width: max(stated.Width, 1), Lanes: max(stated.Lanes, 1)}, stated.Validate()
}

// A blockReader cuts a source into stretches of whole samples.
type blockReader struct {
	bits  *bitpack.Reader
	width int
	at    int64
	err   error
}

// failure returns the error that ended the source, unless that was its end.
func (b *blockReader) failure() error {
	if b.err == io.EOF {
		return nil
	}
	return b.err
}

// next reads so many samples, or as many as there are, into the memory of spare if that is not nil.
func (b *blockReader) next(spare []byte, samples int) fit.Stretch {
	size := samples * b.width
	if spare == nil {
		spare = make([]byte, kernel.Bytes(size))
	}
	s := fit.Stretch{Bits: bitpack.Bits{Data: spare}, Start: b.at}
	for b.err == nil && s.Len < size {
		var n int
		n, b.err = b.bits.Fill(s.Data, s.Len, size)
		s.Len += n
	}
	s.Len -= s.Len % b.width
	b.at += int64(s.Len)
	return s
}

// sampleRest returns evenly spaced blocks, and the last two. As the length is not
// known beforehand, every other one is dropped whenever they are too many.
func (b *blockReader) sampleRest() (kept []fit.Stretch) {
	var latest [2]fit.Stretch // unless they were kept
	for number, step := 0, 1; b.err == nil; number++ {
		block := b.next(latest[0].Data, stream.DefaultFrame/b.width)
		if number%step == 0 && len(kept) == mostBlocks && block.Len > 0 {
			for i := range mostBlocks / 2 {
				kept[i] = kept[2*i]
			}
			kept = kept[:mostBlocks/2]
			step *= 2
		}
		if number%step == 0 {
			kept = append(kept, block)
			block = fit.Stretch{}
		}
		latest = [2]fit.Stretch{latest[1], block}
	}
	kept = slices.DeleteFunc(append(kept, latest[:]...), func(s fit.Stretch) bool { return s.Len == 0 })
	slices.SortFunc(kept, func(a, b fit.Stretch) int { return cmp.Compare(a.Start, b.Start) })
	return kept
}

// add appends stretches, and joins those that are neighbours.
func (c *capture) add(stretches []fit.Stretch) {
	for _, s := range stretches {
		last := &c.stretches[len(c.stretches)-1]
		if s.Start > last.Start+int64(last.Len) {
			c.stretches = append(c.stretches, s)
			continue
		}
		last.Data = append(last.Data, make([]byte, kernel.Bytes(s.Len))...)
		kernel.Active().Copy(last.Data, last.Len, s.Data, 0, s.Len)
		last.Len += s.Len
	}
}
