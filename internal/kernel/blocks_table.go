package kernel

import "encoding/binary"

// MaxTableBlock is the longest block that is labelled by table.
const MaxTableBlock = 13

const (
	maxSmallBlock = 7    // the longest block that a vector holds in a byte
	dropped       = 0x80 // the label of a block whose flips all agree
)

// smallPlan holds what the smallBlocks kernels load once.
type smallPlan struct {
	labels [128]byte // repeated to fill the array; for AVX2, as differences of rows
	bytes  [64]byte  // where each block's flips come from
	shifts [64]byte  // how they are moved into place; for AVX2, then their masks
}

type tableLabeller struct {
	tier   Tier
	p      int
	labels []byte
	plan   smallPlan
	tally  Tally
	last   [StepBytes]byte // the end of a source, with room after it
	// The portable loop looks up a run of several short blocks at once.
	runs      []run
	runBlocks int
}

// A run holds the digits of the blocks that are kept, the first lowest, and their number.
type run struct{ digits, kept uint32 }

// NewTableLabeller returns a Labeller for an odd p up to MaxTableBlock. label
// gives the digit of a block, read as a number.
func (t Tier) NewTableLabeller(p int, label func(block uint64, p int) uint64) Labeller {
	l := &tableLabeller{tier: t, p: p, labels: make([]byte, 1<<p), runBlocks: 1}
	for block := 1; block < len(l.labels)-1; block++ {
		l.labels[block] = byte(label(uint64(block), p))
	}
	l.labels[0], l.labels[len(l.labels)-1] = dropped, dropped
	switch {
	case p > maxSmallBlock:
	case t.has(smallBlocksKernel):
		l.planVectors()
	default:
		l.planRuns()
	}
	return l
}

func (l *tableLabeller) planRuns() {
	for l.runBlocks*2*l.p <= 12 {
		l.runBlocks *= 2
	}
	l.runs = make([]run, 1<<(l.runBlocks*l.p))
	for flips := range l.runs {
		for i, r := l.runBlocks-1, &l.runs[flips]; i >= 0; i-- {
			if label := l.labels[flips>>(i*l.p)%len(l.labels)]; label != dropped {
				r.digits |= uint32(label) << (8 * r.kept)
				r.kept++
			}
		}
	}
}

func (l *tableLabeller) planVectors() {
	for i := range l.plan.labels {
		l.plan.labels[i] = l.labels[i%len(l.labels)]
	}
	switch l.tier.isa(smallBlocksKernel) {
	case isaAVX512:
		l.planAVX512()
	case isaAVX2:
		l.planAVX2()
	case isaNEON:
		l.plan.labels[0], l.plan.labels[len(l.labels)-1] = 0xff, 0xff // as its kernel marks a dropped block
	}
}

func (l *tableLabeller) planAVX512() {
	// Each word takes eight blocks as a big-endian number.
	for i := range 64 {
		l.plan.bytes[i] = byte(i/8*l.p + 7 - i%8)
		l.plan.shifts[i] = byte(64 - (i%8+1)*l.p)
	}
}

func (l *tableLabeller) planAVX2() {
	for i := len(l.plan.labels) - 1; i >= 16; i-- {
		l.plan.labels[i] ^= l.plan.labels[i-16]
	}
	// Each 16 bits take the bytes that hold a block. A product moves an even block
	// to the low end of its high half, and an odd one to the low end of the high byte.
	for block := range 16 {
		first := block * l.p / 8
		before := block * l.p % 8
		field := block%2*16 + block/2*2
		high := first
		low := first + 1
		lowestBit := 16 - before - l.p
		if before+l.p <= 8 && block%2 == 1 {
			low, lowestBit = first, lowestBit-8
		}
		l.plan.bytes[field], l.plan.bytes[field+1] = byte(low), byte(high)
		binary.LittleEndian.PutUint16(l.plan.shifts[field:], 1<<(16-block%2*8-lowestBit))
		l.plan.shifts[32+field+block%2] = 1<<l.p - 1
	}
}

func (l *tableLabeller) Tally() *Tally { return &l.tally }

func (l *tableLabeller) Label(dst, src []byte, first, count int) int {
	lead, octets := splitOctets(first, count)
	n := l.labelEach(dst, src, first, lead)
	next := first + lead
	var written, done int
	switch rest := src[next/8*l.p:]; {
	case l.runs != nil:
		written, done = l.labelRuns(dst[n:], rest, octets)
	case l.p <= maxSmallBlock:
		written, done = l.labelVectors(dst[n:], src, next, count-lead)
	default:
		written, done = l.labelFours(dst[n:], rest, octets)
	}
	n += written
	next += done
	return n + l.labelEach(dst[n:], src, next, first+count-next)
}

// labelVectors labels as many of count blocks as the kernel takes. It gives the
// kernel a copy of those that are too near the end of src for it to read.
func (l *tableLabeller) labelVectors(dst, src []byte, first, count int) (written, done int) {
	src = src[first/8*l.p:]
	written, done, heads := l.tier.smallBlocksFast(dst, src, count, l.p, &l.plan)
	if heads >= 0 {
		l.tally.add(first*l.p, done*l.p, heads)
	}
	if done == count {
		return written, done
	}
	copy(l.last[:], src[done/8*l.p:])
	lastWritten, lastDone, _ := l.tier.smallBlocksFast(dst[written:], l.last[:], count-done, l.p, &l.plan)
	return written + lastWritten, done + lastDone
}

func (l *tableLabeller) labelEach(dst, src []byte, first, count int) (n int) {
	for block := first; block < first+count; block++ {
		label := l.labels[Peek(src, block*l.p)>>(64-l.p)]
		dst[n] = label
		n += int(^label >> 7)
	}
	return n
}

// labelRuns labels whole octets of blocks, and returns the number of blocks done.
// It has a loop for each p so that the shifts are constants.
func (l *tableLabeller) labelRuns(dst, src []byte, octets int) (written, done int) {
	octets = min(octets, max(0, len(src)-8)/l.p)
	in := uncheck(src)
	out := uncheck(dst[:8*octets+DigitSlack])
	end := uint(octets * l.p)
	put := func(n uint32, r *run) uint32 {
		binary.LittleEndian.PutUint32(out.word(uint(n))[:], r.digits)
		return n + r.kept
	}
	var n uint32
	switch l.p {
	case 3:
		runs := (*[1 << 12]run)(l.runs)
		for at := uint(0); at < end; at += 3 {
			w := in.bigEndian(at)
			n = put(put(n, &runs[w>>52]), &runs[w>>40&0xfff])
		}
	case 5:
		runs := (*[1 << 10]run)(l.runs)
		for at := uint(0); at < end; at += 5 {
			w := in.bigEndian(at)
			n = put(put(n, &runs[w>>54]), &runs[w>>44&0x3ff])
			n = put(put(n, &runs[w>>34&0x3ff]), &runs[w>>24&0x3ff])
		}
	case 7:
		runs := (*[1 << 7]run)(l.runs)
		for at := uint(0); at < end; at += 7 {
			w := in.bigEndian(at)
			n = put(put(n, &runs[w>>57]), &runs[w>>50&0x7f])
			n = put(put(n, &runs[w>>43&0x7f]), &runs[w>>36&0x7f])
			n = put(put(n, &runs[w>>29&0x7f]), &runs[w>>22&0x7f])
			n = put(put(n, &runs[w>>15&0x7f]), &runs[w>>8&0x7f])
		}
	}
	return int(n), 8 * octets
}

// labelFours is labelRuns for longer blocks. It takes four from each word that it loads.
func (l *tableLabeller) labelFours(dst, src []byte, octets int) (written, done int) {
	octets = min(octets, max(0, len(src)-8)/l.p)
	in := uncheck(src)
	out := uncheck(dst[:8*octets+DigitSlack])
	p := uint(l.p) & 63
	labels, mask := l.labels, uint64(len(l.labels)-1)
	put := func(n uint, block uint64) uint {
		label := labels[block&mask]
		out.word(n)[0] = label
		return n + uint(^label>>7)
	}
	var n uint
	for pos, end := uint(0), 8*p*uint(octets); pos < end; pos += 4 * p {
		d := in.bigEndian(pos>>3) >> ((64 - 4*p - pos&7) & 63)
		c := d >> p
		b := c >> p
		n = put(put(put(put(n, b>>p), b), c), d)
	}
	return int(n), 8 * octets
}
