//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// This is sumPairSigns for two words of each block. Each lag has a vector of four sums
// in memory: two of all the signs, and then two of the minus signs.

#define WORDS(from, v) \
	VLD1.P (from)(R6), [v.B16]; \
	VREV64 v.B16, v.B16

#define MOVE_BACK \
	VUSHR $1, V2.D2, V2.D2; \
	VUSHR $1, V3.D2, V3.D2

// func pairSignsNEON(sums *[8][4]uint32, a, b, p, q *byte, blocks, stride, order, lags int)
TEXT ·pairSignsNEON(SB), NOSPLIT, $0-72
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	MOVD p+24(FP), R3
	MOVD q+32(FP), R4
	MOVD blocks+40(FP), R5
	MOVD stride+48(FP), R6

block:
	WORDS(R1, V0)               // the outcomes
	WORDS(R2, V1)
	WORDS(R3, V2)               // the predictors
	WORDS(R4, V3)
	VEOR V0.B16, V1.B16, V1.B16 // the usable pairs
	VEOR V2.B16, V3.B16, V3.B16 // those that differ in the predictor
	MOVD sums+0(FP), R0
	MOVD order+56(FP), R7
	MOVD lags+64(FP), R8
	CBZ  R7, lag

state:
	MOVE_BACK
	BIC_B16(3, 1, 1)
	SUB  $1, R7
	CBNZ R7, state

lag:
	MOVE_BACK
	VAND   V1.B16, V3.B16, V4.B16
	VEOR   V0.B16, V2.B16, V5.B16
	VAND   V4.B16, V5.B16, V5.B16
	VCNT   V4.B16, V4.B16
	VCNT   V5.B16, V5.B16
	VADDP  V5.B16, V4.B16, V4.B16
	UADDLP_H8(4, 4)
	VLD1   (R0), [V5.S4]
	UADALP_S4(4, 5)
	VST1.P [V5.S4], 16(R0)
	SUB    $1, R8
	CBNZ   R8, lag

	SUB  $1, R5
	CBNZ R5, block
	RET
