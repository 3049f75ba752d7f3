package stream

import "github.com/fairbits/fairbits/internal/kernel"

// memoryBudget is the most bytes that the jobs of one stream may take together,
// unless a single one needs more.
const memoryBudget = 1 << 30

// jobBytes bounds the memory of one job under a method of package extract.
func (p *plan) jobBytes() int64 {
	const (
		tables       = 256 << 10 // of a method, whatever the frame
		checkTables  = 4 << 20   // of the full test
		methodFrames = 4         // a copy that starts on a byte, and the levels of peres or cascade
		modelFrames  = 4         // the columns of the samples, and the halves of a plane
	)
	frame, frames := int64(kernel.Bytes(p.frameBits)), int64(methodFrames)
	if p.model.Width*p.model.Lanes > 1 || p.model.Order > 0 {
		frames += modelFrames + int64(p.model.Order+1)*9/8 + 1 // a plane for each bit of the state and the sample
	}
	bytes := 2*int64(kernel.Bytes(p.jobBits)) + frames*frame + tables
	if p.check != CheckOff {
		bytes += checkTables
	}
	return bytes
}

// shareMemory settles the threads and the jobs. With two jobs a thread and two
// over, each thread can start another while the Reader drains its last.
func (p *plan) shareMemory() {
	affordable := max(memoryBudget/p.jobBytes(), 1)
	p.mostJobs = int(min(2*int64(p.concurrency)+2, affordable))
	p.threads = min(p.concurrency, p.mostJobs)
}
