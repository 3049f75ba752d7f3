package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// lanePlan lists the leading words of kernel.lanePlan.
var lanePlan = []string{"p", "words", "reciprocal", "shift", "symbolBytes"}

// The offsets of the arrays, a word for each of eight lanes, that follow them.
const (
	laneStarts = 40
	laneBases  = laneStarts + 64
)

// genBlockLanes finds the rank sums of blocks of any size, a block to a lane.
// A lane walks over the words that hold its block and masks off the
// neighbours. A head's position is 64*word + 8*byte + bit - phase: nibble
// tables add up the bits, a multiply-add the bytes, and a running sum of
// running sums the words. Eight blocks are p whole bytes, so each lane's start,
// phase and masks never change.
func genBlockLanes(v isa) {
	v.kernel("blockLanes", "func(dst, src *byte, steps int, plan *byte, masks *uint64) int",
		"labels eight blocks a step and returns the number of bytes written.")
	dst := arg("dst")
	src := arg("src")
	plan := arg("plan")
	param := func(name string) Mem { return field(plan, lanePlan, name) }
	strider, zero := v.strider(), v.zero()
	starts := make([]scalar, 8)
	for lane := 1; lane < 8; lane++ {
		starts[lane] = copyOf(Mem{Base: plan, Disp: laneStarts + 8*lane})
	}
	repeat("step", argMem("steps"), func() {
		for first := 0; first < 8; first += v.lanes() {
			heads := v.zero()
			sum := v.zero()
			running := v.zero()
			at, mask := copyOf(src), arg("masks")
			repeat("word"+string(rune('0'+first)), copyOf(param("words")), func() {
				x := v.and(Mem{Base: mask, Disp: 8 * first}, strider.load(func(lane int) Mem {
					if first+lane == 0 {
						return Mem{Base: at}
					}
					return Mem{Base: at, Index: starts[first+lane], Scale: 1}
				}))
				count, positions := v.weigh(x, zero)
				VPADDQ(count, heads, heads)
				VPADDQ(heads, running, running)
				VPADDQ(positions, sum, sum)
				ADDQ(U8(8), at)
				ADDQ(U8(64), mask)
			})
			Comment("Add 64*words-phase for each head, take off the running sum, and reduce mod p.")
			sum = v.op(VPADDQ, sum, v.op(VPMULUDQ, Mem{Base: plan, Disp: laneBases + 8*first}, heads))
			sum = v.op(VPSUBQ, v.op(VPSLLQ, U8(6), running), sum)
			p := v.splat(param("p"))
			quotient := v.op(VPSRLVQ, v.splat(param("shift")), v.op(VPMULUDQ, v.splat(param("reciprocal")), sum))
			symbols := v.op(VPSUBQ, v.op(VPMULUDQ, p, quotient), sum)
			Comment("heads*(p-heads) is zero when all flips agree.")
			v.storeSymbols(dst, symbols, v.op(VPMULUDQ, heads, v.op(VPSUBQ, heads, p)), zero, param("symbolBytes"))
		}
		ADDQ(param("p"), src)
	})
	SUBQ(argMem("dst"), dst)
	finish(dst)
}

// weigh returns each word's number of heads and the sum of their positions.
func (v isa) weigh(x, zero vector) (count, positions vector) {
	inByte := v.bytePositions(x)
	ones := v.byteOnes(x)
	Comment("A pair's byte numbers add up to at most 104, so VPSADBW can total them.")
	byteNumbers := v.sumBytes(v.op(VPMADDUBSW, v.words(0x0706050403020100), ones), zero)
	return v.sumBytes(ones, zero), v.op(VPADDQ, v.sumBytes(inByte, zero), v.op(VPSLLQ, U8(3), byteNumbers))
}

// bytePositions adds up the positions of the heads within each byte.
func (v isa) bytePositions(x vector) vector {
	inNibble := func(first int) vector {
		return v.load(v.nibbleTable(func(n uint) int {
			return first*bits.OnesCount(n) + int(n>>2&1+n>>1&1*2+n&1*3)
		}))
	}
	high, low := v.nibbles(x)
	return v.op(VPADDB, v.op(VPSHUFB, high, inNibble(0)), v.op(VPSHUFB, low, inNibble(4)))
}

// storeSymbols appends the symbols whose lane of mixed is not zero. width holds
// 0xff for each byte that a symbol takes.
func (v isa) storeSymbols(dst scalar, symbols, mixed, zero vector, width Mem) {
	if v == avx512 {
		kept, count := K(), GP64()
		VPTESTMQ(mixed, mixed, kept)
		bytes := v.vec()
		VPBROADCASTQ_Z(width, kept, bytes)
		VPMOVB2M(bytes, kept)
		VPCOMPRESSB(symbols, kept, symbols)
		v.move(symbols.AsX(), Mem{Base: dst})
		KMOVQ(kept, count)
		POPCNTQ(count, count)
		ADDQ(count, dst)
		return
	}
	keep := v.and(v.splat(width), v.op(VPCMPGTQ, zero, mixed))
	Comment("Gather the four symbols in one word and their masks in the next.")
	both := v.or(symbols, v.op(VPSLLQ, U8(32), keep))
	both = v.op(VPSHUFB, v.table(func(i int) int { return i%2 + i/2%2*8 + i/4%2*4 }), both)
	upper := XMM()
	VEXTRACTI128(U8(1), both, upper)
	VPUNPCKLDQ(upper, both.AsX(), upper)
	word, mask := GP64(), GP64()
	VMOVQ(upper, word)
	VPEXTRQ(U8(1), upper, mask)
	squeeze(dst, word, mask)
}
