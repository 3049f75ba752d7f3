// Package health holds the repetition count and adaptive proportion tests of
// NIST SP 800-90B, section 4.4.
package health

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

// The names of the tests.
const (
	Repetition = "repetition count"
	Proportion = "adaptive proportion"
)

// MaxBytes is the most that one call of Tests.Test takes.
const MaxBytes = 64 << 10

const flipWindow, sampleWindow = 1024, 512

// A Failure has the fields of a source.HealthError.
type Failure struct {
	Test           string
	Sample, Cutoff int64
}

// Tests runs both tests on one window after another.
type Tests struct {
	width, size int
	runCutoff   int64
	countCutoff int
	// A failing run of flips covers some aligned unit of this many, 8, 16 or 32.
	// It is 0 if the cutoff is too short for that.
	unit    int
	surveys [MaxBytes / kernel.WindowBytes]kernel.Survey

	start int64  // the number of the window's first sample
	last  uint64 // the sample before it
	run   int64  // how often that has come in a row
}

// New returns the tests for a claim of min-entropy.
func New(width int, minEntropy, falseAlarm float64) Tests {
	t := Tests{width: width, size: sampleWindow, runCutoff: repetitionCutoff(minEntropy, falseAlarm)}
	if width == 1 {
		t.size = flipWindow
		for unit := 8; unit <= 32 && int64(2*unit-1) <= t.runCutoff; unit *= 2 {
			t.unit = unit
		}
	}
	t.countCutoff = ProportionCutoff(t.size, minEntropy, falseAlarm)
	return t
}

// Test tests the whole windows in the first n bits of data, and what is left too
// if that is the last. It returns the bits that passed.
func (t *Tests) Test(data []byte, n int, last bool) (passed int, failure *Failure) {
	if t.width == 1 {
		surveys := t.surveys[:n/flipWindow]
		kernel.Active().Surveys(surveys, data, max(t.unit, 8))
		for _, survey := range surveys {
			if failure := t.judge(t.flips((*[kernel.WindowBytes]byte)(data[passed/8:]), survey)); failure != nil {
				return passed, failure
			}
			passed += flipWindow
		}
	}
	for size := t.size * t.width; n-passed >= size || last && passed < n; passed += size {
		size = min(size, n-passed)
		if failure := t.judge(t.samples(data[passed/8:], size/t.width)); failure != nil {
			return passed, failure
		}
	}
	return passed, nil
}

func (t *Tests) judge(count int, repeats bool) *Failure {
	switch {
	case repeats:
		return &Failure{Repetition, t.start, t.runCutoff}
	case count >= t.countCutoff:
		return &Failure{Proportion, t.start, int64(t.countCutoff)}
	}
	t.start += int64(t.size)
	return nil
}

// samples returns how often the first of n samples occurs, and whether a run fails.
func (t *Tests) samples(data []byte, n int) (count int, repeats bool) {
	width := t.width
	last := t.last
	run := t.run
	longest := int64(0)
	first := kernel.Peek(data, 0) >> (64 - width)
	// Random samples would make any branch here a guess, so the tests are arithmetic.
	for at := 0; at < n*width; at += width {
		v := kernel.Peek(data, at) >> (-width & 63)
		count += int(((v ^ first) - 1) >> 63)
		last, run = v, run&(int64((v^last)-1)>>63)+1
		longest = max(longest, run)
	}
	t.last, t.run = last, run
	return count, longest >= t.runCutoff
}

// flips is samples for a whole window of flips.
func (t *Tests) flips(data *[kernel.WindowBytes]byte, survey kernel.Survey) (count int, repeats bool) {
	tails := flipWindow - int(survey.Heads)
	count = tails + (int(survey.Heads)-tails)*int(data[0]>>7)
	if t.unit == 0 || survey.Even != 0 {
		for at := 0; at < len(data); at += 8 {
			repeats = t.word(binary.BigEndian.Uint64(data[at:])) || repeats
		}
		return count, repeats
	}
	// No run inside the window fails, and those at its ends are under 32 flips.
	first, final := binary.BigEndian.Uint64(data[:]), binary.BigEndian.Uint64(data[len(data)-8:])
	repeats = t.run+32 > t.runCutoff && t.run+int64(bits.LeadingZeros64(first^-t.last)) >= t.runCutoff
	t.last = final & 1
	t.run = int64(bits.TrailingZeros64(final ^ -t.last))
	return count, repeats
}

// word follows the run through 64 flips, and reports whether one fails.
func (t *Tests) word(w uint64) (repeats bool) {
	same := ^(w ^ (w>>1 | t.last<<63))
	lead := int64(bits.LeadingZeros64(^same))
	repeats = t.run+lead >= t.runCutoff
	t.last = w & 1
	t.run += 64
	if lead < 64 {
		t.run = int64(bits.TrailingZeros64(^same)) + 1
	}
	if t.runCutoff > 64 {
		return repeats
	}
	// A run within the word is runCutoff-1 flips in a row that equal the one before.
	same &^= 1 << 63
	for have, need := int64(1), t.runCutoff-1; have < need && same != 0; {
		shift := min(have, need-have)
		same, have = same&(same>>shift), have+shift
	}
	return repeats || same != 0
}
