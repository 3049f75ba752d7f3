//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// Rows of up to eight bits are cut into bytes, 128 at a step. Each column is then a plane of those.

// func columnsNEON(dst *[8]*byte, columns int, src *byte, steps, stride int, cuts *byteCuts)
TEXT ·columnsNEON(SB), NOSPLIT, $0-48
	MOVD src+16(FP), R1
	MOVD steps+24(FP), R2
	MOVD stride+32(FP), R3
	MOVD cuts+40(FP), R4
	VLD1 (R4), [V24.B16, V25.B16, V26.B16, V27.B16]
	LSL  $1, R3 // the bytes of 16 rows
	MOVD ZR, R6 // the place in each column
	SPLAT(PLACE_WEIGHTS, V31)

step:
	CUT_BYTES(R1, R3, V0, 0)
	CUT_BYTES(R1, R3, V1, 1)
	CUT_BYTES(R1, R3, V2, 2)
	CUT_BYTES(R1, R3, V3, 3)
	CUT_BYTES(R1, R3, V4, 4)
	CUT_BYTES(R1, R3, V5, 5)
	CUT_BYTES(R1, R3, V6, 6)
	CUT_BYTES(R1, R3, V7, 7)
	MOVD  dst+0(FP), R4
	MOVD  columns+8(FP), R5
	VMOVI $0x80, V30.B16

column:
	GATHER_PLANE
	MOVD.P 8(R4), R0
	ADD    R6, R0
	FMOVQ  F8, (R0)
	VUSHR  $1, V30.B16, V30.B16
	SUB    $1, R5
	CBNZ   R5, column

	ADD  $16, R6
	SUB  $1, R2
	CBNZ R2, step
	RET
