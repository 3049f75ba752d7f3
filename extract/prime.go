package extract

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// MaxPrime is the largest block size of [Prime] and [Dijkstra].
const MaxPrime = 65521

const defaultPrime = 5

// Prime returns Lei's rank-sum extractor A2(p), for a prime p up to [MaxPrime].
//
// It takes p flips at a time and drops them if they all agree. Otherwise the
// sum of the heads' positions, mod p, is uniform: a rotation adds the number of
// heads to it, so the p equally likely rotations give each residue once. These
// digits are repacked to bits. The bias needs to hold still only within a block.
func Prime(p int) (Method, error) {
	if err := checkBlockSize(p); err != nil {
		return nil, err
	}
	return prime(p, math.MaxUint64), nil
}

// prime takes the bound on a group's values as well, so that tests can enumerate groups.
func prime(p int, groupLimit uint64) Method {
	return &builtin{"prime:" + strconv.Itoa(p), p, func(tier kernel.Tier) Extractor {
		if p == 2 {
			// The digits are bits already: each pair's second flip.
			return newPairExtractor(tier, true)
		}
		return newBlockExtractor(p, tier.NewRankSumLabeller(p), tier.NewRepacker(p, groupLimit))
	}}
}

func checkBlockSize(p int) error {
	if p >= 2 && p <= MaxPrime && isPrime(uint64(p)) {
		return nil
	}
	near := min(max(p, 2), MaxPrime)
	for !isPrime(uint64(near)) {
		near++
	}
	return fmt.Errorf("extract: block size %d is not a prime from 2 to %d; try %d", p, MaxPrime, near)
}

// batchBlocks is how many blocks are labelled before their digits are repacked:
// few enough that the digits stay in the first-level cache.
const batchBlocks = 16384

// vectorGroups is how many groups the widest kernel repacks at once.
const vectorGroups = 8

// A blockExtractor labels blocks of p flips with base-p digits, and repacks those.
type blockExtractor struct {
	p        int
	labeller kernel.Labeller
	tally    *kernel.Tally // the labeller's, if it keeps one
	repacker kernel.Repacker
	padded   []byte // digits, after kernel.DigitSlack
	digits   []byte
	held     int // bytes of digits that wait for their group to fill
	next     int // the first block not yet labelled
}

func newBlockExtractor(p int, labeller kernel.Labeller, repacker kernel.Repacker) *blockExtractor {
	padded := make([]byte, vectorGroups*repacker.GroupBytes()+batchBlocks*kernel.DigitBytes(p)+2*kernel.DigitSlack)
	e := &blockExtractor{p: p, labeller: labeller, tally: new(kernel.Tally), repacker: repacker, padded: padded, digits: padded[kernel.DigitSlack:]}
	if t, ok := labeller.(kernel.Tallier); ok {
		e.tally = t.Tally()
	}
	return e
}

func (e *blockExtractor) Tally() *kernel.Tally { return e.tally }

func (e *blockExtractor) Advance(dst *bitpack.Writer, soFar bitpack.Bits) (dropped int) {
	e.tally.Start(0)
	for blocks := soFar.Len / e.p; e.next < blocks; {
		count := min(blocks-e.next, batchBlocks-e.next%batchBlocks)
		n := e.labeller.Label(e.digits[e.held:], soFar.Data, e.next, count)
		e.next += count
		dropped += count - n>>(kernel.DigitBytes(e.p)-1)
		e.held += n
		ready := e.held
		if e.next < blocks {
			// Groups that fill no vector wait for the next batch.
			ready -= ready % (vectorGroups * e.repacker.GroupBytes())
		}
		if used := e.repacker.Groups(buffer(dst), e.padded, ready, soFar.Data[e.next*e.p/8:]); used > 0 {
			e.held = copy(e.digits, e.digits[used:e.held])
		}
	}
	return dropped
}

func (e *blockExtractor) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	dropped = e.Advance(dst, flips)
	if e.held > 0 {
		e.repacker.Rest(buffer(dst), e.digits, e.held)
	}
	e.held, e.next = 0, 0
	return dropped
}
