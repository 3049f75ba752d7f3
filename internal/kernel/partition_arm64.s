//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// A byte of the plane picks one shuffle for its eight samples. That puts those of the
// zeros in the low half of a vector, and those of the ones in the high half.

#define DEAL \
	MOVBU.P 1(R3), R8; \
	FMOVD.P 8(R2), F0; \
	LOAD_Q_SCALED(8, 5, 1); \
	VTBL    V1.B16, [V0.B16], V0.B16; \
	MOVBU   (R6)(R8), R8; \
	SUB     R8, R7, R9; \
	VST1.P  [V0.B8], (R0)(R9); \
	VST1.P  V0.D[1], (R1)(R8)

// func partitionNEON(zeros, ones, samples, plane *byte, steps int, table *deals)
TEXT ·partitionNEON(SB), NOSPLIT, $0-48
	MOVD zeros+0(FP), R0
	MOVD ones+8(FP), R1
	MOVD samples+16(FP), R2
	MOVD plane+24(FP), R3
	MOVD steps+32(FP), R4
	MOVD table+40(FP), R5
	ADD  $4096, R5, R6
	MOVD $8, R7

step:
	DEAL
	DEAL
	DEAL
	DEAL
	SUB  $1, R4
	CBNZ R4, step
	RET
