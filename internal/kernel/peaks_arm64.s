//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// Three loads a byte apart and a shift give the keys of 16 offsets, four in each vector.
// A key is marked with its offset less its phase, which is put in once at the end.

#define RAISE(keys, best) \
	VAND  V16.B16, keys.B16, keys.B16; \
	VEOR  V17.B16, keys.B16, keys.B16; \
	VUMAX keys.S4, best.S4, best.S4

#define SIXTEEN(a, b, c) \
	VSHL $8, a.S4, V12.S4; \
	RAISE(V12, V20); \
	RAISE(a, V21); \
	RAISE(b, V22); \
	RAISE(c, V23); \
	VADD V18.S4, V17.S4, V17.S4

// func peaksNEON(dst *uint32, src *byte, blocks int, pattern uint32)
TEXT ·peaksNEON(SB), NOSPLIT, $0-28
	MOVD  dst+0(FP), R0
	MOVD  src+8(FP), R1
	MOVD  blocks+16(FP), R4
	MOVWU pattern+24(FP), R5
	ADD   $1, R1, R2
	ADD   $2, R1, R3
	VDUP  R5, V19.S4
	VMOVQ $0x0000000400000000, $0x0000000c00000008, V16
	VORR  V16.B16, V19.B16, V19.B16 // the marks of a block's first keys
	SPLAT(0xfffffe00fffffe00, V16)  // the content of a key
	SPLAT(0x0000001000000010, V18)
	SPLAT(0x0000000100000001, V24)
	SPLAT(0x0000000200000002, V25)

block:
	VMOV V19.B16, V17.B16
	ZERO(V20)
	ZERO(V21)
	ZERO(V22)
	ZERO(V23)
	MOVD $8, R5

step:
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R2), [V4.B16, V5.B16, V6.B16, V7.B16]
	VLD1.P 64(R3), [V8.B16, V9.B16, V10.B16, V11.B16]
	SIXTEEN(V0, V4, V8)
	SIXTEEN(V1, V5, V9)
	SIXTEEN(V2, V6, V10)
	SIXTEEN(V3, V7, V11)
	SUB    $1, R5
	CBNZ   R5, step

	VORR    V24.B16, V21.B16, V21.B16
	VORR    V24.B16, V23.B16, V23.B16
	VUMAX   V21.S4, V20.S4, V20.S4
	VUMAX   V23.S4, V22.S4, V22.S4
	VORR    V25.B16, V22.B16, V22.B16
	VUMAX   V22.S4, V20.S4, V20.S4
	UMAXV_S4(20, 20)
	FMOVS.P F20, 4(R0)
	SUB     $1, R4
	CBNZ    R4, block
	RET
