package main

import (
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

// finish returns from a vector kernel, with result unless it is nil.
func finish(result scalar) {
	if result != nil {
		Store(result, ReturnIndex(0))
	}
	VZEROUPPER()
	RET()
}

// inBatches emits a loop that uses up the argument steps, at most size at a time.
func inBatches(label string, size int, body func(batch scalar)) {
	Label(label)
	batch := copyOf(U32(size))
	CMPQ(argMem("steps"), batch)
	CMOVQLT(argMem("steps"), batch)
	body(batch)
	SUBQ(batch, argMem("steps"))
	JNZ(LabelRef(label))
}

// alignedLocal returns the address of size bytes of stack that start a cache line.
func alignedLocal(size int) scalar {
	r := GP64()
	LEAQ(AllocLocal(size+64).Offset(63), r)
	ANDQ(I8(-64), r)
	return r
}
