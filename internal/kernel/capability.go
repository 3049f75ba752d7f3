package kernel

import "math"

// A capability is a set of kernels. A tier may have any such set.
//
// A routine asks [Tier.has] only to plan: which tables to build, and which of its
// loops in Go suits. It then calls the kernel's dispatch function, whose name ends in
// Fast, and finishes whatever that leaves. So a kernel may always decline.
type capability uint32

//nolint:unused,nolintlint // a build without assembly names only some
const (
	// Strings of bits.
	onesKernel capability = 1 << iota
	shiftKernel
	selectKernel
	selectWordKernel

	// Pairs of flips.
	vonNeumannKernel
	unzipKernel
	peresWordKernel

	// Blocks of flips, and their digits.
	smallBlocksKernel
	pairBlocksKernel
	quadBlocksKernel
	blockLanesKernel
	repackKernel
	drawsKernel

	// Words of flips, and their ranks.
	ranksKernel
	putRanksKernel
	treeRanksKernel
	poolsKernel

	// The splitters of the models.
	divideKernel
	planeKernel
	partitionKernel
	columnsKernel
	squaresKernel

	// Toeplitz hashing.
	addWordsKernel
	productKernel
	foldKernel

	// Decoding text.
	flipBytesKernel
	linesKernel

	// The health tests and the check.
	surveysKernel
	signsKernel
	pairSignsKernel
	peaksKernel
	countColumnsKernel

	allKernels capability = 1<<iota - 1
)

// neonKernels are those that arm64 has assembly for.
const neonKernels = onesKernel | shiftKernel | vonNeumannKernel | smallBlocksKernel | repackKernel |
	divideKernel | planeKernel | partitionKernel | columnsKernel | addWordsKernel | productKernel | foldKernel |
	signsKernel | pairSignsKernel | peaksKernel | countColumnsKernel

// pextKernels are those whose version for AVX2 needs a fast PEXT or PDEP.
const pextKernels = selectKernel | selectWordKernel | vonNeumannKernel | peresWordKernel |
	smallBlocksKernel | pairBlocksKernel | quadBlocksKernel | blockLanesKernel | divideKernel | columnsKernel | linesKernel

// has reports whether t claims all of the kernels.
func (t Tier) has(kernels capability) bool { return tiers[t].kernels&kernels == kernels }

// isa returns the version of a kernel that t runs, which is noAssembly if it lacks the kernel.
func (t Tier) isa(kernel capability) instructionSet {
	if !t.has(kernel) {
		return noAssembly
	}
	return tiers[t].isa
}

// QuickDivisions returns how many passes of [Tier.Divide] are quicker than one pass that takes a flip at a time.
func (t Tier) QuickDivisions() int {
	switch {
	case !t.has(divideKernel):
		return 6
	case t.isa(divideKernel) == isaNEON:
		return 12
	}
	return math.MaxInt
}
