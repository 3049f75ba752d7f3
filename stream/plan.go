package stream

import (
	"sync"

	"github.com/fairbits/fairbits/extract"
)

// defaultMethod is prime:5.
var defaultMethod = sync.OnceValues(func() (extract.Method, error) { return extract.ByName("prime") })

// A plan is the options, resolved for one source. It never changes, so
// goroutines share it freely.
type plan struct {
	options
	model     extract.Model
	modelled  extract.Method
	frameBits int
	jobBits   int // whole frames that are read and extracted together
	threads   int // as many of those asked for as the memory allows
	mostJobs  int
	// Only the check needs these.
	drifts bool // the method bears a bias that drifts within a frame
	local  bool // under the model, it gives output before a frame ends
}

func newPlan(o options, model extract.Model) (*plan, error) {
	var err error
	if o.method == nil {
		if o.method, err = defaultMethod(); err != nil {
			return nil, err
		}
	}
	p := &plan{options: o, model: model, frameBits: o.frame * model.Width}
	if p.modelled, err = extract.Modelled(o.method, model); err != nil {
		return nil, err
	}
	if m, ok := p.modelled.(interface{ MinFlips() int }); ok && m.MinFlips() > p.frameBits {
		return nil, &FrameError{Method: o.method.Name(), Frame: o.frame, Least: m.MinFlips() / model.Width}
	}
	if o.check != CheckOff {
		_, p.drifts = o.method.NewExtractor().(extract.LocalExtractor)
		p.local = p.drifts && model == extract.Model{Width: 1, Lanes: 1}
	}

	// One default frame stays in the cache. A job for another goroutine is
	// longer, to repay the hand-over, and so is one from a file, to repay the system calls.
	const parallelFrames, maxFrames = 4, 1024
	target := DefaultFrame
	if o.concurrency > 1 || o.parallelReads {
		target *= parallelFrames
	}
	p.jobBits = p.frameBits * min(max(target/p.frameBits, 1), maxFrames)
	p.shareMemory()
	return p, nil
}
