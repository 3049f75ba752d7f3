//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// Each byte takes its own low bits and the high bits of the next, from two loads a byte apart.

#define MERGE(own, next, v, w) \
	USHL_B16(16, own, own); \
	USHL_B16(17, next, next); \
	VORR w.B16, v.B16, v.B16

// func shiftNEON(dst, src *byte, steps, shift int)
TEXT ·shiftNEON(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD steps+16(FP), R3
	MOVD shift+24(FP), R4
	ADD  $1, R1, R2
	VDUP R4, V16.B16
	SUB  $8, R4
	VDUP R4, V17.B16

step:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R2), [V4.B16, V5.B16, V6.B16, V7.B16]
	MERGE(0, 4, V0, V4)
	MERGE(1, 5, V1, V5)
	MERGE(2, 6, V2, V6)
	MERGE(3, 7, V3, V7)
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)
	SUB    $1, R3
	CBNZ   R3, step
	RET
