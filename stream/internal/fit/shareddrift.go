package fit

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A test that learns each lane's bias has little left for a drift, once lanes are
// many. A sign test learns nothing. It pairs an early sample with a late one of the
// same lane and state. If the model holds, either is as likely to be the greater,
// and a drift that the lanes share tilts all of those signs the same way.

// driftBets are the fractions of its wealth that a bettor puts on each sign.
var driftBets = [...]float64{0.004, 0.008, 0.016, 0.03, 0.06, 0.12, 0.25, 0.5}

// blockScales is the number of ways to cut the rows into blocks: into 1, 2, 4 and so on.
const blockScales = 7

// pairedSigns counts the pairs in which the late sample is greater or less, and
// the early samples that found no partner.
type pairedSigns struct{ rises, falls, unmatched float64 }

// logWealth returns that of two bettors who share one unit, and back rises and falls. The unmatched lose for both.
func (p pairedSigns) logWealth(bet float64) float64 {
	win, loss := math.Log1p(bet), math.Log1p(-bet)
	onRises := p.rises*win + (p.falls+p.unmatched)*loss
	onFalls := p.falls*win + (p.rises+p.unmatched)*loss
	return onFalls + logMix(0.5, onRises-onFalls)
}

// sharedDrift compares the halves of blocks of rows. The samples are loaded already.
func (t *Tester) sharedDrift(samples bitpack.Bits) (best *Finding) {
	rows := samples.Len / t.Width / t.Lanes
	count := func(from, to int) pairedSigns { return t.pairRows(samples, from, to) }
	if t.Order > 0 {
		rows = t.n / t.Width / t.Lanes
		count = t.pairVisits
	}
	for scale := 0; scale < blockScales && rows>>scale >= 2; scale++ {
		blocks := make([]pairedSigns, 1<<scale)
		var tilt, signs float64
		for i := range blocks {
			blocks[i] = count(rows*i>>scale, rows*(i+1)>>scale)
			tilt += math.Abs(blocks[i].rises - blocks[i].falls)
			signs += blocks[i].rises + blocks[i].falls
		}
		for _, bet := range driftBets {
			f := &Finding{Kind: Drift, evidence: -math.Log(float64(blockScales * len(driftBets)))}
			for _, block := range blocks {
				f.evidence += block.logWealth(bet)
			}
			if f.evidence > 0 && Stronger(best, f) == f {
				best = f
				t.describeSharedDrift(f, tilt/signs)
			}
		}
	}
	return best
}

// describeSharedDrift completes a finding from the mean of the signs.
func (t *Tester) describeSharedDrift(f *Finding, tilt float64) {
	// Such a mean comes from biases that lie tilt/4 on either side of a half.
	f.Excess = tilt * tilt / 8 / math.Ln2
	f.Text = fmt.Sprintf("all lanes drift together within a frame: where a lane's early and late %ss differ, %.1f%% differ the same way",
		t.noun(), 50+50*tilt)
}

// pairRows pairs each row in the first half of a range with one in the second.
func (t *Tester) pairRows(samples bitpack.Bits, from, to int) pairedSigns {
	row := t.Width * t.Lanes
	early, distance := from*row, (to-from)/2*row
	var rises, falls int
	if t.Width == 1 && row%8 == 0 {
		tier, first, second := kernel.Active(), samples.Data[early/8:][:distance/8], samples.Data[(early+distance)/8:]
		both := tier.CommonOnes(first, second)
		return pairedSigns{rises: float64(tier.Ones(second, distance) - both), falls: float64(tier.Ones(first, distance) - both)}
	}
	if t.Width == 1 {
		for at := early; at < early+distance; at += 64 {
			mask := kernel.Top(min(early+distance-at, 64))
			first, second := kernel.Peek(samples.Data, at)&mask, kernel.Peek(samples.Data, at+distance)&mask
			rises += bits.OnesCount64(second &^ first)
			falls += bits.OnesCount64(first &^ second)
		}
		return pairedSigns{rises: float64(rises), falls: float64(falls)}
	}
	var signs pairedSigns
	for at := early; at < early+distance; at += t.Width {
		signs.add(samples.Uint(at, t.Width), samples.Uint(at+distance, t.Width))
	}
	return signs
}

// add counts a pair of samples by the signs of their differences, with no branch.
func (p *pairedSigns) add(early, late uint64) {
	p.rises += float64(int64((early - late) >> 63))
	p.falls += float64(int64((late - early) >> 63))
}

// pairVisits pairs the samples in the first quarter of a range of rows with those
// of the same state in its second half. That has twice as many, so few stay unmatched.
func (t *Tester) pairVisits(from, to int) (signs pairedSigns) {
	t.number()
	// The samples of a state wait in a stack: each leads to the one before it. Places count from 1.
	t.latest = resized(t.latest, len(t.parents))
	before := make([]int32, 0, (to-from)/4*t.Lanes)
	first := from * t.Lanes
	for sample := first; len(before) < cap(before); sample++ {
		before = append(before, 0)
		if state := t.root(sample); state != noContext {
			before[len(before)-1] = t.latest[state]
			t.latest[state] = int32(len(before))
			signs.unmatched++
		}
	}
	for sample := (from + to) / 2 * t.Lanes; sample < to*t.Lanes && signs.unmatched > 0; sample++ {
		latest := &t.latest[t.root(sample)]
		if *latest == 0 {
			continue
		}
		place := int(*latest - 1)
		*latest = before[place]
		signs.add(uint64(t.values[first+place]), uint64(t.values[sample]))
		signs.unmatched--
	}
	return signs
}
