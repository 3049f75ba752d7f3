package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A laneWriter is a tier's way to append a vector of runs a step.
type laneWriter interface {
	// loop uses up the argument steps. Each step must put one vector.
	loop(label string, step func())
	// putLow appends the low 64-room bits of each word.
	putLow(words, rooms vector)
	// loopOver is a loop that appends the fair bits of values that are uniform below size.
	loopOver(label string, values func() vector, size Mem)
	close() scalar
}

func (v isa) writer() laneWriter {
	if v == avx512 {
		return newVectorWriter()
	}
	return spillWriter{newScalarWriter(), Mem{Base: alignedLocal(32 * batchSlots)}}
}

// vectorWriter appends eight runs at once. A prefix sum of the lengths gives
// each run its rotation, and a prefix XOR folds the rotated runs together. It
// stores that running XOR wherever a word ends; the words themselves are the
// differences of neighbours, which close takes in one more pass.
//
// The sums and the XORs are two passes over a batch of slots on the stack: as one
// chain they are too long for the processor to overlap the steps.
type vectorWriter struct {
	first, ptr, slots scalar
	slot              *Mem   // that of the pass being written
	fold, pos, zero   vector // fold and pos are the same in every lane
}

// A slot holds a step's runs, at the low end of their words; the positions at
// which they end; and a byte that marks those that complete a word.
const (
	slotRuns  = 0
	slotEnds  = 64
	slotMarks = 128
	slotBytes = 192
)

func newVectorWriter() vectorWriter {
	ptr, word, used := writerStart()
	v := avx512
	return vectorWriter{copyOf(ptr), ptr, alignedLocal(batchSlots * slotBytes), new(Mem), v.splat(word), v.splat(used), v.zero()}
}

func (w vectorWriter) at(field int) Mem { return w.slot.Offset(field) }

func (w vectorWriter) loop(label string, step func()) { w.passes(label, step) }

func (w vectorWriter) loopOver(label string, values func() vector, size Mem) {
	v := avx512
	w.passes(label, func() { v.move(values(), w.at(slotRuns)) }, func() { w.putUniform(v.load(w.at(slotRuns)), v.splat(size)) })
}

// passes is loop for a step in several parts, which may use its slot in between.
func (w vectorWriter) passes(label string, parts ...func()) {
	var passes []func(Mem)
	for _, part := range append(parts, w.drain) {
		passes = append(passes, func(slot Mem) {
			*w.slot = slot
			part()
		})
	}
	inPasses(label, w.slots, slotBytes, passes...)
}

// scan returns the running totals of x on top of carry, and leaves the last in carry.
func (w vectorWriter) scan(combine func(...Op), x, carry vector) vector {
	v := avx512
	for _, distance := range []uint8{1, 2, 4} {
		x = v.op(combine, x, v.op(VALIGNQ, U8(8-distance), w.zero, x))
	}
	totals := v.op(combine, carry, x)
	combine(v.op(VPERMQ, x, v.load(v.words(7))), carry, carry)
	return totals
}

// place fills in all of a slot but its runs.
func (w vectorWriter) place(lengths vector) {
	v := avx512
	ends, endsWord := w.scan(VPADDQ, lengths, w.pos), K()
	VPTESTMQ(v.words(64), v.xor(v.op(VPSUBQ, lengths, ends), ends), endsWord)
	v.move(ends, w.at(slotEnds))
	KMOVB(endsWord, w.at(slotMarks))
}

func (w vectorWriter) drain() {
	v := avx512
	runs, ends, overhang := v.load(w.at(slotRuns)), v.load(w.at(slotEnds)), v.zero()
	VPSHRDVQ(ends, runs, overhang)
	folded := v.xor(overhang, w.scan(VPXORQ, v.op(VPRORVQ, ends, runs), w.fold))
	endsWord, count := K(), GP64()
	KMOVB(w.at(slotMarks), endsWord)
	VPCOMPRESSQ(folded, endsWord, folded)
	v.move(folded, Mem{Base: w.ptr})
	MOVBLZX(w.at(slotMarks), count.As32())
	POPCNTQ(count, count)
	LEAQ(Mem{Base: w.ptr, Index: count, Scale: 8}, w.ptr)
}

func (w vectorWriter) putLow(words, rooms vector) {
	v := avx512
	v.move(v.and(words, v.op(VPSRLVQ, rooms, v.load(v.words(1<<64-1)))), w.at(slotRuns))
	w.place(v.op(VPSUBQ, rooms, v.load(v.words(64))))
}

func (w vectorWriter) putUniform(values, sizes vector) {
	v := avx512
	same := v.op(VPLZCNTQ, v.xor(values, sizes))
	v.move(v.and(values, v.op(VPSRLVQ, same, v.load(v.words(1<<63-1)))), w.at(slotRuns))
	w.place(v.xor(v.words(63), same))
}

func (w vectorWriter) close() scalar {
	v := avx512
	VMOVQ(w.fold.AsX(), Mem{Base: w.ptr})
	previous := v.zero()
	Label("unfold")
	folded := v.load(Mem{Base: w.first})
	words := v.xor(folded, v.op(VALIGNQ, U8(7), previous, folded))
	v.move(v.op(VPSHUFB, v.byteSwap(), words), Mem{Base: w.first})
	v.move(folded, previous)
	ADDQ(U8(64), w.first)
	CMPQ(w.first, w.ptr)
	JLS(LabelRef("unfold"))
	used := GP64()
	VMOVQ(w.pos.AsX(), used)
	ANDQ(U8(63), used)
	return writerPos(w.ptr, used)
}

// spillWriter passes vectors to a scalarWriter through the stack.
type spillWriter struct {
	scalarWriter
	spill Mem
}

func (w spillWriter) loop(label string, step func()) { repeat(label, argMem("steps"), step) }

func (w spillWriter) putLow(words, rooms vector) {
	v := avx2
	v.move(v.op(VPSLLVQ, rooms, words), w.spill)
	v.move(v.op(VPSUBQ, rooms, v.load(v.words(64))), w.spill.Offset(32))
	for at := 0; at < 32; at += 8 {
		w.put(copyOf(w.spill.Offset(at)), w.spill.Offset(32+at))
	}
}

func (w spillWriter) loopOver(label string, values func() vector, size Mem) {
	inPasses(label, w.spill.Base, 32, func(slot Mem) { avx2.move(values(), slot) }, func(slot Mem) {
		for at := 0; at < 32; at += 8 {
			w.putUniform(copyOf(slot.Offset(at)), size)
		}
	})
}
