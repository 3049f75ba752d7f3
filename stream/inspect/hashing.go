package inspect

import (
	"cmp"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/advice"
)

// Hashing is the way to good output that needs no model: to open the source by
// Reading, and to hash it with extract.SHA256. That output is not exact.
type Hashing struct {
	Reading Reading
	// MinEntropy is in bits for each sample of that reading. It is the least of
	// three estimates, rounded down.
	MinEntropy float64
	// Basis says which: "nist" for that of package assess on the first samples,
	// "predictor" for what a predictor leaves of those, or "stretch" for the worst other stretch.
	Basis string
	// Origin says so in words.
	Origin string
}

// hashing returns the way to hash the capture by a claim, and the command for that.
func (c *capture) hashing(claim advice.Claim) (_ *Hashing, command string) {
	h := &Hashing{Reading: c.reading, MinEntropy: claim.Rounded(), Basis: string(claim.Basis), Origin: claim.Origin()}
	h.Reading.Width = cmp.Or(c.reading.Width, c.layout.Width)
	if advice.NeedsName(c.format) {
		h.Reading.Format = c.format
	}
	return h, claim.Command(c.format, h.Reading.Width)
}

// tryHashing runs the hashing command's health tests and check on the samples, and returns their error.
func (c *capture) tryHashing(claim advice.Claim) error {
	width, minEntropy := c.layout.Width, claim.Rounded()
	method, err := extract.SHA256(extract.Hashing{MinEntropy: minEntropy, Width: width})
	if err != nil {
		return err
	}
	history := stream.WithHistory(new(stream.History))
	for _, s := range c.stretches {
		healthy, err := source.NewHealthReader(&bitsReader{bits: s.Bits}, source.Health{MinEntropy: minEntropy, Width: width})
		if err != nil {
			return err
		}
		hashed, err := stream.NewReader(healthy, stream.WithMethod(method), stream.WithCheck(stream.CheckWarn), history)
		if err != nil {
			return err
		}
		if _, err := hashed.WriteTo(io.Discard); err != nil {
			return err
		}
		if misfit := hashed.Misfit(); misfit != nil {
			return misfit
		}
	}
	return nil
}

// A bitsReader is a [bitpack.BitReader] on memory.
type bitsReader struct {
	bits bitpack.Bits
	next int
}

func (r *bitsReader) Read(p []byte) (int, error) {
	n, err := r.ReadBits(p)
	return n / 8, err
}

func (r *bitsReader) ReadBits(p []byte) (int, error) {
	n := min(8*len(p), r.bits.Len-r.next)
	if n == 0 {
		return 0, io.EOF
	}
	kernel.Active().Copy(p, 0, r.bits.Data, r.next, n)
	r.next += n
	return n, nil
}

// bestToHash returns the reading that holds most min-entropy, and its claim.
func (d *decision) bestToHash() (best *capture, most advice.Claim, err error) {
	readings := d.readings
	if len(readings) == 0 {
		readings = []*capture{d.given}
	}
	for _, c := range readings {
		if c.samples() < assess.MinSamples {
			continue
		}
		claim, _, err := c.claim(assess.StandardSamples)
		if err != nil {
			return nil, most, err
		}
		if best == nil || claim.MinEntropy/c.spent > most.MinEntropy/best.spent {
			best, most = c, claim
		}
	}
	return best, most, nil
}
