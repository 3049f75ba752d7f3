package stream

import (
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// memoryBudget is the most bytes that the jobs of one stream may take together,
// unless a single one needs more.
const memoryBudget = 1 << 30

// jobBytes bounds the memory of one job under a method of package extract.
func (p *plan) jobBytes() int64 {
	const (
		tables       = 256 << 10 // of a method, whatever the frame
		methodFrames = 4         // a copy that starts on a byte, and the levels of peres or cascade
		modelFrames  = 5         // the columns of the samples, and the halves of a plane
		hashFrames   = 5         // more, for the sums and the splits of a Toeplitz product
	)
	frames := int64(methodFrames)
	if p.hashes {
		frames += hashFrames
	} else if p.model != fit.Plain {
		frames += modelFrames + int64(p.model.Order+1)*9/8 // a plane for each bit of the state and the sample
	}
	const inputAndOutput = 2
	return inputAndOutput*int64(kernel.Bytes(p.jobBits)) + frames*int64(kernel.Bytes(p.frameBits)) + tables + p.checkBytes()
}

// checkBytes bounds the memory of one full test, which has a table for each
// context of a bit that it meets.
func (p *plan) checkBytes() int64 {
	const plainBytes, contextBytes, leastPerBit, mostPerBit = 2 << 20, 4 << 10, 8, 80
	switch {
	case p.check == CheckOff:
		return 0
	case p.model == fit.Plain:
		return plainBytes
	}
	window := int64(min(p.frameBits, fit.WindowBits))
	contexts := min(int64(p.model.Lanes)<<min((p.model.Order+1)*p.model.Width, 32), window)
	return plainBytes + min(leastPerBit*window+contextBytes*contexts, mostPerBit*window)
}

// shareMemory settles the threads and the jobs. With two jobs a thread and two
// over, each thread can start another while the Reader drains its last.
func (p *plan) shareMemory() {
	affordable := max(memoryBudget/p.jobBytes(), 1)
	p.mostJobs = int(min(2*int64(p.concurrency)+2, affordable))
	p.threads = min(p.concurrency, p.mostJobs)
}
