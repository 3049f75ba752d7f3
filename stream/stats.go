package stream

// Stats counts the work done so far. Input is taken up to a few frames at a
// time, so the counts can run ahead of what has been read.
type Stats struct {
	FlipsIn       int64 // bits of input; a sample counts as its width
	Heads         int64 // those of them that were 1
	BlocksDropped int64 // blocks whose flips all agreed, if the method has blocks
	BitsOut       int64 // fair bits made
}
