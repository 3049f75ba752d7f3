//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// This is sumSigns for two words of each block. One USHL gives each word its own lag.
// The counts are kept in 16 bits, and widened once at the end.

#define COUNT(v, number, total) \
	VCNT v.B16, v.B16; \
	UADALP_H8(number, total)

// AT_LAG counts by the differences in V2 and the signs in V0.
#define AT_LAG(shifts, known, opposed) \
	USHL_D2(shifts, 2, 3); \
	USHL_D2(shifts, 0, 4); \
	VAND V2.B16, V3.B16, V3.B16; \
	VEOR V0.B16, V4.B16, V4.B16; \
	VAND V3.B16, V4.B16, V4.B16; \
	COUNT(V3, 3, known); \
	COUNT(V4, 4, opposed)

#define ADD_TO_ROW(total, row) \
	FMOVQ (64*row)(R0), F0; \
	UADDLP_S4(total, total); \
	UADALP_D2(total, 0); \
	FMOVQ F0, (64*row)(R0)

// func signsNEON(sums *uint64, a, b *byte, steps, stride int, lags *uint64)
TEXT ·signsNEON(SB), NOSPLIT, $0-48
	MOVD  sums+0(FP), R0
	MOVD  a+8(FP), R1
	MOVD  b+16(FP), R2
	MOVD  steps+24(FP), R3
	MOVD  stride+32(FP), R4
	MOVD  lags+40(FP), R5
	ZERO(V16)
	ZERO(V17)
	ZERO(V18)
	ZERO(V19)
	ZERO(V20)
	ZERO(V21)
	FMOVQ (R5), F22
	FMOVQ 64(R5), F23
	VSUB  V22.D2, V16.D2, V22.D2 // USHL shifts right by a negative count
	VSUB  V23.D2, V16.D2, V23.D2

step:
	VLD1.P (R1)(R4), [V0.B16]
	VLD1.P (R2)(R4), [V1.B16]
	VEOR   V1.B16, V0.B16, V2.B16
	VAND   V0.B16, V1.B16, V1.B16
	COUNT(V1, 1, 16)
	VREV64 V0.B16, V0.B16
	VREV64 V2.B16, V2.B16
	AT_LAG(22, 18, 19)
	AT_LAG(23, 20, 21)
	COUNT(V2, 2, 17)
	SUB    $1, R3
	CBNZ   R3, step

	ADD_TO_ROW(16, 0)
	ADD_TO_ROW(17, 1)
	ADD_TO_ROW(18, 2)
	ADD_TO_ROW(19, 3)
	ADD_TO_ROW(20, 4)
	ADD_TO_ROW(21, 5)
	RET
