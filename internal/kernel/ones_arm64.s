//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// CNT counts the ones of each byte, and widening additions gather those counts.
// A string that is paired with itself is loaded only once.

#define ADD_ONES \
	VCNT V0.B16, V0.B16; \
	VCNT V1.B16, V1.B16; \
	VCNT V2.B16, V2.B16; \
	VCNT V3.B16, V3.B16; \
	VCNT V4.B16, V4.B16; \
	VCNT V5.B16, V5.B16; \
	VCNT V6.B16, V6.B16; \
	VCNT V7.B16, V7.B16; \
	VADD V4.B16, V0.B16, V0.B16; \
	VADD V5.B16, V1.B16, V1.B16; \
	VADD V6.B16, V2.B16, V2.B16; \
	VADD V7.B16, V3.B16, V3.B16; \
	VADD V2.B16, V0.B16, V0.B16; \
	VADD V3.B16, V1.B16, V1.B16; \
	VADD V1.B16, V0.B16, V0.B16; \
	UADDLP_H8(0, 0); \
	UADDLP_S4(0, 0); \
	UADALP_D2(0, 16)

// func onesNEON(a, b *byte, steps int) int
TEXT ·onesNEON(SB), NOSPLIT, $0-32
	MOVD a+0(FP), R0
	MOVD b+8(FP), R1
	MOVD steps+16(FP), R2
	ZERO(V16)
	CMP  R0, R1
	BEQ  alone

paired:
	VLD1.P 64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	VLD1.P 64(R1), [V8.B16, V9.B16, V10.B16, V11.B16]
	VLD1.P 64(R1), [V12.B16, V13.B16, V14.B16, V15.B16]
	VAND   V8.B16, V0.B16, V0.B16
	VAND   V9.B16, V1.B16, V1.B16
	VAND   V10.B16, V2.B16, V2.B16
	VAND   V11.B16, V3.B16, V3.B16
	VAND   V12.B16, V4.B16, V4.B16
	VAND   V13.B16, V5.B16, V5.B16
	VAND   V14.B16, V6.B16, V6.B16
	VAND   V15.B16, V7.B16, V7.B16
	ADD_ONES
	SUB    $1, R2
	CBNZ   R2, paired
	B      done

alone:
	VLD1.P 64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	ADD_ONES
	SUB    $1, R2
	CBNZ   R2, alone

done:
	VADDP V16.D2, V16.D2, V16.D2
	VMOV  V16.D[0], R0
	MOVD  R0, ret+24(FP)
	RET
