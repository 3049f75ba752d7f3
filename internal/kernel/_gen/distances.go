package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genDistances counts the bits in which two strings differ, at 128 offsets in
// one pass. A word of the probe is broadcast against a run of the text's words,
// so each lane sums one offset, and no load is spent on a single count.
func genDistances(v isa) {
	v.kernel("distances", "func(dst *[8][16]uint64, probe, text *byte, steps int)",
		"sets dst[b][w] to the distance of probe[b:] from text[8*w:], a word a step.")
	dst, zero := arg("dst"), v.zero()
	rows := 8 // of dst, whose sums fit in the registers
	if v == avx2 {
		rows = 1
	}
	for first := 0; first < 8; first += rows {
		perRow := 128 / v.bytes
		sums := make([]vector, rows*perRow)
		for i := range sums {
			sums[i] = v.copyOf(zero)
		}
		probe := arg("probe")
		text := arg("text")
		steps := arg("steps")
		repeat(label("step", first), steps, func() {
			runs := make([]vector, perRow)
			for i := range runs {
				runs[i] = v.load(Mem{Base: text, Disp: i * v.bytes})
			}
			for row := range rows {
				word := v.splat(Mem{Base: probe, Disp: first + row})
				for i, run := range runs {
					sum := sums[row*perRow+i]
					VPADDQ(v.wordOnes(v.xor(word, run), zero), sum, sum)
				}
			}
			ADDQ(U8(8), probe)
			ADDQ(U8(8), text)
		})
		for i, sum := range sums {
			v.move(sum, Mem{Base: dst, Disp: 128*first + i*v.bytes})
		}
	}
	finish(nil)
}
