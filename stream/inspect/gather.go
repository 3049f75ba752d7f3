package inspect

import (
	"cmp"
	"io"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// mostBlocks is how many stretches after the start are kept, beside the last two.
const mostBlocks = 16

// StartSamples returns how many samples of a width [Read] examines at the start
// of a source: 2^23 bits or 2^20 samples, whichever is more.
func StartSamples(width int) int { return max(1<<23/max(width, 1), 1<<20) }

// gather reads the start of a source and, if asked, a sample of the rest.
func (r *Report) gather(src io.Reader, toEnd bool) (*capture, error) {
	c := &capture{layout: fit.Plain, spent: 1, tester: new(fit.Tester)}
	if s, ok := src.(bitpack.Layouter); ok {
		c.layout.Width, c.layout.Lanes = s.Layout()
	}
	if err := c.layout.Validate(); err != nil {
		return nil, err
	}
	c.layout = extract.Model{Width: max(c.layout.Width, 1), Lanes: max(c.layout.Lanes, 1)}
	width := c.layout.Width
	in := &blockReader{bits: bitpack.NewReader(src), width: width}
	c.stretches = []fit.Stretch{in.next(nil, StartSamples(width))}
	if toEnd {
		c.add(in.sampleRest())
	}
	if in.err != nil && in.err != io.EOF {
		return nil, in.err
	} else if in.at == 0 {
		return nil, ErrNoSamples
	}
	for _, s := range c.stretches {
		r.Samples += s.Len / width
	}
	r.Width, r.Whole = width, in.err == io.EOF && len(c.stretches) == 1
	if len(c.stretches) > 1 {
		r.SampledFrom = in.at / int64(width)
	}
	return c, nil
}

// A blockReader cuts a source into stretches of whole samples.
type blockReader struct {
	bits  *bitpack.Reader
	width int
	at    int64
	err   error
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
			kept, step = kept[:mostBlocks/2], 2*step
		}
		if number%step == 0 {
			kept, block = append(kept, block), fit.Stretch{}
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
