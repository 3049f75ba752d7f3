//go:build gc && !purego

package kernel

// Each kernel has a file of assembly, with its idea on top. It takes whole steps, at least one.

// onesNEON counts the set bits of a AND b, 128 bytes a step.
//
//go:noescape
func onesNEON(a, b *byte, steps int) int

// shiftNEON copies from a bit of src on, 64 bytes a step. It reads one byte more.
//
//go:noescape
func shiftNEON(dst, src *byte, steps, shift int)

// smallBlocksNEON writes the digits of 128 blocks a step. Its last load is of 16 bytes, from the last 16 blocks on.
//
//go:noescape
func smallBlocksNEON(dst, src *byte, steps, p int, labels *[128]byte, cuts *byteCuts, shuffles *[2][256][8]byte) (written int)

// repackNEON adds the bits of so many groups. It reads up to 31 bytes before the first.
//
//go:noescape
func repackNEON(c *cursor, digits *byte, groups int, f *foldFactors)

// vonNeumannNEON adds a bit for each unequal pair, 32 bytes a step.
//
//go:noescape
func vonNeumannNEON(c *cursor, src *byte, steps int, table *nibbleRuns)

// divideNEON deals 16 bytes a step, and returns the number of bits that went to ones.
//
//go:noescape
func divideNEON(zeros, ones, data, mask *byte, steps int, tables *[2]nibbleRuns) (count int)

// planeNEON gathers the marked bit of 128 samples a step.
//
//go:noescape
func planeNEON(dst, samples *byte, steps int, mark byte)

// partitionNEON deals 32 samples a step.
//
//go:noescape
func partitionNEON(zeros, ones, samples, plane *byte, steps int, table *deals)

// columnsNEON transposes 128 rows a step. Its last load is of 16 bytes, from the last 16 rows on.
//
//go:noescape
func columnsNEON(dst *[8]*byte, columns int, src *byte, steps, stride int, cuts *byteCuts)

// peaksNEON finds the greatest key of each block.
//
//go:noescape
func peaksNEON(dst *uint32, src *byte, blocks int, pattern uint32)

// signsNEON adds to two columns of a signSums, by two columns of lags, from up to 4,095 blocks.
//
//go:noescape
func signsNEON(sums *uint64, a, b *byte, steps, stride int, lags *uint64)

// pairSignsNEON adds the signs in 16 bytes of each block.
//
//go:noescape
func pairSignsNEON(sums *[8][4]uint32, a, b, p, q *byte, blocks, stride, order, lags int)

// countColumnsNEON sets the five digits and the eight carried counts for 16 bytes of each row.
//
//go:noescape
func countColumnsNEON(counts *[13][2]uint64, src, starts *byte, groups int)

// addRowsNEON adds a Toeplitz product to the sums of a multiple of eight rows. It needs PMULL.
//
//go:noescape
func addRowsNEON(sums, diagonals, x *uint64, rows, columns int)

// addWordsNEON sets dst to a XOR b, eight words a step.
//
//go:noescape
func addWordsNEON(dst, a, b *uint64, steps int)

// foldNEON adds two words of the result to dst at each step.
//
//go:noescape
func foldNEON(dst *byte, sums *uint64, steps int)
