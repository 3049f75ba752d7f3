package monitor

import (
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Under an order, or with wide samples, the signs come from matched pairs, as in
// McNemar's test. Each sample is an observation with a context (its lane and
// state), binary predictors (earlier bits) and an outcome (whether it is high).
// For each predictor, an observation is matched with the next one of its context
// in which that predictor has the other value. If the model holds, both outcomes
// have one distribution, so in a discordant pair either is as likely to be high.
//
// All sixteen predictors are followed at once, as the bits of a uint16. The first
// eight are the latest outcomes beyond the state. For wide samples the others are
// the latest bits beyond it, and for flips in lanes the lane's own earlier flips.

const (
	contextSlots = 1 << 12
	// cutoffSamples set the line between low and high, and are not counted.
	cutoffSamples = 31
	// minRunSamples keeps the start of a run, whose predictors are stale, a small part of it.
	minRunSamples = 1 << 10
	// batchSamples is the most observations that byte-wide counters can take.
	batchSamples = 255
	// everySample is the step that leaves no sample out.
	everySample = 1
)

// A contextSlot holds the observations of one context that wait for a partner, at
// most one for each predictor. A context whose slot is taken is passed over.
type contextSlot struct {
	key                           uint64 // the context plus 1, or 0 while the slot is free
	waiting, predictors, outcomes uint16
}

// A pairMatcher forms matched pairs and counts their signs. The zero value is ready for use.
type pairMatcher struct {
	model  extract.Model
	cutoff uint64 // the least high sample

	slots     *[contextSlots]contextSlot
	usedSlots []uint16

	// These shift registers have the latest sample in their lowest bits.
	laneBits       []uint64 // of each lane
	bits, outcomes uint64   // of all lanes together
	lane           int      // of the next sample

	// sampled outcomes, and the high ones among them, give the scale of the counts.
	sampled, sampledHigh int
}

// bitsToBytes moves each bit of a byte into a byte of its own, so that one addition steps eight counters.
var bitsToBytes = func() (table [256]uint64) {
	for mask := range table {
		for bit := range 8 {
			table[mask] |= uint64(mask>>bit&1) << (8 * bit)
		}
	}
	return table
}()

// count fills in the counts from evenly spaced runs, which cover one sample in step.
func (m *pairMatcher) count(counts *lagCounts, window bitpack.Bits, model extract.Model, step int) {
	m.reset(model)
	samples := window.Len / model.Width
	first := 0
	if model.Width > 1 {
		if samples <= cutoffSamples {
			return
		}
		first = cutoffSamples
		m.cutoff = medianCutoff(window, model.Width)
	}
	burnIn := model.Order * model.Lanes // the samples before a run's states are known
	run := max(minRunSamples, 4*burnIn+8*model.Lanes)
	if step == everySample {
		run = samples
	}
	for at := first; at < samples; at += step * run {
		m.lane = at % model.Lanes
		ready := min(at+burnIn, samples)
		end := min(at+run, samples)
		for i := at; i < ready; i++ {
			m.advance(kernel.Peek(window.Data, i*model.Width) >> (64 - model.Width))
		}
		for i := ready; i < end; i += batchSamples {
			m.matchBatch(counts, window.Data, i, min(i+batchSamples, end))
		}
	}
	m.releaseUnmatched(counts)
	m.setScales(counts)
}

// reset readies the matcher for a window, and keeps its memory.
func (m *pairMatcher) reset(model extract.Model) {
	if m.slots == nil {
		m.slots = new([contextSlots]contextSlot)
	}
	*m = pairMatcher{
		model:     model,
		cutoff:    1,
		slots:     m.slots,
		usedSlots: m.usedSlots,
		laneBits:  append(m.laneBits[:0], make([]uint64, model.Lanes)...),
	}
}

// medianCutoff returns the value that divides the first samples most evenly.
func medianCutoff(window bitpack.Bits, width int) uint64 {
	var values [cutoffSamples]uint64
	for i := range values {
		values[i] = window.Uint(i*width, width)
	}
	slices.Sort(values[:])
	median := values[len(values)/2]
	below, _ := slices.BinarySearch(values[:], median)
	upTo, _ := slices.BinarySearch(values[:], median+1)
	above := len(values) - upTo
	if below > above {
		return median
	}
	return median + 1
}

// advance shifts a sample into the registers, and moves on to the next lane.
func (m *pairMatcher) advance(sample uint64) {
	isHigh := (m.cutoff - 1 - sample) >> 63
	width := m.model.Width & 63 // the mask spares each shift a range check
	laneBits := &m.laneBits[m.lane]
	*laneBits = *laneBits<<width | sample
	m.bits = m.bits<<width | sample
	m.outcomes = m.outcomes<<1 | isHigh
	m.lane++
	if m.lane == len(m.laneBits) {
		m.lane = 0
	}
}

// matchBatch observes the samples from index from up to to, and counts the pairs that they complete.
func (m *pairMatcher) matchBatch(counts *lagCounts, data []byte, from, to int) {
	stateBits := m.model.Order * m.model.Width & 63
	stateMask := uint64(1)<<stateBits - 1
	// These hold a byte-wide counter for each of the low and the high eight predictors.
	var totalLow, totalHigh, plusLow, plusHigh uint64
	for i := from; i < to; i++ {
		laneBits := m.laneBits[m.lane]
		earlierOutcomes, earlierBits := m.outcomes, m.bits
		if len(m.laneBits) == 1 {
			earlierOutcomes >>= m.model.Order & 63
			earlierBits >>= stateBits
		} else if m.model.Width == 1 {
			earlierBits = laneBits >> stateBits
		}
		predicted := uint16(uint8(earlierOutcomes)) | uint16(earlierBits)<<8
		context := uint64(m.lane)<<stateBits | laneBits&stateMask

		if m.model.Width == 1 {
			m.advance(uint64(data[i>>3] >> (^i & 7) & 1))
		} else {
			m.advance(kernel.Peek(data, i*m.model.Width) >> (-m.model.Width & 63))
		}
		outcome := -uint16(m.outcomes & 1) // in every bit

		index := (context ^ context>>12 ^ context>>24 ^ context>>36) % contextSlots
		slot := &m.slots[index]
		if slot.key != context+1 {
			if slot.key != 0 {
				continue
			}
			slot.key = context + 1
			m.usedSlots = append(m.usedSlots, uint16(index))
		}
		discordant, plus := slot.match(predicted, outcome)
		totalLow += bitsToBytes[uint8(discordant)]
		totalHigh += bitsToBytes[discordant>>8]
		plusLow += bitsToBytes[uint8(plus)]
		plusHigh += bitsToBytes[plus>>8]
	}
	addByteCounters(counts[:8], totalLow, plusLow)
	addByteCounters(counts[8:], totalHigh, plusHigh)

	recent := min(to-from, 64)
	m.sampled += recent
	m.sampledHigh += bits.OnesCount64(m.outcomes << (64 - recent))
}

// match pairs an observation with those that wait. It returns the predictors whose
// pairs are discordant, and those among them that agree with the outcome. The
// observation starts to wait for each predictor that had nothing waiting.
func (s *contextSlot) match(predicted, outcome uint16) (discordant, plus uint16) {
	changed := s.waiting & (outcome ^ s.outcomes)
	matched := s.waiting & (predicted ^ s.predictors)
	s.predictors = predicted ^ matched
	s.outcomes = outcome ^ changed
	s.waiting = ^matched
	discordant = matched & changed
	return discordant, discordant &^ (predicted ^ outcome)
}

// addByteCounters adds byte i of totals and of pluses to count i.
func addByteCounters(counts []signCount, totals, pluses uint64) {
	for i := range counts {
		total := uint8(totals >> (8 * i))
		plus := uint8(pluses >> (8 * i))
		counts[i].plus += int32(plus)
		counts[i].minus += int32(total - plus)
	}
}

// releaseUnmatched counts the observations that found no partner, and frees the
// slots, as the next window may have other probabilities.
func (m *pairMatcher) releaseUnmatched(counts *lagCounts) {
	for _, index := range m.usedSlots {
		for waiting := m.slots[index].waiting; waiting != 0; waiting &= waiting - 1 {
			counts[bits.TrailingZeros16(waiting)].unmatched++
		}
		m.slots[index] = contextSlot{}
	}
	m.usedSlots = m.usedSlots[:0]
}

// setScales estimates the number of all pairs from that of the discordant ones.
func (m *pairMatcher) setScales(counts *lagCounts) {
	high := (float32(m.sampledHigh) + 0.5) / float32(m.sampled+1)
	discordantShare := 2 * high * (1 - high)
	for i := range counts {
		counts[i].scale = float32(counts[i].total()) / discordantShare
	}
}
