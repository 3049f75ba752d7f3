//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// This is countWordColumns for 128 columns. The digits lie in V16 to V20, and the byte-wide
// counts of what they carry in V21 to V28. With BIT, a carry-save adder takes three steps.

// CARRY_SAVE adds a and b to a digit, and leaves the carry in a.
#define CARRY_SAVE(digit, a, b) \
	VEOR a.B16, b.B16, b.B16; \
	VBIT b.B16, digit.B16, a.B16; \
	VEOR b.B16, digit.B16, digit.B16

// Each of these adds so many rows, and leaves their carry in its first register. It overwrites the others.
#define ROWS2(a) \
	MOVHU.P 2(R2), R4; \
	MOVHU.P 2(R2), R5; \
	LOAD_Q(4, 1, 6); \
	LOAD_Q(5, 1, 7); \
	CARRY_SAVE(V16, V6, V7); \
	VMOV    V6.B16, a.B16
#define ROWS4(a, b) ROWS2(a); ROWS2(b); CARRY_SAVE(V17, a, b)
#define ROWS8(a, b, c) ROWS4(a, b); ROWS4(b, c); CARRY_SAVE(V18, a, b)
#define ROWS16(a, b, c, d) ROWS8(a, b, c); ROWS8(b, c, d); CARRY_SAVE(V19, a, b)

#define COUNT_LOWEST(count) \
	VAND  V31.B16, V0.B16, V1.B16; \
	VADD  V1.B16, count.B16, count.B16; \
	VUSHR $1, V0.B16, V0.B16

// func countColumnsNEON(counts *[13][2]uint64, src, starts *byte, groups int)
TEXT ·countColumnsNEON(SB), NOSPLIT, $0-32
	MOVD  counts+0(FP), R0
	MOVD  src+8(FP), R1
	MOVD  starts+16(FP), R2
	MOVD  groups+24(FP), R3
	VMOVI $1, V31.B16
	ZERO(V16)
	ZERO(V17)
	ZERO(V18)
	ZERO(V19)
	ZERO(V20)
	ZERO(V21)
	ZERO(V22)
	ZERO(V23)
	ZERO(V24)
	ZERO(V25)
	ZERO(V26)
	ZERO(V27)
	ZERO(V28)

group:
	ROWS16(V0, V1, V2, V3)
	ROWS16(V1, V2, V3, V4)
	CARRY_SAVE(V20, V0, V1)
	COUNT_LOWEST(V21)
	COUNT_LOWEST(V22)
	COUNT_LOWEST(V23)
	COUNT_LOWEST(V24)
	COUNT_LOWEST(V25)
	COUNT_LOWEST(V26)
	COUNT_LOWEST(V27)
	COUNT_LOWEST(V28)
	SUB  $1, R3
	CBNZ R3, group

	VST1.P [V16.B16, V17.B16, V18.B16, V19.B16], 64(R0)
	VST1.P [V20.B16, V21.B16, V22.B16, V23.B16], 64(R0)
	VST1.P [V24.B16, V25.B16, V26.B16, V27.B16], 64(R0)
	VST1   [V28.B16], (R0)
	RET
