//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// CMTST turns the wanted bit of each sample into a mask for the weight of its place,
// and a tree of ADDP sums each eight weights.

// func planeNEON(dst, samples *byte, steps int, mark byte)
TEXT ·planeNEON(SB), NOSPLIT, $0-25
	MOVD  dst+0(FP), R0
	MOVD  samples+8(FP), R1
	MOVD  steps+16(FP), R2
	MOVBU mark+24(FP), R3
	VDUP  R3, V30.B16
	SPLAT(PLACE_WEIGHTS, V31)

step:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R1), [V4.B16, V5.B16, V6.B16, V7.B16]
	GATHER_PLANE
	VST1.P [V8.B16], 16(R0)
	SUB    $1, R2
	CBNZ   R2, step
	RET
