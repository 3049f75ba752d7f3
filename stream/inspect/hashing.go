package inspect

import (
	"cmp"

	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/internal/advice"
)

// estimatedLags is how far back the estimators of SP 800-90B look for a noisy echo.
const estimatedLags = 128

// Hashing is the way to good output that needs no model: to open the source by
// Reading, and to hash it with extract.SHA256. That output is not exact.
type Hashing struct {
	Reading Reading
	// MinEntropy is in bits for each sample of that reading. It is the estimate of
	// package assess, rounded down, or lower for samples that nearly repeat in a long period.
	MinEntropy float64
}

// hashing returns the way to hash the capture by a claim, and the command for that.
func (c *capture) hashing(claim advice.Claim) (_ *Hashing, command string) {
	h := &Hashing{Reading: c.reading, MinEntropy: claim.Rounded()}
	h.Reading.Width = cmp.Or(c.reading.Width, c.layout.Width)
	if advice.NeedsName(c.format) {
		h.Reading.Format = c.format
	}
	return h, claim.Command(c.format, h.Reading.Width)
}

// claim assesses the first samples, up to count of them.
func (c *capture) claim(count int, opts ...assess.Option) (advice.Claim, *assess.Result, error) {
	width := c.layout.Width
	samples := assess.Samples{Bits: c.stretches[0].Part(0, count*width).Bits, Width: width}
	result, err := assess.MinEntropy(samples, opts...)
	if err != nil {
		return advice.Claim{}, nil, err
	}
	claim := advice.Claim{MinEntropy: result.MinEntropy, Samples: result.Samples}
	// Dumps of one memory nearly repeat in a period that the estimators cannot see.
	period, minEntropy := c.tester.PeriodicGuess(samples.Bits, width, estimatedLags)
	if period > 0 && minEntropy < claim.MinEntropy {
		claim.MinEntropy = minEntropy
		claim.Period = period
	}
	return claim, result, nil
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
