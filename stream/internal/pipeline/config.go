package pipeline

import "github.com/fairbits/fairbits/extract"

// A Config says how frames are to be read and extracted.
type Config struct {
	Method    extract.Method // already under the model
	Model     extract.Model  // with a width and lanes of 1 or more
	FrameBits int

	// Hashes is set for a hashing method, whose blocks are the frames unless WholeFrames is set.
	Hashes bool
	// Checks is set if the frames will be scanned, which takes memory.
	Checks bool
	// WholeFrames makes even a local method wait for the end of each frame, so that
	// the consumer can withhold all the output of a frame that fails.
	WholeFrames bool

	// Concurrency is the most threads to use, and at least 1.
	Concurrency int
	// ParallelReads lets each thread read its own frames from a source that has ReadAt and Seek.
	ParallelReads bool
	// Scarce reads no more input than the wanted output needs.
	Scarce bool
}

// jobBits returns the length of a full job, which is a whole number of frames.
func (c *Config) jobBits() int {
	const (
		cachedBits = 1 << 19 // stay in the cache while they are extracted
		// A job for another goroutine is longer, to repay the hand-over, and so is
		// one from a file, to repay the system calls.
		parallelBits = 4 * cachedBits
		mostFrames   = 1024
	)
	target := cachedBits
	if c.Concurrency > 1 || c.ParallelReads {
		target = parallelBits
	}
	frames := min(max(target/c.FrameBits, 1), mostFrames)
	return frames * c.FrameBits
}

// bitsPerCall returns how many of the bits at hand go to the extractor in one call.
// That is a frame, but the blocks of a hash are too short to be worth a call each.
func (c *Config) bitsPerCall(atHand int) int {
	if c.Hashes && !c.WholeFrames && atHand > c.FrameBits {
		return atHand - atHand%c.FrameBits
	}
	return min(c.FrameBits, atHand)
}
