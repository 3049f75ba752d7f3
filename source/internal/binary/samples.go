// Package binary reads numbers from binary files, by the type that a plan or the
// file's own header gives. It never guesses.
package binary

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A Body is what a header says of the samples after it.
type Body struct {
	io.Reader
	Type  plan.Type
	Lanes int
	// MayBePadded is set if a zero may follow the samples, to make their bytes even.
	MayBePadded bool
	Notes       []string
}

// NewDecoder returns a decoder of the body's numbers.
func (b Body) NewDecoder(out *sample.Sink) window.Decoder {
	return &decoder{Type: b.Type, mayBePadded: b.MayBePadded, out: out}
}

type decoder struct {
	plan.Type
	mayBePadded bool
	out         *sample.Sink
	count       int64 // samples so far
	swapped     []byte
	batch       [256]int64
}

func (d *decoder) Decode(data []byte, final bool) (used int, err error) {
	whole := data[:len(data)-len(data)%d.Size]
	for used = d.bulk(whole); used < len(whole); {
		end := min(used+len(d.batch)*d.Size, len(whole))
		if d.putBatch(whole[used:], (end-used)/d.Size) {
			used = end
		}
		for ; used < end; used += d.Size {
			if f, shown := d.put(d.word(whole[used:])); f != nil {
				return used, report.Refuse(fmt.Sprintf("sample %d, which is %v, %s", d.count+int64(used/d.Size)+1, shown, f.Reason), f.Hint, f.Offers...)
			}
		}
	}
	d.count += int64(used / d.Size)
	isPad := d.mayBePadded && string(data[used:]) == "\x00" && d.count*int64(d.Size)%2 == 1
	if final && used < len(data) && !isPad {
		return used, report.CutShort(fmt.Sprintf("the input ends inside sample %d, which needs %d bytes", d.count+1, d.Size),
			"check the type that --from names, and that the file is whole")
	}
	return used, nil
}

// word returns the bytes of the first sample, at the top of a word.
func (d *decoder) word(b []byte) uint64 {
	if len(b) < 8 {
		var padded [8]byte
		copy(padded[:], b)
		b = padded[:]
	}
	spare := 64 - 8*d.Size
	if d.BigEndian {
		return binary.BigEndian.Uint64(b) >> spare << spare
	}
	return binary.LittleEndian.Uint64(b) << spare
}

// putBatch takes the first n samples at once, if they are plain integers that fit.
func (d *decoder) putBatch(samples []byte, n int) bool {
	// Each is loaded as a whole word, and only a signed one may fill an int64.
	if d.Float || d.HighPadding > 0 || d.Size == 8 && !d.Signed || len(samples) < n*d.Size+8 {
		return false
	}
	size := d.Size
	bigEndian := d.BigEndian
	spare := uint(64-8*d.Size) & 63
	shift, mask := (spare+uint(d.LowPadding))&63, int64(-1)
	if !d.Signed {
		mask = int64(uint64(math.MaxUint64) >> shift)
	}
	batch := d.batch[:n]
	for i := range batch {
		word := binary.LittleEndian.Uint64(samples[i*size:]) << spare
		if bigEndian {
			word = bits.ReverseBytes64(word) << spare
		}
		batch[i] = int64(word) >> shift & mask
	}
	return d.out.PutBatch(batch)
}

// put returns the number along with a fault, for the message.
func (d *decoder) put(word uint64) (f *report.Fault, shown any) {
	shift := 64 - 8*d.Size + d.LowPadding + d.HighPadding
	switch {
	case d.Float:
		v := math.Float64frombits(word)
		if d.Size == 4 {
			v = float64(math.Float32frombits(uint32(word >> 32)))
		}
		f = d.out.PutFloat(v)
		if f != nil {
			return f, v
		}
	case d.Signed:
		v := int64(word<<d.HighPadding) >> shift
		if padding := int64(word) >> (64 - d.HighPadding); d.HighPadding > 0 && padding != 0 && padding != v>>63 {
			return report.Damage("has bits above those that the header gives it", "record it again with 32 bits a sample, or cut off its header and add --from u32le"), int64(word) >> (64 - 8*d.Size)
		}
		f = d.out.PutInt(v)
		if f != nil {
			return f, v
		}
	default:
		v := word >> shift
		if v > math.MaxInt64 {
			f = d.out.PutNumber(lex.Number{Abs: v})
		} else {
			f = d.out.PutInt(int64(v))
		}
		if f != nil {
			return f, v
		}
	}
	return nil, nil
}

// bulk takes the samples that need no conversion one by one.
func (d *decoder) bulk(samples []byte) (used int) {
	switch {
	case d.LowPadding > 0:
		return 0
	case d.Size == 1 && d.out.Verbatim(1):
		return d.out.AppendFlips(samples, 0)
	case !d.out.Verbatim(8 * d.Size):
		return 0
	case d.Size == 2 && !d.BigEndian:
		d.swapped = slices.Grow(d.swapped[:0], len(samples))[:len(samples)]
		const lowBytes = 0x00ff00ff00ff00ff
		i := 0
		for ; i+8 <= len(samples); i += 8 {
			w := binary.LittleEndian.Uint64(samples[i:])
			binary.LittleEndian.PutUint64(d.swapped[i:], w&lowBytes<<8|w>>8&lowBytes)
		}
		for ; i < len(samples); i += 2 {
			d.swapped[i], d.swapped[i+1] = samples[i+1], samples[i]
		}
		samples = d.swapped
	}
	d.out.Append(samples, 0, 8*len(samples))
	return len(samples)
}

// A counted reads the bytes of samples that a header has counted.
type counted struct {
	in   *window.Reader
	file string // its kind, for messages
	left int64
	// rest checks what follows, and returns io.EOF if that is in order.
	rest func() error
}

func (c *counted) Read(p []byte) (int, error) {
	if c.left == 0 {
		return 0, c.rest()
	}
	n, err := c.in.Read(p[:min(int64(len(p)), c.left)])
	c.left -= int64(n)
	if err != nil {
		err = cutShort(c.in, c.file, fmt.Sprintf("by %d bytes of samples", c.left))
	}
	return n, err
}

func cutShort(in *window.Reader, file, where string) error {
	if err := in.Failure(); err != nil {
		return err
	}
	return report.CutShort("the "+file+" file is cut short "+where, report.CopyAgain)
}
