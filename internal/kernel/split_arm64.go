//go:build gc && !purego

package kernel

import (
	"math/bits"
	"unsafe"
)

// The kernels that split samples take all of their input or none of it, and report
// which. The one that transposes reports how many rows.

func (t Tier) divideFast(zeros, ones, data, mask *byte, n int) (count int, done bool) {
	if !t.runsNEON(divideKernel) {
		return 0, false
	}
	const stepBits = 128
	steps := (n + stepBits - 1) / stepBits
	count = divideNEON(zeros, ones, data, mask, steps, &dividedRuns)
	marks := unsafe.Slice(mask, steps*stepBits/8)
	return count - bits.OnesCount64(Peek(marks, n)) - bits.OnesCount64(Peek(marks, n+64)), true
}

func (t Tier) planeFast(dst, samples []byte, n, bit int) (done bool) {
	if !t.runsNEON(planeKernel) {
		return false
	}
	planeNEON(&dst[0], &samples[0], (n+127)/128, 1<<bit)
	return true
}

func (t Tier) partitionFast(zeros, ones, samples, plane []byte, n, _ int) (done bool) {
	if !t.runsNEON(partitionKernel) {
		return false
	}
	partitionNEON(&zeros[0], &ones[0], &samples[0], &plane[0], (n+31)/32, &dealTable)
	return true
}

func (t Tier) columnsFast(dst [][]byte, src []byte, pos, stride, rows int) (done int) {
	skip := pos & 7
	fitsAVector := skip+16*stride <= 128 && len(dst) <= stride
	if !fitsAVector || rows < cutRows || !t.runsNEON(columnsKernel) {
		return 0
	}
	src = src[pos>>3:]
	steps := min(rows/cutRows, cutSteps(src, stride))
	if steps == 0 {
		return 0
	}
	var cuts byteCuts
	for row := range 16 {
		cuts.set(row, skip+row*stride)
	}
	var starts [8]*byte
	for c, column := range dst {
		starts[c] = &column[:steps*cutRows/8][0]
	}
	columnsNEON(&starts, len(dst), &src[0], steps, stride, &cuts)
	return steps * cutRows
}
