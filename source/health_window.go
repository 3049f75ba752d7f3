package source

import (
	"encoding/binary"
	"math/bits"

	"github.com/fairbits/fairbits/internal/kernel"
)

const (
	repetitionTest = "repetition count"
	proportionTest = "adaptive proportion"

	flipWindow, sampleWindow = 1024, 512
)

// healthTests runs both tests on one window after another.
type healthTests struct {
	width, size int
	runCutoff   int64
	countCutoff int
	// A failing run of flips covers some aligned unit of 8, 16 or 32. These mark
	// each unit's lowest and highest bit, and are 0 if the cutoff is too short.
	unitLow, unitHigh uint64

	start int64  // the number of the window's first sample
	last  uint64 // the sample before it
	run   int64  // how often that has come in a row
}

func newHealthTests(width int, minEntropy, falseAlarm float64) healthTests {
	t := healthTests{width: width, size: sampleWindow, runCutoff: repetitionCutoff(minEntropy, falseAlarm)}
	if width == 1 {
		t.size = flipWindow
		for unit := int64(8); unit <= 32 && 2*unit-1 <= t.runCutoff; unit *= 2 {
			t.unitLow = ^uint64(0) / (1<<unit - 1)
			t.unitHigh = t.unitLow << (unit - 1)
		}
	}
	t.countCutoff = proportionCutoff(t.size, minEntropy, falseAlarm)
	return t
}

func (t *healthTests) windowBits() int { return t.size * t.width }

// window tests the first n bits of data.
func (t *healthTests) window(data []byte, n int) error {
	var count int
	var repeats bool
	if t.width == 1 && n == flipWindow {
		count, repeats = t.flips((*[flipWindow / 8]byte)(data))
	} else {
		count, repeats = t.samples(data, n/t.width)
	}
	switch {
	case repeats:
		return &HealthError{repetitionTest, t.start, t.runCutoff}
	case count >= t.countCutoff:
		return &HealthError{proportionTest, t.start, int64(t.countCutoff)}
	}
	t.start += int64(t.size)
	return nil
}

// samples returns how often the first of n samples occurs, and whether a run fails.
func (t *healthTests) samples(data []byte, n int) (count int, repeats bool) {
	first := kernel.Peek(data, 0) >> (64 - t.width)
	for i := range n {
		v := kernel.Peek(data, i*t.width) >> (64 - t.width)
		if v == first {
			count++
		}
		if v != t.last {
			t.last, t.run = v, 0
		}
		t.run++
		repeats = repeats || t.run >= t.runCutoff
	}
	return count, repeats
}

// flips is samples for a whole window of flips.
func (t *healthTests) flips(data *[flipWindow / 8]byte) (count int, repeats bool) {
	low, high, constant := t.unitLow, t.unitHigh, uint64(0)
	for at := 0; at < len(data); at += 16 {
		v, w := binary.LittleEndian.Uint64(data[at:]), binary.LittleEndian.Uint64(data[at+8:])
		count += bits.OnesCount64(v) + bits.OnesCount64(w)
		// Only a unit with no change inside it borrows from its high bit.
		constant |= ((v^v>>1)&^high - low) | ((w^w>>1)&^high - low)
	}
	if data[0] < 0x80 {
		count = flipWindow - count
	}
	// With no constant unit, no run inside the window fails, and only those at
	// its two ends matter.
	step := 8
	if low != 0 && constant&high == 0 {
		step = len(data) - 8
	}
	for at := 0; at < len(data); at += step {
		if at > 0 && step > 8 {
			t.run = 0
		}
		repeats = t.word(binary.BigEndian.Uint64(data[at:])) || repeats
	}
	return count, repeats
}

// word follows the run through 64 flips, and reports whether one fails.
func (t *healthTests) word(w uint64) (repeats bool) {
	same := ^(w ^ (w>>1 | t.last<<63))
	lead := int64(bits.LeadingZeros64(^same))
	repeats = t.run+lead >= t.runCutoff
	if t.last, t.run = w&1, t.run+64; lead < 64 {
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
