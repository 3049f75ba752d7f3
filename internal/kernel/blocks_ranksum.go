package kernel

import "math/bits"

// lanePlan holds the constants of the blockLanes kernels, in the order that
// their generator lists them.
type lanePlan struct {
	p           uint64
	words       uint64 // that a lane reads
	reciprocal  uint64 // x/p is x*reciprocal>>shift, for x under 2^31
	shift       uint64
	symbolBytes uint64    // 0xff for each byte of a digit
	starts      [8]uint64 // the byte in which each of eight blocks starts
	bases       [8]uint64 // 64*words, less the block's first bit in that byte
}

// pairPlan holds the constants of the pairBlocks kernels, a field for each of
// eight blocks, in the order that their generator lists them.
type pairPlan struct {
	firstBytes, thirdByte [8]uint16 // where a block's flips come from
	shifts                [8]uint16 // 2 to the number of flips before it in the first byte
	mask, p, reciprocal   [8]uint16
}

func newPairPlan(p int) *pairPlan {
	plan := new(pairPlan)
	for block := range 8 {
		start := uint16(block * p / 8)
		plan.firstBytes[block], plan.thirdByte[block] = start<<8|(start+1), (start+2)<<8|0x80
		plan.shifts[block], plan.mask[block] = 1<<(block*p%8), uint16(Top(p)>>48)
		plan.p[block], plan.reciprocal[block] = uint16(p), uint16(1<<16/p+1)
	}
	return plan
}

const (
	maxPairBlock = 15 // the longest block that a vector holds in two bytes
	maxQuadBlock = 25 // the longest block that fits four bytes wherever it starts
	maxWordBlock = 63 // the longest block that labelWords takes
)

// quadPlan is pairPlan for the quadBlocks kernels.
type quadPlan struct {
	pairPlan                // for its p and reciprocal
	bytes, shifts [8]uint32 // the last four blocks count from the byte in which they start
	mask          [4]uint32
}

func newQuadPlan(p int) *quadPlan {
	plan := &quadPlan{pairPlan: *newPairPlan(p)}
	for block := range 8 {
		start := uint32(block*p/8 - block/4*(p/2))
		plan.bytes[block] = start*0x01010101 + 0x00010203
		plan.shifts[block] = uint32(block * p % 8)
		plan.mask[block%4] = 0xffffffff << (32 - p)
	}
	return plan
}

// wordPlan holds the tables of labelWords.
type wordPlan struct {
	residues [2048]uint8 // by the sum of positions
	mixed    [64]uint8   // by the number of heads: 1 unless all flips agree
}

func newWordPlan(p int) *wordPlan {
	plan := new(wordPlan)
	for sum := range p * p / 2 {
		plan.residues[sum] = uint8(sum % p)
	}
	for heads := 1; heads < p; heads++ {
		plan.mixed[heads] = 1
	}
	return plan
}

type rankSumLabeller struct {
	tier  Tier
	plan  lanePlan
	words *wordPlan // for the portable loop
	pairs *pairPlan // for blocks that fit two bytes
	quads *quadPlan // or four
	masks []uint64  // a block's own bits, by word and then lane
}

// NewRankSumLabeller returns the Labeller of Lei's A2(p), for an odd p under 2^16.
func (t Tier) NewRankSumLabeller(p int) Labeller {
	if p <= maxSmallBlock || p <= MaxTableBlock && !t.has(pairBlocksKernel) {
		return t.NewTableLabeller(p, rankSumLabel)
	}
	words, shift := (p+7+63)/64, 31+bits.Len(uint(p))
	l := &rankSumLabeller{tier: t, plan: lanePlan{
		p:           uint64(p),
		words:       uint64(words),
		reciprocal:  1<<shift/uint64(p) + 1,
		shift:       uint64(shift),
		symbolBytes: 1<<(8*DigitBytes(p)) - 1,
	}}
	switch {
	case p <= maxPairBlock && t.has(pairBlocksKernel):
		l.pairs = newPairPlan(p)
	case p > maxPairBlock && p <= maxQuadBlock && t.has(quadBlocksKernel):
		l.quads = newQuadPlan(p)
	case p > maxQuadBlock && t.has(blockLanesKernel):
		l.planLanes(p, words)
	case p <= maxWordBlock:
		l.words = newWordPlan(p)
	}
	return l
}

func (l *rankSumLabeller) planLanes(p, words int) {
	l.masks = make([]uint64, 8*words)
	for lane := range 8 {
		phase := lane * p % 8
		l.plan.starts[lane], l.plan.bases[lane] = uint64(lane*p/8), uint64(64*words-phase)
		for word := range words {
			before := func(pos int) uint64 { return Top(min(max(pos-64*word, 0), 64)) }
			l.masks[8*word+lane] = bits.ReverseBytes64(before(phase+p) &^ before(phase))
		}
	}
}

func (l *rankSumLabeller) Label(dst, src []byte, first, count int) int {
	lead, octets := splitOctets(first, count)
	n := l.labelEach(dst, src, first, lead)
	next := first + lead
	var written, done int
	switch p, rest := int(l.plan.p), src[next/8*int(l.plan.p):]; {
	case l.pairs != nil:
		written, done = l.tier.pairBlocksFast(dst[n:], rest, octets, p, l.pairs)
	case l.quads != nil:
		written, done = l.tier.quadBlocksFast(dst[n:], rest, octets, p, l.quads)
	case l.masks != nil:
		written, done = l.tier.blockLanesFast(dst[n:], rest, octets, &l.plan, l.masks)
	case l.words != nil:
		written, done = l.labelWords(dst[n:], rest, octets)
	}
	n, next = n+written, next+8*done
	return n + l.labelEach(dst[n:], src, next, first+count-next)
}

func (l *rankSumLabeller) labelEach(dst, src []byte, first, count int) (n int) {
	p, size := l.plan.p, DigitBytes(int(l.plan.p))
	for block := first; block < first+count; block++ {
		heads, sum := RankSum(src, block*int(p), int(p))
		next := putDigit(dst, n, sum-sum*l.plan.reciprocal>>(l.plan.shift&63)*p, size)
		if heads*(p-heads) != 0 {
			n = next
		}
	}
	return n
}

// labelWords is the portable loop for blocks that fit a word.
func (l *rankSumLabeller) labelWords(dst, src []byte, octets int) (written, done int) {
	p := uint(l.plan.p)
	octets = min(octets, max(0, len(src)-16)/int(p))
	in := uncheck(src)
	out := uncheck(dst[:8*octets+DigitSlack])
	mask := Top(int(p))
	residues, mixed := &l.words.residues, &l.words.mixed
	var n uint
	for pos, end := uint(0), 8*p*uint(octets); pos < end; pos += p {
		w := in.bigEndian(pos>>3) << (pos & 7)
		var both uint32
		if p < 24 {
			w &= mask
			both = weights[0][w>>56] + weights[1][uint8(w>>48)] + weights[2][uint8(w>>40)]
		} else {
			both = weigh((w | in.littleEndian(pos>>3+8)&0xff<<(pos&7)>>8) & mask)
		}
		out.word(n)[0] = residues[both%2048]
		n += uint(mixed[both>>16%64])
	}
	return int(n), octets
}
