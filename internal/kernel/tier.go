// Package kernel holds the word-wide and vector loops under every method, and
// picks among their versions by processor.
//
// Bits are packed most significant first. Each routine is complete in portable
// Go; where a tier has assembly, that takes the whole steps it can and Go takes
// the rest. No routine touches memory outside the slices it is given.
package kernel

//go:generate go run -C _gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg kernel

import (
	"fmt"
	"os"
	"slices"
	"sync/atomic"
)

// A Tier is a set of kernels. All tiers give the same output.
type Tier int32

// The tiers, slowest first.
const (
	Portable Tier = iota
	AVX2
	AVX512
)

// TierVariable names the environment variable that lowers the tier.
const TierVariable = "FAIRBITS_KERNEL"

var (
	tierNames = []string{"portable", "avx2", "avx512"}
	active    atomic.Int32
)

func init() {
	// A library cannot refuse to load, so only the command reports a bad value.
	limit, _ := Limit()
	Use(limit)
}

func (t Tier) String() string { return tierNames[t] }

// Limit returns the highest tier that the environment allows.
func Limit() (Tier, error) {
	name := os.Getenv(TierVariable)
	if i := slices.Index(tierNames, name); i >= 0 {
		return Tier(i), nil
	}
	if name != "" {
		return AVX512, fmt.Errorf("%s=%q names no kernel tier", TierVariable, name)
	}
	return AVX512, nil
}

// Active returns the tier that new extractors and readers use.
func Active() Tier { return Tier(active.Load()) }

// Use makes t, or the best supported tier below it, the active one.
func Use(t Tier) { active.Store(int32(min(t, Best()))) }
