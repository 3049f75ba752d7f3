package oracle

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
)

// ByName returns a method at its shipped sizes.
func ByName(name string) Method {
	kind, arg, _ := strings.Cut(name, ":")
	p, _ := strconv.Atoi(arg)
	return map[string]Method{
		"prime":      Blocks(p, RankSum, math.MaxUint64),
		"dijkstra":   Blocks(p, LeastRotation, math.MaxUint64),
		"vonneumann": VonNeumann,
		"hoeffding":  Hoeffding,
		"peres":      Peres,
		"elias":      Elias(64),
		"cascade":    Cascade(64, 2, 32),
	}[kind]
}

// VonNeumann keeps the first flip of each unequal pair.
func VonNeumann(flips Flips) (out Flips) {
	for _, pair := range blocks(flips, 2) {
		if pair[0] != pair[1] {
			out = append(out, pair[0])
		}
	}
	return out
}

// RankSum is Lei's label.
func RankSum(block Flips) (sum uint64) {
	for position, flip := range block {
		sum += uint64(position) * uint64(flip)
	}
	return sum % uint64(len(block))
}

// LeastRotation is Dijkstra's label.
func LeastRotation(block Flips) uint64 {
	twice := slices.Concat(block, block)
	p := len(block)
	best := 0
	for shift := range p {
		if bytes.Compare(twice[shift:][:p], twice[best:][:p]) < 0 {
			best = shift
		}
	}
	return uint64(best)
}

// Mixed reports whether a block has both heads and tails.
func Mixed(block Flips) bool { return Heads(block)%len(block) != 0 }

// Dropped counts the blocks of p flips that are not mixed.
func Dropped(flips Flips, p int) int { return len(slices.DeleteFunc(blocks(flips, p), Mixed)) }

// Blocks labels mixed blocks of p flips, and repacks them in groups of at most limit values.
func Blocks(p int, label func(Flips) uint64, limit uint64) Method {
	return func(flips Flips) (out Flips) {
		base := uint64(p)
		value := uint64(0)
		size := uint64(1)
		for _, block := range blocks(flips, p) {
			if !Mixed(block) {
				continue
			}
			if size > limit/base {
				out = append(out, uniformBits(value, size)...)
				value = 0
				size = 1
			}
			value, size = value*base+label(block), size*base
		}
		return append(out, uniformBits(value, size)...)
	}
}

// Hoeffding is Hoeffding and Simons' rule.
func Hoeffding(flips Flips) (out Flips) {
	var count [2]int
	for _, flip := range flips {
		before := count[1]
		count[flip]++
		if count[0]&count[1] != 0 {
			out, count = append(out, byte(before%2)), [2]int{}
		}
	}
	return out
}

// Peres is von Neumann's method, iterated.
func Peres(flips Flips) Flips {
	if len(flips) < 2 {
		return nil
	}
	var differ, equal Flips
	for _, pair := range blocks(flips, 2) {
		differ = append(differ, pair[0]^pair[1])
		if pair[0] == pair[1] {
			equal = append(equal, pair[0])
		}
	}
	return slices.Concat(VonNeumann(flips), Peres(differ), Peres(equal))
}

var choose = func() (c [66][66]uint64) {
	for n := range 65 {
		c[n][0] = 1
		for k := range n {
			c[n][k+1] = c[n-1][k] + c[n-1][k+1]
		}
	}
	return c
}()

// Rank returns a word's place among those of its length and head count, and their number.
func Rank(word Flips) (rank, size uint64) {
	left := Heads(word)
	size = choose[len(word)][left]
	for i, flip := range word {
		if flip == 1 {
			rank, left = rank+choose[len(word)-1-i][left], left-1
		}
	}
	return rank, size
}

// Elias ranks words of so many flips.
func Elias(size int) Method {
	return Framed(func(word Flips) Flips { return uniformBits(Rank(word)) }, size)
}
