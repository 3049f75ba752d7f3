//go:build gc && !purego

#include "textflag.h"
#include "neon_arm64.h"

// A step labels 128 blocks of up to 7 flips. Shifts give each block a byte, with each
// two blocks exchanged, and TBL looks up its digit. A dropped block gets 255, of which
// UQSUB leaves only the weight of its place. A tree of ADDP sums those weights to a mask
// for each eight blocks, and that picks the shuffle which closes their gaps.

// LABEL_SHORT serves up to 5 flips. Two such blocks always lie within 16 bits.
#define LABEL_SHORT(v, number) \
	VLD1.P (R1)(R3), [v.B16]; \
	VTBL   V24.B16, [v.B16], v.B16; \
	USHL_H8(26, number, number); \
	USHL_B16(27, number, number); \
	VAND   V29.B16, v.B16, v.B16; \
	VTBL   v.B16, [V16.B16, V17.B16], v.B16

// LABEL_LONG serves 7 flips, whose labels take two lookups.
#define LABEL_LONG(v, number) \
	CUT_BYTES(R1, R3, v, number); \
	VAND V29.B16, v.B16, V28.B16; \
	VTBL V28.B16, [V16.B16, V17.B16, V18.B16, V19.B16], v.B16; \
	VSUB V31.B16, V28.B16, V28.B16; \
	VTBX V28.B16, [V20.B16, V21.B16, V22.B16, V23.B16], v.B16

#define WEIGH_DROPPED(a, b, sum, number) \
	UQSUB_B16(30, a, number); \
	UQSUB_B16(30, b, 11); \
	VADDP V11.B16, sum.B16, sum.B16

// KEEP_EIGHT stores the digits of eight blocks, by byte i of the masks in R6 and of the starts in R8.
#define KEEP_EIGHT(i, v, shuffles) \
	UBFX  $(8*(i)), R6, $8, R9; \
	FMOVD (shuffles)(R9<<3), F10; \
	VTBL  V10.B8, [v.B16], V10.B8; \
	UBFX  $(8*(i)), R8, $8, R9; \
	FMOVD F10, (R0)(R9)

// KEEP_HALF stores those of 64 blocks. A product turns their counts into the ends of each eight.
#define KEEP_HALF(half, a, b, c, d) \
	VMOV V8.D[half], R6; \
	VMOV V9.D[half], R7; \
	MUL  R10, R7, R7; \
	LSL  $8, R7, R8; \
	KEEP_EIGHT(0, a, R4); \
	KEEP_EIGHT(1, a, R5); \
	KEEP_EIGHT(2, b, R4); \
	KEEP_EIGHT(3, b, R5); \
	KEEP_EIGHT(4, c, R4); \
	KEEP_EIGHT(5, c, R5); \
	KEEP_EIGHT(6, d, R4); \
	KEEP_EIGHT(7, d, R5); \
	ADD  R7>>56, R0, R0

// func smallBlocksNEON(dst, src *byte, steps, p int, labels *[128]byte, cuts *byteCuts, shuffles *[2][256][8]byte) (written int)
TEXT ·smallBlocksNEON(SB), NOSPLIT, $0-64
	MOVD   dst+0(FP), R0
	MOVD   src+8(FP), R1
	MOVD   steps+16(FP), R2
	MOVD   p+24(FP), R11
	MOVD   labels+32(FP), R4
	VLD1.P 64(R4), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1   (R4), [V20.B16, V21.B16, V22.B16, V23.B16]
	MOVD   cuts+40(FP), R4
	VLD1   (R4), [V24.B16, V25.B16, V26.B16, V27.B16]
	MOVD   $1, R4
	LSL    R11, R4, R4
	SUB    $1, R4
	VDUP   R4, V29.B16              // the bits of a block
	SPLAT(~0x8040201008040201, V30) // 255 less each weight
	VMOVI  $64, V31.B16
	VMOVI  $8, V12.B16
	MOVD   shuffles+48(FP), R4
	ADD    $2048, R4, R5
	LSL    $1, R11, R3              // the bytes of 16 blocks
	MOVD   $0x0101010101010101, R10

step:
	CMP $5, R11
	BGT long
	LABEL_SHORT(V0, 0)
	LABEL_SHORT(V1, 1)
	LABEL_SHORT(V2, 2)
	LABEL_SHORT(V3, 3)
	LABEL_SHORT(V4, 4)
	LABEL_SHORT(V5, 5)
	LABEL_SHORT(V6, 6)
	LABEL_SHORT(V7, 7)

keep:
	WEIGH_DROPPED(0, 1, V8, 8)
	WEIGH_DROPPED(2, 3, V9, 9)
	VADDP V9.B16, V8.B16, V8.B16
	WEIGH_DROPPED(4, 5, V9, 9)
	WEIGH_DROPPED(6, 7, V10, 10)
	VADDP V10.B16, V9.B16, V9.B16
	VADDP V9.B16, V8.B16, V8.B16
	VCNT  V8.B16, V9.B16
	VSUB  V9.B16, V12.B16, V9.B16
	KEEP_HALF(0, V0, V1, V2, V3)
	KEEP_HALF(1, V4, V5, V6, V7)
	SUB   $1, R2
	CBNZ  R2, step

	MOVD dst+0(FP), R1
	SUB  R1, R0
	MOVD R0, written+56(FP)
	RET

long:
	LABEL_LONG(V0, 0)
	LABEL_LONG(V1, 1)
	LABEL_LONG(V2, 2)
	LABEL_LONG(V3, 3)
	LABEL_LONG(V4, 4)
	LABEL_LONG(V5, 5)
	LABEL_LONG(V6, 6)
	LABEL_LONG(V7, 7)
	B keep
