package inspect

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/internal/advice"
)

const assessedSamples = assess.StandardSamples

// Hashing is the way to good output that needs no model: to open the source by
// Reading, and to hash it with extract.SHA256. That output is not exact.
type Hashing struct {
	Reading Reading
	// MinEntropy is in bits for each sample of that reading. It is the estimate of
	// package assess, rounded down, or lower for samples that nearly repeat in a long period.
	MinEntropy float64
}

// addFallback assesses the readings, and takes the one that holds most.
func (r *Report) addFallback(given *capture, readings []*capture) error {
	if len(readings) == 0 {
		readings = []*capture{given}
	}
	var best *capture
	var most float64
	var assessed int
	for _, c := range readings {
		samples := assess.Samples{Bits: c.stretches[0].Part(0, assessedSamples*c.layout.Width).Bits, Width: c.layout.Width}
		if samples.Len() < assess.MinSamples {
			continue
		}
		result, err := assess.MinEntropy(samples)
		if err != nil {
			return err
		}
		if h, _ := advice.Capped(result.MinEntropy, samples.Bits, samples.Width); best == nil || h/c.spent > most/best.spent {
			best, most, assessed = c, h, result.Samples
		}
	}
	if most*float64(assessed) < advice.HashedEntropy {
		r.Verdict += " The samples hold too little min-entropy to be hashed."
		return nil
	}
	stated := phrase.RoundDown(most)
	r.Hashing = &Hashing{Reading: best.reading}
	r.Hashing.Reading.Width = cmp.Or(best.reading.Width, best.layout.Width)
	r.Hashing.MinEntropy, _ = strconv.ParseFloat(stated, 64) // it was written as a number
	if advice.NeedsName(best.format) {
		r.Hashing.Reading.Format = best.format
	}
	r.Fallback = advice.Command(most, best.format, r.Hashing.Reading.Width)
	r.Verdict += fmt.Sprintf(" The fallback hashes the input. Its output is not exact: it is as good as SHA-256 if each sample holds "+
		"%s bits of min-entropy, which is an estimate from %s samples.", stated, humanize.Comma(int64(assessed)))
	return nil
}
