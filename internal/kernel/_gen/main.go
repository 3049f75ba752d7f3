// Command _gen writes the kernel package's amd64 assembly with avo. It is a
// module of its own so that avo stays out of users' dependencies.
//
// The kernels serve Xiaoyu Lei, "An efficient method to generate a discrete
// uniform distribution using a biased random source", Journal of Applied
// Probability. Each file holds one kernel and states its idea on top. A kernel
// takes whole steps only, at least one; the Go caller does what is left.
package main

import . "github.com/mmcloughlin/avo/build"

func main() {
	ConstraintExpr("amd64,gc,!purego")
	for _, v := range []isa{avx2, avx512} {
		genOnes(v)
		genShift(v)
		genUnzip(v)
		genPairBlocks(v)
		genQuadBlocks(v)
		genBlockLanes(v)
		genRepack(v)
		genRanks(v)
		genTreeRanks(v)
		genPutRuns(v)
		genSquares(v)
		genPlane(v)
		genWindows(v)
		genSigns(v)
		genPeaks(v)
	}
	genCountColumns()
	genPairSigns()
	genSelectAVX2()
	genSelectAVX512()
	genSelectWord()
	genDivideAVX2()
	genDivideAVX512()
	genPartitionAVX2()
	genPartitionAVX512()
	genVonNeumannAVX2()
	genVonNeumannAVX512()
	genPeresWord()
	genSmallBlocksAVX2()
	genSmallBlocksAVX512()
	genPutRanksAVX2()
	genPutRanksAVX512()
	genRepackPairs()
	genPools()
	genColumnsAVX2()
	genColumnsAVX512()
	genDraws()
	genFlipBytes()
	genFlipLines()
	genHexLines()
	genToeplitz()
	loadConstants()
	Generate()
}
