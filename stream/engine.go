package stream

import (
	"io"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/pipeline"
)

// An engine is the options at work under one model: a pipeline, and the check that
// its threads scan for. It serves one source at a time.
type engine struct {
	pipeline *pipeline.Pipeline
	checker  *checker
}

// newEngine plans the frames for a model, and fails if they could give no output.
func newEngine(o options, model extract.Model) (*engine, error) {
	var err error
	if o.method == nil {
		o.method, err = defaultMethod()
		if err != nil {
			return nil, err
		}
	}
	modelled, err := extract.Modelled(o.method, model)
	if err != nil {
		return nil, err
	}
	frameBits := o.frame * model.Width
	if m, ok := modelled.(interface{ MinFlips() int }); ok && m.MinFlips() > frameBits {
		return nil, &FrameError{Method: o.method.Name(), Frame: o.frame, Least: m.MinFlips() / model.Width}
	}
	plan := pipeline.NewPlan(pipeline.Config{
		Method:        modelled,
		Model:         model,
		FrameBits:     frameBits,
		Hashes:        o.hashing != nil,
		Checks:        o.check != CheckOff,
		WholeFrames:   o.check.withholdsMisfits(),
		Concurrency:   o.concurrency,
		ParallelReads: o.parallelReads,
		Scarce:        o.scarce,
	})
	return &engine{
		pipeline: pipeline.New(plan),
		checker:  newChecker(o, model),
	}, nil
}

func (e *engine) model() extract.Model { return e.pipeline.Plan().Model }

// start readies an idle engine for a source. If buffer is not nil, the flips come
// from there, and src, which may be nil, only says what they are.
func (e *engine) start(src io.Reader, buffer *pipeline.CallerBuffer) {
	e.pipeline.Start(src, buffer, e.checker.start(src))
}
