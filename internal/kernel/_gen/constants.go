package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// The linker aligns data to 32 bytes at most, so a 64-byte constant may lie across
// two cache lines. An AVX-512 kernel therefore holds its constants in registers.
// They are known only once it is written, so it starts with a jump to their loads.

type heldConstant struct {
	from     Mem
	register vector
}

var held []heldConstant // nil outside an AVX-512 kernel

func holdConstants() {
	held = []heldConstant{}
	JMP(LabelRef("constants"))
	Label("start")
}

// loadConstants ends the open AVX-512 kernel, if there is one.
func loadConstants() {
	if held == nil {
		return
	}
	Label("constants")
	for _, c := range held {
		VMOVDQU64(c.from, c.register)
	}
	JMP(LabelRef("start"))
	held = nil
}

var constants = map[string]Mem{}

// constant returns read-only memory that holds data, a whole number of words.
func constant(data []byte) Mem {
	m, ok := constants[string(data)]
	if !ok {
		m = GLOBL(fmt.Sprintf("vector%d", len(constants)), RODATA|NOPTR)
		for i := 0; i < len(data); i += 8 {
			DATA(i, U64(binary.LittleEndian.Uint64(data[i:])))
		}
		constants[string(data)] = m
	}
	return m
}

// table returns a read-only vector whose byte i is value(i).
func (v isa) table(value func(i int) int) Op {
	data := make([]byte, v.bytes)
	for i := range data {
		data[i] = byte(value(i))
	}
	m := constant(data)
	if v == avx2 {
		return m
	}
	for _, c := range held {
		if c.from == m {
			return c.register
		}
	}
	held = append(held, heldConstant{m, v.vec()})
	return held[len(held)-1].register
}

// words returns a read-only vector with w in every word.
func (v isa) words(w uint64) Op {
	return v.table(func(i int) int { return int(w >> (i % 8 * 8)) })
}

// nibbleTable returns a table for VPSHUFB.
func (v isa) nibbleTable(value func(nibble uint) int) Op {
	return v.table(func(i int) int { return value(uint(i % 16)) })
}

// byteSwap returns the VPSHUFB pattern that reverses the bytes of each word.
func (v isa) byteSwap() Op {
	return v.table(func(i int) int { return i%16 ^ 7 })
}
