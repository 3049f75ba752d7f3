//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// PMULL multiplies two words without carries. Eight rows of sums stay in registers
// while each column adds its products with eight diagonals in a row.

#define ADD_PRODUCTS(diagonals, first, second) \
	VPMULL  V12.D1, diagonals.D1, V13.Q1; \
	VPMULL2 V12.D2, diagonals.D2, V14.Q1; \
	VEOR    V13.B16, first.B16, first.B16; \
	VEOR    V14.B16, second.B16, second.B16

// func addRowsNEON(sums, diagonals, x *uint64, rows, columns int)
TEXT ·addRowsNEON(SB), NOSPLIT, $0-40
	MOVD sums+0(FP), R0
	MOVD diagonals+8(FP), R1
	MOVD rows+24(FP), R2
	MOVD $-8, R7

rows:
	MOVD x+16(FP), R3
	MOVD columns+32(FP), R4
	ADD  R4<<3, R1, R5
	SUB  $8, R5 // the first column meets the last diagonal
	ADD  $64, R0, R6
	VLD1 (R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1 (R6), [V4.B16, V5.B16, V6.B16, V7.B16]

column:
	VLD1R.P 8(R3), [V12.D2]
	VLD1.P  (R5)(R7), [V8.D2, V9.D2, V10.D2, V11.D2]
	ADD_PRODUCTS(V8, V0, V1)
	ADD_PRODUCTS(V9, V2, V3)
	ADD_PRODUCTS(V10, V4, V5)
	ADD_PRODUCTS(V11, V6, V7)
	SUB     $1, R4
	CBNZ    R4, column

	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)
	VST1.P [V4.B16, V5.B16, V6.B16, V7.B16], 64(R0)
	ADD    $64, R1
	SUB    $8, R2
	CBNZ   R2, rows
	RET

// func addWordsNEON(dst, a, b *uint64, steps int)
TEXT ·addWordsNEON(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	MOVD steps+24(FP), R3

step:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R2), [V4.B16, V5.B16, V6.B16, V7.B16]
	VEOR   V4.B16, V0.B16, V0.B16
	VEOR   V5.B16, V1.B16, V1.B16
	VEOR   V6.B16, V2.B16, V2.B16
	VEOR   V7.B16, V3.B16, V3.B16
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)
	SUB    $1, R3
	CBNZ   R3, step
	RET

// func foldNEON(dst *byte, sums *uint64, steps int)
TEXT ·foldNEON(SB), NOSPLIT, $0-24
	MOVD dst+0(FP), R0
	MOVD sums+8(FP), R1
	MOVD steps+16(FP), R3
	ADD  $16, R1, R2

step:
	VLD2.P 32(R1), [V0.D2, V1.D2] // the low halves of two sums
	VLD2.P 32(R2), [V1.D2, V2.D2] // and the high halves of the next ones
	VLD1   (R0), [V1.B16]
	VEOR   V2.B16, V0.B16, V0.B16
	VREV64 V0.B16, V0.B16
	VEOR   V1.B16, V0.B16, V0.B16
	VST1.P [V0.B16], 16(R0)
	SUB    $1, R3
	CBNZ   R3, step
	RET
