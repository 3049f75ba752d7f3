package stream

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A uint128 is an unsigned integer of 128 bits.
type uint128 struct{ high, low uint64 }

func uint128Of(v *big.Int) uint128 {
	b := v.FillBytes(make([]byte, 16))
	return uint128{binary.BigEndian.Uint64(b), binary.BigEndian.Uint64(b[8:])}
}

func (u uint128) big() *big.Int {
	var b [16]byte
	binary.BigEndian.PutUint64(b[:], u.high)
	binary.BigEndian.PutUint64(b[8:], u.low)
	return new(big.Int).SetBytes(b[:])
}

func (u uint128) isBelow(n uint64) bool { return u.high == 0 && u.low < n }

func (u uint128) length() int {
	if u.high != 0 {
		return 64 + bits.Len64(u.high)
	}
	return bits.Len64(u.low)
}

// shiftIn appends the n bits of v below those of u.
func (u uint128) shiftIn(v uint64, n int) uint128 {
	return uint128{u.high<<n | u.low>>(64-n), u.low<<n | v}
}

func (u uint128) divide(n uint64) (quotient uint128, remainder uint64) {
	if u.high >= n {
		quotient.high, u.high = u.high/n, u.high%n
	}
	quotient.low, remainder = bits.Div64(u.high, u.low, n)
	return quotient, remainder
}

// timesPlus returns u × factor + term, which must fit.
func (u uint128) timesPlus(factor, term uint64) uint128 {
	high, low := bits.Mul64(u.low, factor)
	low, carry := bits.Add64(low, term, 0)
	return uint128{u.high*factor + high + carry, low}
}
