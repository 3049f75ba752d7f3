package pipeline

import (
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// memoryBudget is the most bytes that the jobs of one pipeline may take together,
// unless a single one needs more.
const memoryBudget = 1 << 30

// JobBytes bounds the memory of one job under a method of package extract.
func (c *Config) JobBytes() int64 {
	const tableBytes = 256 << 10 // of a method, whatever the frame
	inputAndOutput := 2 * int64(kernel.Bytes(c.jobBits()))
	scratch := c.scratchFrames() * int64(kernel.Bytes(c.FrameBits))
	return inputAndOutput + scratch + tableBytes + c.scanBytes() + c.checkBytes()
}

// scratchFrames bounds the working memory of the method, in frames.
func (c *Config) scratchFrames() int64 {
	const (
		methodFrames = 4 // a copy that starts on a byte, and the levels of peres or cascade
		modelFrames  = 5 // the columns of the samples, and the halves of a plane
		hashFrames   = 5 // the sums and the splits of a Toeplitz product
	)
	switch {
	case c.Hashes:
		return methodFrames + hashFrames
	case c.Model == fit.Plain:
		return methodFrames
	}
	planeFrames := int64(c.Model.Order+1) * 9 / 8 // a plane for each bit of the state and the sample
	return methodFrames + modelFrames + planeFrames
}

// scanBytes bounds the memory of a scan. The predictors count only for a hash, as
// under a model so few frames get them that they seldom run side by side.
func (c *Config) scanBytes() int64 {
	const (
		scanFrames      = 3 // the output so far, that output on a byte, and a shifted input
		predictorPerBit = 8 // bytes for each bit of the window
	)
	if !c.Checks {
		return 0
	}
	size := scanFrames * int64(kernel.Bytes(c.FrameBits))
	if c.Hashes {
		size += predictorPerBit * int64(min(c.FrameBits, fit.WindowBits))
	}
	return size
}

// checkBytes bounds the memory of one full test, which has a table for each
// context of a bit that it meets.
func (c *Config) checkBytes() int64 {
	const (
		plainBytes   = 2 << 20
		contextBytes = 4 << 10
		leastPerBit  = 8 // bytes for each bit of the window
		mostPerBit   = 80
	)
	switch {
	case !c.Checks:
		return 0
	case c.Model == fit.Plain:
		return plainBytes
	}
	window := int64(min(c.FrameBits, fit.WindowBits))
	contextBits := min((c.Model.Order+1)*c.Model.Width, 32)
	contexts := min(int64(c.Model.Lanes)<<contextBits, window)
	return plainBytes + min(leastPerBit*window+contextBytes*contexts, mostPerBit*window)
}
