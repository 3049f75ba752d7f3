package main

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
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

// prefetchBytes is how far ahead a kernel asks for its input. Kernels take turns
// on a few KiB, and what one asks for arrives while the others run.
const prefetchBytes = 4096

// prefetch asks for the input of a later step of size bytes. It never faults.
func prefetch(src scalar, size int) {
	for at := 0; at < size; at += 64 {
		PREFETCHT0(Mem{Base: src, Disp: prefetchBytes + at})
	}
}

// alignedLocal returns the address of size bytes of stack that start a cache line.
func alignedLocal(size int) scalar {
	r := GP64()
	LEAQ(AllocLocal(size+64).Offset(63), r)
	ANDQ(I8(-64), r)
	return r
}
