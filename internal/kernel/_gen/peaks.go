package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// genPeaks finds the greatest key among the 512 byte offsets of each block. A
// key has its offset in its low bits, so a plain maximum also says where it is.
// Two loads and two shifts give the keys of all four offsets within a 32-bit lane.
func genPeaks(v isa) {
	v.kernel("peaks", "func(dst *uint32, src *byte, steps int, marks *[128]uint32)",
		"sets dst[i] to the greatest key of the ith 512 bytes, and reads 2 more; marks has the rest of each lane's key.")
	dst := arg("dst")
	src := arg("src")
	steps := arg("steps")
	marks := arg("marks")
	content := v.load(v.words(0xfffffe00fffffe00))
	repeat("step", steps, func() {
		var best [4]vector
		for at := 0; at < 512; at += v.bytes {
			mark := v.load(Mem{Base: marks, Disp: at})
			near, far := v.load(Mem{Base: src, Disp: at}), v.load(Mem{Base: src, Disp: at + 2})
			for i, key := range []vector{v.op(VPSLLD, U8(8), near), near, v.op(VPSLLD, U8(8), far), far} {
				if v == avx512 {
					VPTERNLOGD(U8(0x6a), mark, content, key) // key & content ^ mark
				} else {
					key = v.xor(mark, v.and(content, key))
				}
				if at > 0 {
					key = v.op(VPMAXUD, best[i], key)
				}
				best[i] = key
			}
		}
		for i := 1; i < len(best); i++ {
			best[0] = v.op(VPMAXUD, best[0], v.or(v.words(uint64(i)*0x100000001), best[i]))
		}
		VMOVD(v.fold(VPMAXUD, best[0]), Mem{Base: dst})
		ADDQ(U32(512), src)
		ADDQ(U8(4), dst)
	})
	finish(nil)
}

// fold combines the 32-bit lanes of x, which it uses up, into the first.
func (v isa) fold(combine func(...Op), x vector) Op {
	other := v.vec()
	if v == avx512 {
		VEXTRACTI64X4(U8(1), x, other.AsY())
		combine(other.AsY(), x.AsY(), x.AsY())
		VEXTRACTI32X4(U8(1), x.AsY(), other.AsX())
	} else {
		VEXTRACTI128(U8(1), x, other.AsX())
	}
	combine(other.AsX(), x.AsX(), x.AsX())
	for _, order := range []U8{0x4e, 0xb1} {
		VPSHUFD(order, x.AsX(), other.AsX())
		combine(other.AsX(), x.AsX(), x.AsX())
	}
	return x.AsX()
}
