package main

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// arg loads a word-sized argument.
func arg(name string) scalar {
	r := GP64()
	Load(Param(name), r)
	return r
}

// argMem is the place of an argument on the stack, for when registers are short.
func argMem(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// field is the place of a field of the struct that base points to; the struct
// holds only words, and names lists them in order.
func field(base scalar, names []string, name string) Mem {
	for i, n := range names {
		if n == name {
			return Mem{Base: base, Disp: 8 * i}
		}
	}
	panic("no field " + name)
}

func copyOf(from Op) scalar {
	r := GP64()
	MOVQ(from, r)
	return r
}

// repeat emits a loop that runs body count times, at least once, and uses count up.
func repeat(label string, count Op, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

// label names one of several loops of a kernel.
func label(name string, number int) string { return name + strconv.Itoa(number) }

// finish returns from a vector kernel, with result unless it is nil.
func finish(result scalar) {
	if result != nil {
		Store(result, ReturnIndex(0))
	}
	VZEROUPPER()
	RET()
}

// batchSlots is how many steps a pass takes before the next pass follows.
const batchSlots = 32

// inPasses emits a loop that uses up the argument steps a batch at a time. A step
// is made of several passes, which share a slot of memory. Short passes let the
// processor overlap more steps, and no load waits on a store that is in flight.
func inPasses(label string, slots reg.Register, slotBytes int, passes ...func(slot Mem)) {
	Label(label)
	for i, pass := range passes {
		count := copyOf(U32(batchSlots))
		CMPQ(argMem("steps"), count)
		CMOVQLT(argMem("steps"), count)
		slot := copyOf(slots)
		repeat(label+string(rune('A'+i)), count, func() {
			pass(Mem{Base: slot})
			ADDQ(U32(uint32(slotBytes)), slot)
		})
	}
	SUBQ(U8(batchSlots), argMem("steps"))
	JGT(LabelRef(label))
}

// alignedLocal returns the address of size bytes of stack that start a cache line.
func alignedLocal(size int) scalar {
	r := GP64()
	LEAQ(AllocLocal(size+64).Offset(63), r)
	ANDQ(I8(-64), r)
	return r
}
