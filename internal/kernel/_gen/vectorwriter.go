package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// vectorWriter appends eight runs of 0 to 64 bits at once. A run's first byte
// starts with up to seven bits that came before it. If the run before is that
// long, one funnel shift puts them in place, a prefix sum of the lengths says by
// how much, and VPCOMPRESSB keeps the whole bytes of each run.
//
// Runs wait in a batch of slots on the stack. A batch that has a shorter run gets
// one more pass, which fills each run's word with the bits that came before it.
type vectorWriter struct {
	ptr, slots scalar
	slot       *Mem   // that of the pass being written
	part       int    // where this writer's fields start in a slot
	pos        vector // the same in every lane; only its low three bits count
	last       vector // the runs that were appended last
	shortest   vector // the least lengths in the batch
}

// A slot holds a step's runs, at the low end of words whose other bits mean
// nothing, and their lengths.
const (
	slotRuns    = 0
	slotLengths = 64
	slotBytes   = 128
)

// longRun is the least length of a run that holds all that the next one needs.
const longRun = 7

func newVectorWriter() vectorWriter {
	ptr, used, open := byteStart()
	return startVectorWriter(ptr, newSlots(slotBytes), avx512.splat(used), avx512.splat(open))
}

// newVectorWriters returns writers that share their slots, and start at the named arguments.
func newVectorWriters(starts ...string) (writers []vectorWriter) {
	slots, slot := newSlots(slotBytes*len(starts)), new(Mem)
	for i, start := range starts {
		w := startVectorWriter(arg(start), slots, avx512.zero(), avx512.zero())
		w.slot, w.part = slot, i*slotBytes
		writers = append(writers, w)
	}
	return writers
}

func startVectorWriter(ptr, slots scalar, used, open vector) vectorWriter {
	v := avx512
	return vectorWriter{ptr, slots, new(Mem), 0, used, open, v.copyOf(v.load(v.words(longRun)))}
}

func (w vectorWriter) at(field int) Mem { return w.slot.Offset(w.part + field) }

func (w vectorWriter) loop(name string, step func()) { loopWriting([]vectorWriter{w}, name, step) }

func (w vectorWriter) loopOver(name string, values func() vector, size Mem) {
	w.loop(name, func() { w.putUniform(values(), avx512.splat(size)) })
}

// loopWriting is loop for a step that gives runs to several writers, which share their slots.
func loopWriting(writers []vectorWriter, name string, step func()) {
	v := avx512
	inSlot := func(work func()) func(Mem) {
		return func(slot Mem) {
			*writers[0].slot = slot
			work()
		}
	}
	drain := func() {
		for _, w := range writers {
			w.drain()
		}
	}
	passes{writers[0].slots, slotBytes * len(writers), inSlot(step), inSlot(drain), func(pass func(func(Mem))) {
		for i, w := range writers {
			short, allLong := K(), label(name+"Long", i)
			VPCMPUQ(U8(1), v.words(longRun), w.shortest, short) // less
			KORTESTB(short, short)
			JZ(LabelRef(allLong))
			before := v.lastLane(w.last)
			pass(inSlot(func() { w.fillIn(before) }))
			v.move(v.words(longRun), w.shortest)
			Label(allLong)
		}
	}}.emit(name)
}

func (v isa) lastLane(x vector) vector { return v.op(VPERMQ, x, v.load(v.words(7))) }

// setLengths completes a slot.
func (w vectorWriter) setLengths(lengths vector) {
	avx512.move(lengths, w.at(slotLengths))
	VPMINUQ(lengths, w.shortest, w.shortest)
}

func (w vectorWriter) loopOverLow(name string, step func() (words, rooms vector)) {
	v := avx512
	w.loop(name, func() {
		words, rooms := step()
		v.move(words, w.at(slotRuns))
		w.setLengths(v.op(VPSUBQ, rooms, v.load(v.words(64))))
	})
}

func (w vectorWriter) putUniform(values, sizes vector) {
	v := avx512
	v.move(values, w.at(slotRuns))
	w.setLengths(v.xor(v.words(63), v.op(VPLZCNTQ, v.xor(values, sizes))))
}

// fillIn joins each run of a slot to the one, two and four before it, and then to
// before, which holds the bits up to the slot in every lane.
func (w vectorWriter) fillIn(before vector) {
	v := avx512
	lengths := v.load(w.at(slotLengths))
	runs := v.op(VPANDNQ, w.at(slotRuns), v.op(VPSLLVQ, lengths, v.load(v.words(1<<64-1))))
	for _, distance := range []uint8{1, 2, 4} {
		earlier := func(x vector) vector { return v.op(VALIGNQ, U8(8-distance), v.words(0), x) }
		runs, lengths = v.or(runs, v.op(VPSLLVQ, lengths, earlier(runs))), v.op(VPADDQ, lengths, earlier(lengths))
	}
	runs = v.or(runs, v.op(VPSLLVQ, lengths, before))
	v.move(runs, w.at(slotRuns))
	VPERMQ(runs, v.words(7), before)
}

func (w vectorWriter) drain() {
	v := avx512
	runs, lengths := v.load(w.at(slotRuns)), v.load(w.at(slotLengths))
	Comment("Each word gathers the lengths, a byte each, and adds up those before its own.")
	all := v.op(VPERMB, lengths, v.load(v.table(func(i int) int { return i % 8 * 8 })))
	earlier := v.and(v.table(func(i int) int { return (i%8 - i/8) >> 7 }), all)
	used := v.and(v.words(7), v.op(VPADDQ, w.pos, v.sumBytes(earlier, v.words(0))))
	VPADDQ(v.sumBytes(all, v.words(0)), w.pos, w.pos)

	words := v.op(VPRORVQ, lengths, runs)
	VPSHRDVQ(used, v.op(VALIGNQ, U8(7), w.last, runs), words)
	v.move(runs, w.last)

	whole := K()
	VPTESTNMB(v.words(0x8080808080808080), v.op(VPSLLVQ, v.op(VPADDQ, used, lengths), v.load(v.words(1<<64-1))), whole)
	keepBytes(w.ptr, v.op(VPSHUFB, v.byteSwap(), words), whole)
}

// close stores the open byte.
func (w vectorWriter) close() scalar {
	used := w.flush()
	return writerPos(w.ptr, used)
}

// flush is close for a writer that has no argument dst. It returns the bits of the open byte in use.
func (w vectorWriter) flush() (used scalar) {
	used, open := GP64(), GP64()
	VMOVQ(w.pos.AsX(), used)
	VMOVQ(avx512.lastLane(w.last).AsX(), open)
	ANDQ(U8(7), used)
	SHLQ(U8(8), open)
	SHRXQ(used, open, open)
	MOVB(open.As8(), Mem{Base: w.ptr})
	return used
}

// keepBytes stores the bytes of x that kept marks, and advances dst.
func keepBytes(dst scalar, x vector, kept Op) {
	count := GP64()
	VPCOMPRESSB(x, kept, x)
	avx512.move(x, Mem{Base: dst})
	KMOVQ(kept, count)
	POPCNTQ(count, count)
	ADDQ(count, dst)
}
