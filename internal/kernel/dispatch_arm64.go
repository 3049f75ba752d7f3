//go:build gc && !purego

package kernel

import "math/bits"

// Each function here does what the one of its name does for amd64.

func (t Tier) runsNEON(kernel capability) bool { return t.isa(kernel) == isaNEON }

func (t Tier) onesFast(a, b []byte) (count, done int) {
	steps := min(len(a), len(b)) / 128
	if steps == 0 || !t.runsNEON(onesKernel) {
		return 0, 0
	}
	return onesNEON(&a[0], &b[0], steps), steps * 128
}

func (t Tier) shiftFast(dst, src []byte, shift int) (done int) {
	steps := min(len(dst), len(src)-1) / 64
	if steps == 0 || !t.runsNEON(shiftKernel) {
		return 0
	}
	shiftNEON(&dst[0], &src[0], steps, shift)
	return steps * 64
}

func (t Tier) vonNeumannFast(dst *Buffer, _ *Tally, src []byte, invert uint64) (done int) {
	steps := len(src) / 32
	if steps == 0 || !t.runsNEON(vonNeumannKernel) {
		return 0
	}
	c := dst.open(4 * len(src))
	vonNeumannNEON(&c, &src[0], steps, &unequalRuns[invert&1])
	dst.close(c)
	return steps * 32
}

// cutRows is the number of blocks or rows in a step of the kernels that cut bytes.
const cutRows = 128

// cutSteps returns how many such steps stay within src.
func cutSteps(src []byte, rowBits int) int {
	const loadBytes = 16
	stride := cutRows * rowBits / 8
	return stepsWithin(len(src), stride, stride-2*rowBits+loadBytes)
}

// smallBlocksFast labels all blocks. It gives the kernel the last ones in a copy, before zeros that it drops.
func (t Tier) smallBlocksFast(dst, src []byte, count, p int, plan *smallPlan) (written, done, heads int) {
	if !t.runsNEON(smallBlocksKernel) {
		return 0, 0, -1
	}
	dst = dst[:count+DigitSlack]
	label := func(blocks []byte, steps int) {
		written += smallBlocksNEON(&dst[written], &blocks[0], steps, p, &plan.labels, &blockCuts[p], &keptShuffles)
	}
	if steps := min(count/cutRows, cutSteps(src, p)); steps > 0 {
		label(src, steps)
		done = steps * cutRows
	}
	for ; done < count; done += cutRows {
		var padded [StepBytes]byte
		t.Copy(padded[:], 0, src, done*p, min(count-done, cutRows)*p)
		label(padded[:], 1)
	}
	return written, count, -1
}

func (r *Repacker) repackFast(dst *Buffer, digits []byte, groups int, _ []byte) (done int) {
	if r.folds == nil {
		return 0
	}
	c := dst.open(groups * bits.Len64(r.plan.size))
	repackNEON(&c, &digits[:groups*int(r.plan.group)][0], groups, r.folds)
	dst.close(c)
	return groups
}
