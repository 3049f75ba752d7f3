//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// Two bits of the mask above two of the data make a nibble, which TBL turns into a
// run for either side. The four runs of a byte are joined, and PUT_BYTE_RUNS does the rest.

#define PREPEND(nibbles, runs, lengths) \
	VTBL nibbles.B16, [lengths.B16], V2.B16; \
	VTBL nibbles.B16, [runs.B16], V3.B16; \
	USHL_B16(2, 0, 0); \
	VORR V3.B16, V0.B16, V0.B16

// SELECT sets V0 to one side's bits of each byte, from the nibbles in V8 to V11.
#define SELECT(runs, lengths) \
	VTBL V11.B16, [runs.B16], V0.B16; \
	PREPEND(V10, runs, lengths); \
	PREPEND(V9, runs, lengths); \
	PREPEND(V8, runs, lengths)

// func divideNEON(zeros, ones, data, mask *byte, steps int, tables *[2]nibbleRuns) (count int)
TEXT ·divideNEON(SB), NOSPLIT, $0-56
	MOVD  zeros+0(FP), R4
	MOVD  ones+8(FP), R7
	MOVD  data+16(FP), R0
	MOVD  mask+24(FP), R1
	MOVD  steps+32(FP), R2
	MOVD  tables+40(FP), R3
	VLD1  (R3), [V16.B16, V17.B16, V18.B16, V19.B16]
	MOVD  ZR, R5
	MOVD  ZR, R6
	MOVD  ZR, R8
	MOVD  ZR, R9
	VMOVI $15, V20.B16
	VMOVI $0xcc, V21.B16
	VMOVI $8, V22.B16
	JOIN_MASKS

step:
	VLD1.P 16(R0), [V4.B16]
	VLD1.P 16(R1), [V5.B16]
	VUSHR  $2, V4.B16, V10.B16
	VBIT   V21.B16, V5.B16, V10.B16 // the first and the third pair of each byte
	VSHL   $2, V5.B16, V11.B16
	VBIF   V21.B16, V4.B16, V11.B16 // the second and the fourth
	VUSHR  $4, V10.B16, V8.B16
	VUSHR  $4, V11.B16, V9.B16
	VAND   V20.B16, V10.B16, V10.B16
	VAND   V20.B16, V11.B16, V11.B16

	SELECT(V18, V19)
	VCNT V5.B16, V1.B16
	VSUB V1.B16, V22.B16, V5.B16
	PUT_BYTE_RUNS(R7, R8, R9)
	SELECT(V16, V17)
	VMOV V5.B16, V1.B16
	PUT_BYTE_RUNS(R4, R5, R6)
	SUB  $1, R2
	CBNZ R2, step

	FLUSH(R4, R5, R6)
	FLUSH(R7, R8, R9)
	MOVD R9, count+48(FP)
	RET
