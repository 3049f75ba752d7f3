package stream

import (
	"fmt"

	"github.com/fairbits/fairbits/extract"
)

// A hashingMethod is an [extract.Hash], or a type that embeds one.
type hashingMethod interface {
	Hashing() extract.Hashing
}

// adaptToHashing makes each block of a hashing method a frame, so that its output
// comes as soon as it is whole. The check takes many blocks at a time, and one that
// withholds output makes those the frame. It refuses the options that have no meaning.
func (o *options) adaptToHashing() error {
	method, ok := o.method.(hashingMethod)
	if !ok {
		return nil
	}
	name, hashing := o.method.Name(), method.Hashing()
	if o.frame != DefaultFrame && !o.check.withholdsMisfits() {
		return fmt.Errorf("stream: %s has blocks in place of frames; leave out WithFrame, and set Hashing.Block", name)
	}
	if _, err := extract.Modelled(o.method, o.model); err != nil {
		return err
	}
	o.hashing = &hashing
	o.checkedBlocks = (o.frame + hashing.Block - 1) / hashing.Block
	o.frame = hashing.Block
	if o.check.withholdsMisfits() {
		o.frame *= o.checkedBlocks
	}
	o.model = extract.Model{Width: hashing.Width, Lanes: 1} // the min-entropy covers all of a source's channels
	o.stuckLimit = 0                                        // only the last, short block gives nothing
	return nil
}

// claimOf returns the min-entropy that a hash needs of each sample. Where only
// its sizes are given, that is no less than it takes out.
func claimOf(h *extract.Hashing) float64 {
	if h.MinEntropy > 0 {
		return h.MinEntropy
	}
	return float64(h.Output) / float64(h.Block)
}
