//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// TBL turns each nibble into a run of 0 to 2 bits and its length. Four of those
// are joined into a byte, and PUT_BYTE_RUNS does the rest.

// PREPEND puts the run of the nibbles in V4 before the one in V0.
#define PREPEND \
	VTBL V4.B16, [V17.B16], V5.B16; \
	VTBL V4.B16, [V16.B16], V4.B16; \
	USHL_B16(5, 0, 0); \
	VORR V4.B16, V0.B16, V0.B16; \
	VADD V5.B16, V1.B16, V1.B16

// func vonNeumannNEON(c *cursor, src *byte, steps int, table *nibbleRuns)
TEXT ·vonNeumannNEON(SB), NOSPLIT, $0-32
	MOVD  c+0(FP), R0
	LDP   (R0), (R4, R5)
	MOVD  16(R0), R6
	MOVD  src+8(FP), R1
	MOVD  steps+16(FP), R2
	MOVD  table+24(FP), R3
	VLD1  (R3), [V16.B16, V17.B16]
	VMOVI $15, V18.B16
	JOIN_MASKS

step:
	VLD2.P 32(R1), [V6.B16, V7.B16]
	VAND   V18.B16, V7.B16, V4.B16
	VTBL   V4.B16, [V16.B16], V0.B16
	VTBL   V4.B16, [V17.B16], V1.B16
	VUSHR  $4, V7.B16, V4.B16
	PREPEND
	VAND   V18.B16, V6.B16, V4.B16
	PREPEND
	VUSHR  $4, V6.B16, V4.B16
	PREPEND
	PUT_BYTE_RUNS(R4, R5, R6)
	SUB    $1, R2
	CBNZ   R2, step

	STP (R5, R6), 8(R0)
	RET
