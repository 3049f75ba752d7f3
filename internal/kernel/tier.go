// Package kernel holds the word-wide and vector loops under every method, and
// picks among their versions by processor.
//
// Bits are packed most significant first. Each routine is complete in portable
// Go; where a tier has a kernel in assembly, that takes the whole steps it can and
// Go takes the rest. No routine touches memory outside the slices it is given.
package kernel

//go:generate go run -C _gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg kernel

import (
	"fmt"
	"os"
	"sync/atomic"
)

// A Tier is a set of kernels. All tiers give the same output.
type Tier int32

// The tiers that a user can choose, slowest first. A processor has only those of its own kind.
const (
	Portable Tier = iota
	NEON
	AVX2NoPEXT
	AVX2
	AVX512

	// Declining is a tier for tests, and comes after those for users. It claims every
	// kernel, and each takes no step, so Go must finish what was planned for assembly.
	Declining

	// Highest is the last tier that a user can choose.
	Highest = Declining - 1
)

// tiers has a row for each Tier.
var tiers = [...]struct {
	name    string
	isa     instructionSet // that its assembly is written in
	kernels capability     // that it has assembly for
	needs   feature        // of the processor
	clmul   feature        // what Toeplitz hashing needs besides, to multiply without carries
}{
	Portable:   {name: "portable"},
	NEON:       {"neon", isaNEON, neonKernels, featureNEON, featureCLMUL},
	AVX2NoPEXT: {"avx2-nopext", isaAVX2, allKernels &^ pextKernels, featureAVX2, featureCLMUL},
	AVX2:       {"avx2", isaAVX2, allKernels, featureAVX2 | featureFastPEXT, featureCLMUL},
	AVX512:     {"avx512", isaAVX512, allKernels, featureAVX2 | featureFastPEXT | featureAVX512, featureCLMUL | featureVectorCLMUL},
	Declining:  {name: "declining", kernels: allKernels},
}

// An instructionSet picks one of the versions of a kernel.
type instructionSet uint8

const (
	noAssembly instructionSet = iota
	isaNEON
	isaAVX2
	isaAVX512
)

// A feature is a set of things that a processor offers. A build finds only those
// that it has assembly for.
type feature uint8

const (
	featureAVX2 feature = 1 << iota // with the scalar instructions of its generation
	featureFastPEXT
	featureAVX512 // with the extensions of Ice Lake
	featureCLMUL  // which on arm64 is PMULL of 64 bits
	featureVectorCLMUL
	featureNEON
)

func (f feature) includes(other feature) bool { return f&other == other }

// TierVariable names the environment variable that lowers the tier.
const TierVariable = "FAIRBITS_KERNEL"

var (
	processor = detectFeatures()
	active    atomic.Int32
)

func init() {
	// A library cannot refuse to load, so only the command reports a bad value.
	limit, _ := Limit()
	Use(limit)
}

func (t Tier) String() string { return tiers[t].name }

// Limit returns the highest tier that the environment allows.
func Limit() (Tier, error) {
	name := os.Getenv(TierVariable)
	if name == "" {
		return Highest, nil
	}
	for t := Portable; t <= Highest; t++ {
		if t.String() == name {
			return t, nil
		}
	}
	return Highest, fmt.Errorf("%s=%q names no kernel tier", TierVariable, name)
}

// Active returns the tier that new extractors and readers use.
func Active() Tier { return Tier(active.Load()) }

// Use makes t, or the best supported tier below it, the active one.
func Use(t Tier) { active.Store(int32(t.bestOn(processor))) }

// Best returns the highest tier that this processor and build support.
func Best() Tier { return Highest.bestOn(processor) }

// Supported reports whether this processor and build can run t.
func (t Tier) Supported() bool { return processor.includes(tiers[t].needs) }

// bestOn returns the best tier up to t that runs on a processor.
func (t Tier) bestOn(cpu feature) Tier {
	for !cpu.includes(tiers[t].needs) {
		t--
	}
	return t
}

// carrylessOn is bestOn for Toeplitz hashing. Every known processor of an x86 tier
// can multiply without carries, but a virtual machine may hide that, and some ARM cores cannot.
func (t Tier) carrylessOn(cpu feature) Tier {
	for !cpu.includes(tiers[t].needs | tiers[t].clmul) {
		t--
	}
	return t
}
