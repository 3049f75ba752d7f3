package source

import (
	"fmt"
	"io"
	"slices"
)

// A sampleType is the form of a number in a binary file.
type sampleType struct {
	size      int // in bytes
	bigEndian bool
	signed    bool
	padding   int // low bits that are not part of the number
}

func sampleFormat(name, about string, t sampleType) *format {
	return &format{name: name, about: about, samples: true, open: func(r *Reader, in *peeker) error {
		r.openSamples(in, t)
		return nil
	}}
}

func (r *Reader) openSamples(in *peeker, t sampleType) {
	newDecoder := func(out *sink) decoder { return &sampleDecoder{sampleType: t, out: out} }
	// Wider types often start with silence.
	r.start(in, newDecoder, r.sampleSink(in, newDecoder, min(8*t.size, MaxWidth), t.size == 1))
}

func (t sampleType) value(b []byte) int64 {
	var v uint64
	for i := range t.size {
		if t.bigEndian {
			v |= uint64(b[i]) << (56 - 8*i)
		} else {
			v = v>>8 | uint64(b[i])<<56
		}
	}
	shift := 64 - 8*t.size + t.padding
	if t.signed {
		return int64(v) >> shift
	}
	return int64(v >> shift)
}

type sampleDecoder struct {
	sampleType
	out     *sink
	count   int64 // samples so far
	swapped []byte
}

func (d *sampleDecoder) decode(window []byte, final bool) (used int, err error) {
	used = d.bulk(window[:len(window)-len(window)%d.size])
	for ; used+d.size <= len(window); used += d.size {
		v := d.value(window[used:])
		if f := d.out.putNumber(v); f != nil {
			return used, refuse(fmt.Sprintf("sample %d, which is %d, %s", d.count+int64(used/d.size)+1, v, f.reason), f.hint)
		}
	}
	d.count += int64(used / d.size)
	if final && used < len(window) {
		return used, &InputError{
			Reason: fmt.Sprintf("the input ends inside sample %d, which needs %d bytes", d.count+1, d.size),
			Hint:   "check the type that --from names, and that the file is whole",
			Err:    io.ErrUnexpectedEOF,
		}
	}
	return used, nil
}

// bulk takes the samples that need no conversion one by one.
func (d *sampleDecoder) bulk(samples []byte) (used int) {
	switch {
	case d.padding > 0:
		return 0
	case d.size == 1 && d.out.width == 1:
		return d.out.AppendFlips(samples, 0)
	case d.out.width != 8*d.size:
		return 0
	case d.size == 2 && !d.bigEndian:
		d.swapped = slices.Grow(d.swapped[:0], len(samples))[:len(samples)]
		for i := 0; i+1 < len(samples); i += 2 {
			d.swapped[i], d.swapped[i+1] = samples[i+1], samples[i]
		}
		samples = d.swapped
	}
	d.out.Append(samples, 0, 8*len(samples))
	return len(samples)
}
