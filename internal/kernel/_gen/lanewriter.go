package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A laneWriter is a tier's way to append a vector of runs a step.
type laneWriter interface {
	// loopOver uses up the argument steps. It appends the fair bits of values that are uniform below size.
	loopOver(label string, values func() vector, size Mem)
	// loopOverLow is loopOver for the low 64-room bits of words.
	loopOverLow(label string, step func() (words, rooms vector))
	close() scalar
}

func (v isa) writer() laneWriter {
	if v == avx512 {
		return newVectorWriter()
	}
	return spillWriter{newScalarWriter(), newSlots(spillBytes)}
}

// spillWriter passes vectors to a scalarWriter through the stack.
type spillWriter struct {
	scalarWriter
	slots scalar
}

const spillBytes = 64 // two vectors

func (w spillWriter) loopOver(label string, values func() vector, size Mem) {
	passes{slots: w.slots, slotBytes: spillBytes, fill: func(slot Mem) { avx2.move(values(), slot) }, drain: func(slot Mem) {
		for at := 0; at < avx2.bytes; at += 8 {
			w.putUniform(copyOf(slot.Offset(at)), size)
		}
	}}.emit(label)
}

func (w spillWriter) loopOverLow(label string, step func() (words, rooms vector)) {
	v := avx2
	passes{slots: w.slots, slotBytes: spillBytes, fill: spill(func() (runs, lengths vector) {
		words, rooms := step()
		return v.op(VPSLLVQ, rooms, words), v.op(VPSUBQ, rooms, v.load(v.words(64)))
	}), drain: func(slot Mem) {
		for at := 0; at < v.bytes; at += 8 {
			w.put(copyOf(slot.Offset(at)), slot.Offset(v.bytes+at))
		}
	}}.emit(label)
}
