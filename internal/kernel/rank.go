package kernel

import (
	"encoding/binary"
	"math/bits"
	"sync"
	"sync/atomic"
)

// Sizes holds, for each head count, the number of words of some length that have it.
type Sizes [65]uint64

// Binomials is Pascal's triangle: the Sizes of each length up to 64. It never changes.
var Binomials [65]Sizes

func init() {
	for n := range Binomials {
		Binomials[n][0] = 1
		for k := 1; k <= n; k++ {
			Binomials[n][k] = Binomials[n-1][k-1] + Binomials[n-1][k]
		}
	}
	for row := range shortRanks {
		fillRanks(shortRanks[row][:], min(row, 1), max(row-1, 0))
	}
}

// shortRanks holds the part of a rank that comes from the lowest byte, and then
// that from the next, for each number of heads below it.
var shortRanks [1 + 9][256]uint16

// fillRanks sets the part of a rank that comes from byte i of a word, with so many heads below it.
func fillRanks[T uint16 | uint32 | uint64](row []T, i, below int) {
	for b := uint(1); b < 256; b++ {
		top := bits.Len(b) - 1
		row[b] = row[b^1<<top] + T(Binomials[8*i+top][below+bits.OnesCount(b)])
	}
}

// Rank returns the place of w, in numeric order, among the words with as many heads.
func Rank(w uint64) uint64 {
	rank := uint64(shortRanks[0][uint8(w)] + shortRanks[1+bits.OnesCount8(uint8(w))][uint8(w>>8)])
	for heads, rest := bits.OnesCount16(uint16(w))+1, w&^0xffff; rest != 0; heads, rest = heads+1, rest&(rest-1) {
		rank += Binomials[bits.TrailingZeros64(rest)][heads]
	}
	return rank
}

// firstRows holds, for each byte of a word, its first row in its half of rankTable.
// Byte i has a row for each of the 8i+1 possible numbers of heads below it.
const firstRows uint64 = 123<<56 | 74<<48 | 33<<40 | 0<<32 | 27<<24 | 10<<16 | 1<<8

// rankTableWorth is the number of words that a process ranks one by one
// before it builds rankTable, so that a small job never pays for half a megabyte.
const rankTableWorth = 1 << 14

var (
	// By row<<8 | byte. The low four bytes have small ranks, and narrow entries
	// keep more of the table in the first-level cache. The rows that no word reaches
	// are never touched; they spare the bounds checks.
	rankTable struct {
		low  [1 << 16]uint32
		high [1 << 16]uint64
	}
	rankTableBuilt atomic.Bool
	rankedSingly   atomic.Int64
)

var buildRankTable = sync.OnceFunc(func() {
	for i := range 8 {
		for below := range 8*i + 1 {
			if row := (int(byte(firstRows>>(8*i))) + below) << 8; i < 4 {
				fillRanks(rankTable.low[row:], i, below)
			} else {
				fillRanks(rankTable.high[row:], i, below)
			}
		}
	}
	rankTableBuilt.Store(true)
})

// byteOnes counts the set bits of each byte.
func byteOnes(w uint64) uint64 {
	w -= w >> 1 & 0x5555555555555555
	w = w&0x3333333333333333 + w>>2&0x3333333333333333
	return (w + w>>4) & 0x0f0f0f0f0f0f0f0f
}

func rankByTable(w uint64) (rank uint64, heads byte) {
	upTo := byteOnes(w) * 0x0101010101010101
	rows := upTo<<8 + firstRows
	even, odd := rows&evenBytes<<8|w&evenBytes, rows&^evenBytes|w>>8&evenBytes
	low, high := &rankTable.low, &rankTable.high
	return uint64(low[uint16(even)]+low[uint32(even)>>16]+low[uint16(odd)]+low[uint32(odd)>>16]) +
		high[uint16(even>>32)] + high[even>>48] + high[uint16(odd>>32)] + high[odd>>48], byte(upTo >> 56)
}

// Ranks fills ranks and heads from as many words of size flips, from bit pos of
// src on. Output is defined for words of 64; tests use shorter ones.
func (t Tier) Ranks(ranks []uint64, heads, src []byte, pos, size int) {
	heads = heads[:len(ranks)]
	if size != 64 || !rankTableBuilt.Load() && rankedSingly.Add(int64(len(ranks))) <= rankTableWorth {
		for i := range ranks {
			w := Peek(src, pos+i*size) >> (64 - size)
			ranks[i], heads[i] = Rank(w), byte(bits.OnesCount64(w))
		}
		return
	}
	buildRankTable()
	src = src[pos>>3:]
	for i := t.ranksFast(ranks, heads, src); i < len(ranks); i++ {
		ranks[i], heads[i] = rankByTable(binary.BigEndian.Uint64(src[8*i:]))
	}
}

// PutRanks appends the fair bits of each rank on its own.
func (t Tier) PutRanks(dst *Buffer, ranks []uint64, heads []byte, sizes *Sizes) {
	heads = heads[:len(ranks)]
	if t.putRanksFast(dst, ranks, heads, sizes) {
		return
	}
	c := dst.open(64 * len(ranks))
	for i, rank := range ranks {
		run, n := uniformRun(rank, sizes[heads[i]])
		c = c.put(run, n)
	}
	dst.close(c)
}
