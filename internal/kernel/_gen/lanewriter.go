package main

import (
	. "github.com/mmcloughlin/avo/operand"
)

// A laneWriter is a tier's way to append a vector of runs a step.
type laneWriter interface {
	// loopOver uses up the argument steps. It appends the fair bits of values that are uniform below size.
	loopOver(label string, values func() vector, size Mem)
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

const spillBytes = 32

func (w spillWriter) loopOver(label string, values func() vector, size Mem) {
	passes{slots: w.slots, slotBytes: spillBytes, fill: func(slot Mem) { avx2.move(values(), slot) }, drain: func(slot Mem) {
		for at := 0; at < spillBytes; at += 8 {
			w.putUniform(copyOf(slot.Offset(at)), size)
		}
	}}.emit(label)
}
