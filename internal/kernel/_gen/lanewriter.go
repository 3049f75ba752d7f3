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
