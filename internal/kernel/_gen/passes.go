package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// batchSlots is how many steps wait between two passes.
const batchSlots = 16

// passes is a loop over the argument steps, whose work is cut in two: fill leaves
// a step's results in a slot on the stack, and drain takes them up a batch later.
// As one chain, a step is too long for the processor to overlap with the next.
// Here each slot is drained just before it is filled again, and the two are
// independent, so vector work in one runs beside scalar work in the other.
//
// fill and drain are emitted more than once.
type passes struct {
	slots       scalar
	slotBytes   int
	fill, drain func(slot Mem)
	// between, if set, runs before a batch is drained, and may emit passes over it.
	between func(pass func(func(slot Mem)))
}

// inPasses emits the passes of a kernel that has only one such loop.
func inPasses(slotBytes int, fill, drain func(slot Mem)) {
	passes{slots: newSlots(slotBytes), slotBytes: slotBytes, fill: fill, drain: drain}.emit("step")
}

func newSlots(slotBytes int) scalar { return alignedLocal(batchSlots * slotBytes) }

func (p passes) emit(name string) {
	steps, loops := argMem("steps"), 0
	var slot scalar
	goOn := func(count scalar, step func(Mem)) {
		loops++
		repeat(label(name, loops), count, func() {
			step(Mem{Base: slot})
			ADDQ(U32(uint32(p.slotBytes)), slot)
		})
	}
	pass := func(step func(Mem)) {
		count := copyOf(U32(batchSlots))
		CMPQ(steps, count)
		CMOVQLT(steps, count)
		slot = copyOf(p.slots)
		goOn(count, step)
	}

	Label(name)
	pass(p.fill)
	Label(name + "Batch")
	if p.between != nil {
		p.between(pass)
	}
	CMPQ(steps, U8(batchSlots))
	JLE(LabelRef(name + "Last"))
	SUBQ(U8(batchSlots), steps)
	pass(func(slot Mem) {
		p.drain(slot)
		p.fill(slot)
	})
	Comment("A short batch leaves some slots of the one before to drain.")
	left := copyOf(U32(batchSlots))
	SUBQ(steps, left)
	JLE(LabelRef(name + "Batch"))
	goOn(left, p.drain)
	JMP(LabelRef(name + "Batch"))
	Label(name + "Last")
	pass(p.drain)
}

// spill is the fill of a slot of two AVX2 vectors.
func spill(step func() (first, second vector)) func(slot Mem) {
	return func(slot Mem) {
		first, second := step()
		avx2.move(first, slot)
		avx2.move(second, slot.Offset(32))
	}
}
