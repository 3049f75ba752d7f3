//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// A group of digits is read as a number, in chunks of 32 that end where it does. Whatever
// lies before the group gets a weight of 0. Each level of widening products joins
// neighbours, until two words are left for a scalar product. The base is at most 13.

// FOLD sets value to the number in the 32 digits at R1, which it moves on by a register.
#define FOLD(evenWeights, oddWeights, step, value) \
	VLD2.P (R1)(step), [V0.B16, V1.B16]; \
	MUL_B16(evenWeights, 0, 0); \
	MLA_B16(oddWeights, 1, 0); \
	UMULL2_H8(20, 0, 1); \
	UMULL_H8(20, 0, 0); \
	VADDP  V1.H8, V0.H8, V0.H8; \
	UMULL2_S4(21, 0, 1); \
	UMULL_S4(21, 0, 0); \
	VADDP  V1.S4, V0.S4, V0.S4; \
	UMULL2_D2(22, 0, 1); \
	UMULL_D2(22, 0, 0); \
	VADDP  V1.D2, V0.D2, V0.D2; \
	VMOV   V0.D[0], value; \
	VMOV   V0.D[1], R24; \
	MADD   R8, R24, value, value

// func repackNEON(c *cursor, digits *byte, groups int, f *foldFactors)
TEXT ·repackNEON(SB), NOSPLIT, $0-32
	MOVD   c+0(FP), R0
	LDP    (R0), (R4, R5)
	MOVD   16(R0), R6
	MOVD   digits+8(FP), R1
	MOVD   groups+16(FP), R2
	MOVD   f+24(FP), R3
	VLD1.P 64(R3), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P 48(R3), [V20.B16, V21.B16, V22.B16]
	LDP    (R3), (R8, R9)     // p^16 and p^32
	LDP    16(R3), (R10, R11) // the size of a group, and its digits in the first chunk
	MOVD   32(R3), R12        // its digits in a second chunk: 0 or 32
	MOVD   $32, R13
	ADD    R11, R1
	SUB    R13, R1
	CMP    $0, R12
	CSEL   EQ, R11, R13, R13  // the step from the first chunk

group:
	FOLD(16, 17, R13, R14)
	CBNZ R12, second

put:
	EOR  R10, R14, R15
	CLZ  R15, R15
	LSL  $1, R14
	LSL  R15, R14, R14
	EOR  $63, R15
	PUT(R14, R15, R4, R5, R6)
	SUB  $1, R2
	CBNZ R2, group

	STP (R5, R6), 8(R0)
	RET

second:
	FOLD(18, 19, R11, R15)
	MADD R9, R15, R14, R14
	B    put
