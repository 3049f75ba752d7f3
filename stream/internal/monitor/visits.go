package monitor

import (
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// Under an order, or with wide samples, each visit to a context (a lane in a
// state) has an outcome: whether the sample is high. A visit at which a fact is
// true is paired with the next one at which it is false, or the other way round.
// If the model holds, both outcomes have one chance, so where they differ either
// is as likely to be the high one. Sixteen facts are followed at once, a bit each.
//
// The first eight facts are the outcomes just before, beyond the state. For wide
// samples the others are the bits just before, and for flips in lanes they are
// the lane's own earlier flips.

const (
	visitSlots = 1 << 12
	// pivotSamples set the line between low and high, and are not watched.
	pivotSamples = 31
	// leastRun keeps the start of a run, which has no facts yet, a small part of it.
	leastRun = 1 << 10
	// batchVisits is how many visits the byte-wide counters can take.
	batchVisits = 255
)

// visitStep returns of how many samples a scan takes one. It takes more of an
// input's start, and of flips that have few of one face.
func visitStep(model extract.Model, atStart, few bool) int {
	switch wide := model.Width > 1; {
	case few || wide && atStart:
		return 2
	case wide || atStart:
		return 8
	}
	return 32
}

// A slot holds one context's visits that wait for a partner. A context whose slot is taken is passed over.
type slot struct {
	context                 uint64 // plus 1, or 0 while the slot is free
	waiting, facts, outcome uint16
}

// A trail is the latest bits and outcomes of a lane, or of the whole input.
type trail struct{ bits, outcomes uint64 }

type visits struct {
	extract.Model
	slots *[visitSlots]slot
	taken []uint16
	lanes []trail
	all   trail
	lane  int
	pivot uint64 // the least high sample

	seen, high int
}

// spread moves each bit of a byte into a byte of its own.
var spread = func() (table [256]uint64) {
	for mask := range table {
		for bit := range 8 {
			table[mask] |= uint64(mask>>bit&1) << (8 * bit)
		}
	}
	return table
}()

// watch fills in the tallies from evenly spaced runs, which cover one sample in step.
func (v *visits) watch(lags *lagTallies, samples bitpack.Bits, model extract.Model, step int) {
	if v.slots == nil {
		v.slots = new([visitSlots]slot)
	}
	v.Model, v.all, v.pivot, v.seen, v.high = model, trail{}, 1, 0, 0
	v.lanes = append(v.lanes[:0], make([]trail, model.Lanes)...)
	count, first := samples.Len/model.Width, 0
	if model.Width > 1 {
		if first = pivotSamples; count <= first {
			return
		}
		v.pivot = pivot(samples, model.Width)
	}
	unknown := model.Order * model.Lanes // samples before a run's states are known
	run := max(leastRun, 4*unknown+8*model.Lanes)
	if step == 1 {
		run = count
	}
	for at := first; at < count; at += step * run {
		v.lane = at % model.Lanes
		known, end := min(at+unknown, count), min(at+run, count)
		for i := at; i < known; i++ {
			v.advance(kernel.Peek(samples.Data, i*model.Width) >> (64 - model.Width))
		}
		for i := known; i < end; i += batchVisits {
			v.visit(lags, samples.Data, i, min(i+batchVisits, end))
		}
	}
	v.close(lags)
}

// pivot returns the value that divides the first samples most evenly.
func pivot(samples bitpack.Bits, width int) uint64 {
	var values [pivotSamples]uint64
	for i := range values {
		values[i] = samples.Uint(i*width, width)
	}
	slices.Sort(values[:])
	median := values[len(values)/2]
	below, _ := slices.BinarySearch(values[:], median)
	upTo, _ := slices.BinarySearch(values[:], median+1)
	if below > len(values)-upTo {
		return median
	}
	return median + 1
}

// advance takes in a sample.
func (v *visits) advance(sample uint64) {
	outcome, lane := (v.pivot-1-sample)>>63, &v.lanes[v.lane]
	lane.bits = lane.bits<<(v.Width&63) | sample
	v.all = trail{v.all.bits<<(v.Width&63) | sample, v.all.outcomes<<1 | outcome}
	if v.lane++; v.lane == len(v.lanes) {
		v.lane = 0
	}
}

// visit takes in the samples from up to to, and pairs each one's visit.
func (v *visits) visit(lags *lagTallies, data []byte, from, to int) {
	stateBits := v.Order * v.Width & 63
	var differLow, differHigh, withLow, withHigh uint64
	for i := from; i < to; i++ {
		own := v.lanes[v.lane].bits
		near, other := v.all.outcomes, v.all.bits
		if len(v.lanes) == 1 {
			near, other = near>>(v.Order&63), other>>stateBits
		} else if v.Width == 1 {
			other = own >> stateBits
		}
		facts := uint16(uint8(near)) | uint16(other)<<8
		context := uint64(v.lane)<<stateBits | own&(1<<stateBits-1)

		if v.Width == 1 {
			v.advance(uint64(data[i>>3] >> (^i & 7) & 1))
		} else {
			v.advance(kernel.Peek(data, i*v.Width) >> (-v.Width & 63))
		}
		outcome := -uint16(v.all.outcomes & 1)

		index := (context ^ context>>12 ^ context>>24 ^ context>>36) % visitSlots
		s := &v.slots[index]
		if s.context != context+1 {
			if s.context != 0 {
				continue
			}
			s.context, v.taken = context+1, append(v.taken, uint16(index))
		}
		paired := s.waiting & (facts ^ s.facts)
		differ := paired & (outcome ^ s.outcome)
		with := differ &^ (facts ^ outcome)
		s.facts, s.outcome = facts^(facts^s.facts)&s.waiting, outcome^(outcome^s.outcome)&s.waiting
		s.waiting = ^paired
		differLow, differHigh = differLow+spread[uint8(differ)], differHigh+spread[differ>>8]
		withLow, withHigh = withLow+spread[uint8(with)], withHigh+spread[with>>8]
	}
	recent := min(to-from, 64)
	v.seen, v.high = v.seen+recent, v.high+bits.OnesCount64(v.all.outcomes<<(64-recent))
	for i := range 8 {
		lags[i].count(uint8(differLow>>(8*i)), uint8(withLow>>(8*i)))
		lags[8+i].count(uint8(differHigh>>(8*i)), uint8(withHigh>>(8*i)))
	}
}

func (t *tally) count(differ, with uint8) {
	t.with, t.against = t.with+int32(with), t.against+int32(differ-with)
}

// close counts the visits that found no partner, and frees the slots: the next
// window may have other probabilities.
func (v *visits) close(lags *lagTallies) {
	for _, index := range v.taken {
		for waiting := v.slots[index].waiting; waiting != 0; waiting &= waiting - 1 {
			lags[bits.TrailingZeros16(waiting)].open++
		}
		v.slots[index] = slot{}
	}
	v.taken = v.taken[:0]
	high := (float32(v.high) + 0.5) / float32(v.seen+1)
	for i := range lags {
		// That is about the number of pairs, of which those that differ were counted.
		lags[i].scale = float32(lags[i].with+lags[i].against) / (2 * high * (1 - high))
	}
}
