//go:build amd64 && gc && !purego

package kernel

import (
	"math/bits"
	"unsafe"
)

// Each function here gives the assembly as many whole steps as fit its slices,
// and reports how much that was: none if the input is short, or if the tier has
// no assembly for that kernel.

func (t Tier) onesFast(a, b []byte) (count, done int) {
	isa := t.isa(onesKernel)
	switch steps := min(len(a), len(b)) / 128; {
	case steps == 0 || isa == noAssembly:
		return 0, 0
	case isa == isaAVX512:
		return onesAVX512(&a[0], &b[0], steps), steps * 128
	default:
		return onesAVX2(&a[0], &b[0], steps), steps * 128
	}
}

func (t Tier) shiftFast(dst, src []byte, shift int) (done int) {
	isa := t.isa(shiftKernel)
	steps := min(len(dst), len(src)-1) / 64
	keep := uint64(byte(0xff<<shift)) * 0x0101010101010101
	switch {
	case steps == 0 || isa == noAssembly:
		return 0
	case isa == isaAVX512:
		shiftAVX512(&dst[0], &src[0], steps, uint64(shift), keep)
	default:
		shiftAVX2(&dst[0], &src[0], steps, uint64(shift), keep)
	}
	return steps * 64
}

func (t Tier) unzipFast(first, differ, src []byte) (done int) {
	isa := t.isa(unzipKernel)
	steps := min(len(src)/128, len(first)/64, len(differ)/64)
	switch {
	case steps == 0 || isa == noAssembly:
		return 0
	case isa == isaAVX512:
		unzipAVX512(&first[0], &differ[0], &src[0], steps)
	default:
		unzipAVX2(&first[0], &differ[0], &src[0], steps)
	}
	return steps * 128
}

func (t Tier) vonNeumannFast(dst *Buffer, tally *Tally, src []byte, invert uint64) (done int) {
	isa := t.isa(vonNeumannKernel)
	if isa == noAssembly || len(src) < 64 {
		return 0
	}
	out := dst.room(4 * len(src))
	if isa == isaAVX512 && len(src) >= 2*minVectorRuns {
		var heads int
		dst.n, heads = vonNeumannAVX512(out, dst.n, &src[0], len(src)/128, invert)
		done = len(src) &^ 127
		tally.add(tally.to, 8*done, heads)
	}
	if len(src)-done >= 64 {
		dst.n = vonNeumannAVX2(out, dst.n, &src[done], (len(src)-done)/64, invert)
	}
	return len(src) &^ 63
}

// minVectorRuns is the number of bytes to select from, below which the vector
// writer is slower to start and end than a scalar one.
const minVectorRuns = 128

func (t Tier) selectFast(dst *Buffer, data, mask []byte, invert uint64) (done int) {
	isa := t.isa(selectKernel)
	if isa == noAssembly || len(data) < 32 {
		return 0
	}
	if isa == isaAVX512 && len(data) >= 2*minVectorRuns {
		dst.n = selectAVX512(dst.room(8*len(data)), dst.n, &data[0], &mask[0], len(data)/64, invert)
		done = len(data) &^ 63
	}
	if len(data)-done >= 32 {
		dst.n = selectAVX2(dst.reserve(8*(len(data)-done)), dst.n, &data[done], &mask[done], (len(data)-done)/32, invert)
	}
	return len(data) &^ 31
}

// smallBlocksFast labels count blocks, or as many whole steps as stay within src.
// It returns their heads if it could count them, or else -1.
func (t Tier) smallBlocksFast(dst, src []byte, count, p int, plan *smallPlan) (written, done, heads int) {
	isa := t.isa(smallBlocksKernel)
	if isa == noAssembly {
		return 0, 0, -1
	}
	logStep, reach := 6, 64
	if isa == isaAVX2 {
		logStep, reach = 5, 2*p+16
	}
	steps, stride := (count-1)>>logStep+1, p<<logStep/8
	if (steps-1)*stride+reach > len(src) {
		steps = stepsWithin(len(src), stride, reach)
		count = steps << logStep
	}
	dst, extra := dst[:count+DigitSlack], steps<<logStep-count
	switch {
	case steps == 0:
		return 0, 0, -1
	case isa == isaAVX2:
		return smallBlocksAVX2(&dst[0], &src[0], steps, extra, p, &plan.labels[0]), count, -1
	}
	written, heads = smallBlocksAVX512(&dst[0], &src[0], steps, extra, p, &plan.labels[0])
	if extra > 0 {
		heads = -1
	}
	return written, count, heads
}

func (t Tier) pairBlocksFast(dst, src []byte, octets, p int, plan *pairPlan) (written, done int) {
	isa := t.isa(pairBlocksKernel)
	dst = dst[:8*octets+DigitSlack]
	if steps := min(octets/8, stepsWithin(len(src), 8*p, 7*p+16)); isa == isaAVX512 && steps > 0 {
		return pairBlocksAVX512(&dst[0], &src[0], steps, p, bytesOf(plan)), 8 * steps
	}
	if steps := min(octets/4, stepsWithin(len(src), 4*p, 3*p+16)); isa == isaAVX2 && steps > 0 {
		return pairBlocksAVX2(&dst[0], &src[0], steps, p, bytesOf(plan)), 4 * steps
	}
	return 0, 0
}

func (t Tier) quadBlocksFast(dst, src []byte, octets, p int, plan *quadPlan) (written, done int) {
	isa := t.isa(quadBlocksKernel)
	dst = dst[:8*octets+DigitSlack]
	if steps := min(octets/8, stepsWithin(len(src), 8*p, 7*p+p/2+16)); isa == isaAVX512 && steps > 0 {
		return quadBlocksAVX512(&dst[0], &src[0], steps, p, bytesOf(plan)), 8 * steps
	}
	if steps := min(octets/4, stepsWithin(len(src), 4*p, 3*p+p/2+16)); isa == isaAVX2 && steps > 0 {
		return quadBlocksAVX2(&dst[0], &src[0], steps, p, bytesOf(plan)), 4 * steps
	}
	return 0, 0
}

func (t Tier) blockLanesFast(dst, src []byte, octets int, plan *lanePlan, masks []uint64) (written, done int) {
	isa := t.isa(blockLanesKernel)
	p := int(plan.p)
	dst = dst[:8*octets*DigitBytes(p)+DigitSlack]
	switch steps := min(octets, stepsWithin(len(src), p, int(plan.starts[7]+8*plan.words))); {
	case steps == 0 || isa == noAssembly:
		return 0, 0
	case isa == isaAVX512:
		return blockLanesAVX512(&dst[0], &src[0], steps, bytesOf(plan), &masks[0]), steps
	default:
		return blockLanesAVX2(&dst[0], &src[0], steps, bytesOf(plan), &masks[0]), steps
	}
}

func (r *Repacker) repackFast(dst *Buffer, digits []byte, groups int, ahead []byte) (done int) {
	isa := r.tier.isa(repackKernel)
	plan := &r.plan
	if isa == noAssembly || groups < 8 {
		return 0
	}
	digits = digits[:groups*int(plan.group)]
	switch most := groups * bits.Len64(plan.size); {
	case isa == isaAVX2:
		dst.n = repackAVX2(dst.reserve(most), dst.n, &digits[0], groups/4, bytesOf(plan))
		return groups &^ 3
	case r.pairs != nil:
		dst.n = repackPairsAVX512(dst.room(most), dst.n, &digits[0], groups/8, int(plan.group), bytesOf(r.pairs), plan.size, unsafe.SliceData(ahead))
	default:
		dst.n = repackAVX512(dst.room(most), dst.n, &digits[0], groups/8, bytesOf(plan))
	}
	return groups &^ 7
}

func (t Tier) ranksFast(ranks []uint64, heads, src []byte) (done int) {
	isa := t.isa(ranksKernel)
	switch n := min(len(ranks), len(heads), len(src)/8); {
	case n < 8 || isa == noAssembly:
		return 0
	case isa == isaAVX512:
		ranksAVX512(&ranks[0], &heads[0], &src[0], n/8, &rankTable.low[0], &rankTable.high[0], firstRows)
		return n &^ 7
	default:
		ranksAVX2(&ranks[0], &heads[0], &src[0], n/4, &rankTable.low[0], &rankTable.high[0], firstRows)
		return n &^ 3
	}
}

func (t Tier) putRanksFast(dst *Buffer, ranks []uint64, heads []byte, sizes *Sizes) bool {
	isa := t.isa(putRanksKernel)
	if isa == noAssembly || len(ranks) == 0 {
		return false
	}
	if isa == isaAVX512 && len(ranks)%8 == 0 && sizes[64] == 1 {
		dst.n = putRanksAVX512(dst.room(64*len(ranks)), dst.n, &ranks[0], &heads[:len(ranks)][0], len(ranks)/8, &sizes[0])
	} else {
		dst.n = putRanksAVX2(dst.reserve(64*len(ranks)), dst.n, &ranks[0], &heads[:len(ranks)][0], len(ranks), &sizes[0])
	}
	return true
}

func (t Tier) treeRanksFast(ranks []uint64, heads, src []byte, tables *treeTables) (done int) {
	isa := t.isa(treeRanksKernel)
	halves, whole := &tables.joins[4][0].offset, &tables.joins[5][0].offset
	// A last step is taken whole if there is room.
	switch n := min(len(ranks)+7, cap(ranks), len(heads), len(src)/8) &^ 7; {
	case n == 0 || isa == noAssembly:
		return 0
	case isa == isaAVX512:
		treeRanksAVX512(&ranks[0], &heads[0], &src[0], n/8, bytesOf(tables), halves, whole)
		return min(n, len(ranks))
	default:
		treeRanksAVX2(&ranks[0], &heads[0], &src[0], n/4, bytesOf(quarterRanks()), halves, whole)
		return min(n, len(ranks))
	}
}

func (t Tier) poolsFast(dst *Buffer, p *Pools, ranks []uint64, heads []byte) (done bool) {
	isa := t.isa(poolsKernel)
	n := len(ranks)
	if isa == noAssembly || n == 0 || p.keep != 32 {
		return false
	}
	poolsAVX2(&ranks[0], &p.runs[0], &p.rooms[0], &heads[0], n, bytesOf(&p.byHeads))
	if isa == isaAVX512 && n%8 == 0 {
		dst.n = putRunsAVX512(dst.room(64*n), dst.n, &p.runs[0], &p.rooms[0], n/8)
		return true
	}
	// Empty runs fill the last step.
	for ; n%4 != 0; n++ {
		p.rooms[n] = 64
	}
	dst.n = putRunsAVX2(dst.reserve(64*n), dst.n, &p.runs[0], &p.rooms[0], n/4)
	return true
}

func (t Tier) drawFast(d *Draws, dst []uint64, src []byte, pos, end int) (drawn, next int) {
	isa := t.isa(drawsKernel)
	// A window is loaded as nine bytes.
	end = min(end-64, 8*(len(src)-9))
	allByTable := d.Factors[len(d.Factors)-1].labels != nil
	if isa == noAssembly || !allByTable || pos > end {
		return 0, pos
	}
	return drawsAVX2(&dst[0], len(dst), &src[0], pos, end, bytesOf(&d.Factors[0]), len(d.Factors), &d.Digit, &d.Value)
}

func (t Tier) flipBytesFast(dst *Buffer, src []byte, zeros uint64) (done int) {
	isa := t.isa(flipBytesKernel)
	// Lines of text are not worth the start.
	if isa == noAssembly || len(src) < 256 || (uncheck(src).littleEndian(120)^zeros)&^lowBits != 0 {
		return 0
	}
	before := dst.n
	dst.n = flipBytesAVX2(dst.reserve(len(src)), dst.n, &src[0], len(src)/64, zeros)
	return dst.n - before
}

// linesFast also returns the end of the last step that held a line end.
func (t Tier) linesFast(dst *Buffer, src []byte, digitBits int) (lines, reach, done int) {
	isa := t.isa(linesKernel)
	steps := len(src) / 32
	if isa == noAssembly || steps == 0 {
		return 0, 0, 0
	}
	var left, stopped int
	out := dst.reserve(digitBits * len(src))
	if digitBits == 1 {
		dst.n = flipLinesAVX2(out, dst.n, &src[0], steps, &lines, &left, &stopped)
	} else {
		dst.n = hexLinesAVX2(out, dst.n, &src[0], steps, &lines, &left, &stopped)
	}
	return lines, 32 * (steps - left + 1), 32 * (steps - stopped)
}

func (t Tier) surveysFast(dst []Survey, src []byte, low, high uint64) bool {
	isa := t.isa(surveysKernel)
	switch {
	case isa == noAssembly || len(dst) == 0:
		return false
	case isa == isaAVX512:
		windowsAVX512(&dst[0].Heads, &src[0], len(dst), low, high)
	default:
		windowsAVX2(&dst[0].Heads, &src[0], len(dst), low, high)
	}
	return true
}

// room readies the buffer for an assembly writer that adds up to n bits.
func (b *Buffer) room(n int) *byte {
	b.Grow(n)
	return &b.data[0]
}

// reserve is room for the writer that works in whole words, and needs the rest of the open one clear.
func (b *Buffer) reserve(n int) *byte {
	b.close(b.open(n))
	return &b.data[0]
}

// bytesOf passes a plan to assembly, whose generator cannot name its type.
func bytesOf[T any](plan *T) *byte { return (*byte)(unsafe.Pointer(plan)) }
