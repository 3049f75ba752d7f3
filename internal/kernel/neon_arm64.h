// What the NEON kernels share. They use only ARMv8.0.

// Go's assembler lacks these instructions. Each macro takes the numbers of its
// registers, in Go's order, with the destination last. A test disassembles each one
// for d = 1, n = 2 and m = 3, and holds it to the comment.
#define TWO(opcode, n, d) WORD $((opcode) | (n)<<5 | (d))
#define THREE(opcode, m, n, d) WORD $((opcode) | (m)<<16 | (n)<<5 | (d))

#define USHL_B16(m, n, d) THREE(0x6e204400, m, n, d) // ushl v1.16b, v2.16b, v3.16b
#define USHL_H8(m, n, d) THREE(0x6e604400, m, n, d) // ushl v1.8h, v2.8h, v3.8h
#define USHL_S4(m, n, d) THREE(0x6ea04400, m, n, d) // ushl v1.4s, v2.4s, v3.4s
#define USHL_D2(m, n, d) THREE(0x6ee04400, m, n, d) // ushl v1.2d, v2.2d, v3.2d
#define UQSUB_B16(m, n, d) THREE(0x6e202c00, m, n, d) // uqsub v1.16b, v2.16b, v3.16b
#define BIC_B16(m, n, d) THREE(0x4e601c00, m, n, d) // bic v1.16b, v2.16b, v3.16b
#define MUL_B16(m, n, d) THREE(0x4e209c00, m, n, d) // mul v1.16b, v2.16b, v3.16b
#define MLA_B16(m, n, d) THREE(0x4e209400, m, n, d) // mla v1.16b, v2.16b, v3.16b
#define UMULL_H8(m, n, d) THREE(0x2e20c000, m, n, d) // umull v1.8h, v2.8b, v3.8b
#define UMULL2_H8(m, n, d) THREE(0x6e20c000, m, n, d) // umull2 v1.8h, v2.16b, v3.16b
#define UMULL_S4(m, n, d) THREE(0x2e60c000, m, n, d) // umull v1.4s, v2.4h, v3.4h
#define UMULL2_S4(m, n, d) THREE(0x6e60c000, m, n, d) // umull2 v1.4s, v2.8h, v3.8h
#define UMULL_D2(m, n, d) THREE(0x2ea0c000, m, n, d) // umull v1.2d, v2.2s, v3.2s
#define UMULL2_D2(m, n, d) THREE(0x6ea0c000, m, n, d) // umull2 v1.2d, v2.4s, v3.4s
#define UADDLP_H8(n, d) TWO(0x6e202800, n, d) // uaddlp v1.8h, v2.16b
#define UADDLP_S4(n, d) TWO(0x6e602800, n, d) // uaddlp v1.4s, v2.8h
#define UADDLP_D2(n, d) TWO(0x6ea02800, n, d) // uaddlp v1.2d, v2.4s
#define UADALP_H8(n, d) TWO(0x6e206800, n, d) // uadalp v1.8h, v2.16b
#define UADALP_S4(n, d) TWO(0x6e606800, n, d) // uadalp v1.4s, v2.8h
#define UADALP_D2(n, d) TWO(0x6ea06800, n, d) // uadalp v1.2d, v2.4s
#define UMAXV_S4(n, d) TWO(0x6eb0a800, n, d) // umaxv s1, v2.4s
#define LOAD_Q(m, n, d) THREE(0x3ce06800, m, n, d) // ldr q1, [x2,x3]
#define LOAD_Q_SCALED(m, n, d) THREE(0x3ce07800, m, n, d) // ldr q1, [x2,x3,lsl #4]

#define ZERO(v) VEOR v.B16, v.B16, v.B16

// SPLAT fills both words of a vector with a constant. It overwrites R25.
#define SPLAT(word, v) \
	MOVD $(word), R25; \
	VDUP R25, v.D2

// A cursor is three registers, as the type in buffer.go is three fields: out, word and pos.
// PUT is its method of that name. It overwrites run, R24 and R25.
#define PUT(run, n, out, word, pos) \
	LSR  pos, run, R24; \
	ROR  pos, run, run; \
	EOR  R24, run, run; \
	ORR  R24, word, word; \
	FLUSH(out, word, pos); \
	ORR  $-64, pos, R25; \
	CMN  n, R25; \
	CSEL HS, run, word, word; \
	ADD  n, pos, pos

// FLUSH stores the open word of a cursor. It overwrites R24 and R25.
#define FLUSH(out, word, pos) \
	REV  word, R24; \
	LSR  $6, pos, R25; \
	MOVD R24, (out)(R25<<3)

// JOIN_MASKS readies V29 to V31 for PUT_BYTE_RUNS.
#define JOIN_MASKS \
	SPLAT(0x00ff00ff00ff00ff, V29); \
	SPLAT(0x0000ffff0000ffff, V30); \
	SPLAT(0x00000000ffffffff, V31)

// PUT_BYTE_RUNS writes a run from each byte of V0, whose first bit is lowest and whose
// length is in V1. It joins neighbours until each word is one run. USHL reads only the
// low byte of a lane, so the lengths need no mask. It overwrites V0 to V2 and R22 to R25.
#define PUT_BYTE_RUNS(out, word, pos) \
	VUSHR $8, V0.H8, V2.H8; \
	VAND  V29.B16, V0.B16, V0.B16; \
	USHL_H8(1, 2, 2); \
	VORR  V2.B16, V0.B16, V0.B16; \
	UADDLP_H8(1, 1); \
	VUSHR $16, V0.S4, V2.S4; \
	VAND  V30.B16, V0.B16, V0.B16; \
	USHL_S4(1, 2, 2); \
	VORR  V2.B16, V0.B16, V0.B16; \
	UADDLP_S4(1, 1); \
	VUSHR $32, V0.D2, V2.D2; \
	VAND  V31.B16, V0.B16, V0.B16; \
	USHL_D2(1, 2, 2); \
	VORR  V2.B16, V0.B16, V0.B16; \
	UADDLP_D2(1, 1); \
	PUT_WORD_RUN(0, out, word, pos); \
	PUT_WORD_RUN(1, out, word, pos)

#define PUT_WORD_RUN(lane, out, word, pos) \
	VMOV V0.D[lane], R22; \
	VMOV V1.D[lane], R23; \
	RBIT R22, R22; \
	PUT(R22, R23, out, word, pos)

// GATHER_PLANE sets V8 to one bit of each byte of V0 to V7, the first highest. V30 marks that
// bit, and V31 has the weight of each place. It overwrites V8 to V11.
#define GATHER_PLANE \
	WEIGH_TWO(V0, V1, V8); \
	WEIGH_TWO(V2, V3, V9); \
	VADDP V9.B16, V8.B16, V8.B16; \
	WEIGH_TWO(V4, V5, V9); \
	WEIGH_TWO(V6, V7, V10); \
	VADDP V10.B16, V9.B16, V9.B16; \
	VADDP V9.B16, V8.B16, V8.B16

#define WEIGH_TWO(a, b, sum) \
	VCMTST V30.B16, a.B16, sum.B16; \
	VCMTST V30.B16, b.B16, V11.B16; \
	VAND   V31.B16, sum.B16, sum.B16; \
	VAND   V31.B16, V11.B16, V11.B16; \
	VADDP  V11.B16, sum.B16, sum.B16

#define PLACE_WEIGHTS 0x0102040810204080

// CUT_BYTES fills a vector with 16 strings of bits, each moved to a byte of its own. It loads
// 16 bytes at src, and moves src on by a register. V24 to V27 hold a byteCuts. It overwrites V28.
#define CUT_BYTES(src, stride, v, number) \
	VLD1.P (src)(stride), [v.B16]; \
	VTBL   V25.B16, [v.B16], V28.B16; \
	VTBL   V24.B16, [v.B16], v.B16; \
	USHL_B16(27, 28, 28); \
	USHL_B16(26, number, number); \
	VORR   V28.B16, v.B16, v.B16
