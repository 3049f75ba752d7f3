//go:build amd64 && gc && !purego

package kernel

import (
	"math/bits"
	"unsafe"
)

// Each function here gives the assembly as many whole steps as fit its slices,
// and reports how much that was: none on the portable tier or a short input.

func (t Tier) onesFast(a, b []byte) (count, done int) {
	switch steps := min(len(a), len(b)) / 128; {
	case steps == 0 || t == Portable:
		return 0, 0
	case t == AVX512:
		return onesAVX512(&a[0], &b[0], steps), steps * 128
	default:
		return onesAVX2(&a[0], &b[0], steps), steps * 128
	}
}

func (t Tier) shiftFast(dst, src []byte, shift int) (done int) {
	steps, keep := min(len(dst), len(src)-1)/64, uint64(byte(0xff<<shift))*0x0101010101010101
	switch {
	case steps == 0 || t == Portable:
		return 0
	case t == AVX512:
		shiftAVX512(&dst[0], &src[0], steps, uint64(shift), keep)
	default:
		shiftAVX2(&dst[0], &src[0], steps, uint64(shift), keep)
	}
	return steps * 64
}

func (t Tier) unzipFast(first, differ, src []byte) (done int) {
	steps := min(len(src)/128, len(first)/64, len(differ)/64)
	switch {
	case steps == 0 || t == Portable:
		return 0
	case t == AVX512:
		unzipAVX512(&first[0], &differ[0], &src[0], steps)
	default:
		unzipAVX2(&first[0], &differ[0], &src[0], steps)
	}
	return steps * 128
}

func (t Tier) vonNeumannFast(dst *Buffer, tally *Tally, src []byte, invert uint64) (done int) {
	if t == Portable || len(src) < 64 {
		return 0
	}
	out := dst.room(4 * len(src))
	if t == AVX512 && len(src) >= 2*minVectorRuns {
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

// divideFast takes all of its input or, on the portable tier, none of it.
func (t Tier) divideFast(zeros, ones, data, mask *byte, n int) (count int, done bool) {
	switch {
	case t == Portable:
		return 0, false
	case t == AVX512 && n >= 8*minVectorRuns:
		return divideAVX512(zeros, ones, data, mask, (n+511)/512, -n&511), true
	default:
		steps := int(uint(n+55) / 56)
		return divideAVX2(zeros, ones, data, mask, steps, 56*steps-n), true
	}
}

func (t Tier) selectFast(dst *Buffer, data, mask []byte, invert uint64) (done int) {
	if t == Portable || len(data) < 32 {
		return 0
	}
	if t == AVX512 && len(data) >= 2*minVectorRuns {
		dst.n = selectAVX512(dst.room(8*len(data)), dst.n, &data[0], &mask[0], len(data)/64, invert)
		done = len(data) &^ 63
	}
	if len(data)-done >= 32 {
		dst.n = selectAVX2(dst.reserve(8*(len(data)-done)), dst.n, &data[done], &mask[done], (len(data)-done)/32, invert)
	}
	return len(data) &^ 31
}

// stepsWithin returns how many steps fit in size bytes, if each reads reach bytes.
func stepsWithin(size, stride, reach int) int { return max(0, size-reach+stride) / stride }

// smallBlocksFast labels count blocks, or as many whole steps as stay within src.
// It returns their heads if it could count them, or else -1.
func (t Tier) smallBlocksFast(dst, src []byte, count, p int, plan *smallPlan) (written, done, heads int) {
	logStep, reach := 6, 64
	if t == AVX2 {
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
	case t == AVX2:
		return smallBlocksAVX2(&dst[0], &src[0], steps, extra, p, &plan.labels[0]), count, -1
	}
	if written, heads = smallBlocksAVX512(&dst[0], &src[0], steps, extra, p, &plan.labels[0]); extra > 0 {
		heads = -1
	}
	return written, count, heads
}

func (t Tier) pairBlocksFast(dst, src []byte, octets, p int, plan *pairPlan) (written, done int) {
	dst = dst[:8*octets+DigitSlack]
	if steps := min(octets/8, stepsWithin(len(src), 8*p, 7*p+16)); t == AVX512 && steps > 0 {
		return pairBlocksAVX512(&dst[0], &src[0], steps, p, bytesOf(plan)), 8 * steps
	}
	if steps := min(octets/4, stepsWithin(len(src), 4*p, 3*p+16)); t == AVX2 && steps > 0 {
		return pairBlocksAVX2(&dst[0], &src[0], steps, p, bytesOf(plan)), 4 * steps
	}
	return 0, 0
}

func (t Tier) quadBlocksFast(dst, src []byte, octets, p int, plan *quadPlan) (written, done int) {
	dst = dst[:8*octets+DigitSlack]
	if steps := min(octets/8, stepsWithin(len(src), 8*p, 7*p+p/2+16)); t == AVX512 && steps > 0 {
		return quadBlocksAVX512(&dst[0], &src[0], steps, p, bytesOf(plan)), 8 * steps
	}
	if steps := min(octets/4, stepsWithin(len(src), 4*p, 3*p+p/2+16)); t == AVX2 && steps > 0 {
		return quadBlocksAVX2(&dst[0], &src[0], steps, p, bytesOf(plan)), 4 * steps
	}
	return 0, 0
}

func (t Tier) blockLanesFast(dst, src []byte, octets int, plan *lanePlan, masks []uint64) (written, done int) {
	p := int(plan.p)
	dst = dst[:8*octets*DigitBytes(p)+DigitSlack]
	switch steps := min(octets, stepsWithin(len(src), p, int(plan.starts[7]+8*plan.words))); {
	case steps == 0 || t == Portable:
		return 0, 0
	case t == AVX512:
		return blockLanesAVX512(&dst[0], &src[0], steps, bytesOf(plan), &masks[0]), steps
	default:
		return blockLanesAVX2(&dst[0], &src[0], steps, bytesOf(plan), &masks[0]), steps
	}
}

func (r *Repacker) repackFast(dst *Buffer, digits []byte, groups int) (done int) {
	t, plan := r.tier, &r.plan
	if t == Portable || groups < 8 {
		return 0
	}
	digits = digits[:groups*int(plan.group)]
	switch most := groups * bits.Len64(plan.size); {
	case t == AVX2:
		dst.n = repackAVX2(dst.reserve(most), dst.n, &digits[0], groups/4, bytesOf(plan))
		return groups &^ 3
	case r.pairs != nil:
		dst.n = repackPairsAVX512(dst.room(most), dst.n, &digits[0], groups/8, int(plan.group), bytesOf(r.pairs), plan.size)
	default:
		dst.n = repackAVX512(dst.room(most), dst.n, &digits[0], groups/8, bytesOf(plan))
	}
	return groups &^ 7
}

func (t Tier) ranksFast(ranks []uint64, heads, src []byte) (done int) {
	switch n := min(len(ranks), len(heads), len(src)/8); {
	case n < 8 || t == Portable:
		return 0
	case t == AVX512:
		ranksAVX512(&ranks[0], &heads[0], &src[0], n/8, &rankTable.low[0], &rankTable.high[0], firstRows)
		return n &^ 7
	default:
		ranksAVX2(&ranks[0], &heads[0], &src[0], n/4, &rankTable.low[0], &rankTable.high[0], firstRows)
		return n &^ 3
	}
}

func (t Tier) putRanksFast(dst *Buffer, ranks []uint64, heads []byte, sizes *Sizes) bool {
	if t == Portable || len(ranks) == 0 {
		return false
	}
	if t == AVX512 && len(ranks)%8 == 0 && sizes[64] == 1 {
		dst.n = putRanksAVX512(dst.room(64*len(ranks)), dst.n, &ranks[0], &heads[:len(ranks)][0], len(ranks)/8, &sizes[0])
	} else {
		dst.n = putRanksAVX2(dst.reserve(64*len(ranks)), dst.n, &ranks[0], &heads[:len(ranks)][0], len(ranks), &sizes[0])
	}
	return true
}

func (t Tier) treeRanksFast(ranks []uint64, heads, src []byte, tables *treeTables) (done int) {
	halves, whole := &tables.joins[4][0].offset, &tables.joins[5][0].offset
	// A last step is taken whole if there is room.
	switch n := min(len(ranks)+7, cap(ranks), len(heads), len(src)/8) &^ 7; {
	case n == 0 || t == Portable:
		return 0
	case t == AVX512:
		treeRanksAVX512(&ranks[0], &heads[0], &src[0], n/8, bytesOf(tables), halves, whole)
		return min(n, len(ranks))
	default:
		treeRanksAVX2(&ranks[0], &heads[0], &src[0], n/4, bytesOf(quarterRanks()), halves, whole)
		return min(n, len(ranks))
	}
}

func (t Tier) poolsFast(dst *Buffer, p *Pools, ranks []uint64, heads []byte) (done bool) {
	n := len(ranks)
	if t == Portable || n == 0 || p.keep != 32 {
		return false
	}
	poolsAVX2(&ranks[0], &p.runs[0], &p.rooms[0], &heads[0], n, bytesOf(&p.byHeads))
	if t == AVX512 && n%8 == 0 {
		dst.n = putRunsAVX512(dst.room(64*n), dst.n, &p.runs[0], &p.rooms[0], n/8)
	} else {
		dst.n = putRunsAVX2(dst.reserve(64*n), dst.n, &p.runs[0], &p.rooms[0], n)
	}
	return true
}

func (t Tier) planeFast(dst, samples []byte, n, bit int) (done bool) {
	switch t {
	case AVX512:
		planeAVX512(&dst[0], &samples[0], (n+63)/64, uint64(7-bit))
	case AVX2:
		planeAVX2(&dst[0], &samples[0], (n+63)/64, uint64(7-bit))
	}
	return t != Portable
}

func (t Tier) partitionFast(zeros, ones, samples, plane []byte, n, bit int) (done bool) {
	switch t {
	case AVX512:
		partitionAVX512(&zeros[0], &ones[0], &samples[0], (n+63)/64, lowBits<<bit)
	case AVX2:
		partitionAVX2(&zeros[0], &ones[0], &samples[0], &plane[0], (n+31)/32)
	}
	return t != Portable
}

func (t Tier) columnsFast(dst [][]byte, src []byte, pos, stride, rows int) (done int) {
	if t == Portable {
		return 0
	}
	if stride > 8 || pos+len(dst) > stride {
		return t.squaresFast(dst, src[pos>>3:], pos&7, stride, rows)
	}
	steps := min((rows+63)/64, stepsWithin(len(src), 8*stride, 7*stride+8))
	if steps == 0 {
		return 0
	}
	var starts [8]*byte
	for c, column := range dst {
		starts[c] = &column[:8*steps][0]
	}
	spread := uint64(byte(0xff<<(8-stride))) * 0x0101010101010101
	columnsAVX2(&starts[0], len(dst), &src[0], steps, stride, pos, spread)
	return 64 * steps
}

func (t Tier) squaresFast(dst [][]byte, src []byte, skip, stride, rows int) (done int) {
	if rows < 256 {
		return 0
	}
	// A row is read as eight bytes, which hold at least this many of its bits.
	columns := 64 - skip
	if stride%8 != 0 {
		columns = 57
	}
	if len(dst) > columns {
		pos := skip + columns
		return min(t.squaresFast(dst[:columns], src, skip, stride, rows), t.squaresFast(dst[columns:], src[pos>>3:], pos&7, stride, rows))
	}
	var starts [64]*byte
	readable := min(rows, stepsWithin(8*len(src)-skip, stride, 64))
	for ; t > Portable; t-- {
		step := 256 << (t - AVX2)
		steps := (readable - done) / step
		if steps == 0 {
			continue
		}
		for c, column := range dst {
			starts[c] = &column[done/8:][:steps*step/8][0]
		}
		if t == AVX512 {
			squaresAVX512(&starts[0], len(dst), &src[done/8*stride], steps, stride, skip)
		} else {
			squaresAVX2(&starts[0], len(dst), &src[done/8*stride], steps, stride, skip)
		}
		done += steps * step
	}
	return done
}

func (t Tier) drawFast(d *Draws, dst []uint64, src []byte, pos, end int) (drawn, next int) {
	// A window is loaded as nine bytes.
	if end = min(end-64, 8*(len(src)-9)); t == Portable || d.Factors[len(d.Factors)-1].labels == nil || pos > end {
		return 0, pos
	}
	return drawsAVX2(&dst[0], len(dst), &src[0], pos, end, bytesOf(&d.Factors[0]), len(d.Factors), &d.Digit, &d.Value)
}

func (t Tier) flipBytesFast(dst *Buffer, src []byte, zeros uint64) (done int) {
	// Lines of text are not worth the start.
	if t == Portable || len(src) < 256 || (uncheck(src).littleEndian(120)^zeros)&^lowBits != 0 {
		return 0
	}
	before := dst.n
	dst.n = flipBytesAVX2(dst.reserve(len(src)), dst.n, &src[0], len(src)/64, zeros)
	return dst.n - before
}

// linesFast also returns the end of the last step that held a line end.
func (t Tier) linesFast(dst *Buffer, src []byte, digitBits int) (lines, reach, done int) {
	steps, left, stopped := len(src)/32, 0, 0
	if t == Portable || steps == 0 {
		return 0, 0, 0
	}
	if out := dst.reserve(digitBits * len(src)); digitBits == 1 {
		dst.n = flipLinesAVX2(out, dst.n, &src[0], steps, &lines, &left, &stopped)
	} else {
		dst.n = hexLinesAVX2(out, dst.n, &src[0], steps, &lines, &left, &stopped)
	}
	return lines, 32 * (steps - left + 1), 32 * (steps - stopped)
}

func (t Tier) surveysFast(dst []Survey, src []byte, low, high uint64) bool {
	switch {
	case t == Portable || len(dst) == 0:
		return false
	case t == AVX512:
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
