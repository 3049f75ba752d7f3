package extract

import (
	"encoding/binary"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// A modelExtractor splits its input as a model says, and runs a method on each sequence.
type modelExtractor struct {
	Model
	tier    kernel.Tier
	inner   Extractor
	dst     *bitpack.Writer
	dropped int
	word    [kernel.StepBytes]byte // a short sequence, with room for a kernel to read on

	// Each gives the same sequences, and is the fastest for some models.
	planes splitter
	states stateSplitter
	bytes  *byteSplitter

	columns [][]byte // the bit planes of a few lanes
	memory  []byte
}

func newModelExtractor(tier kernel.Tier, model Model, inner Extractor) *modelExtractor {
	e := &modelExtractor{Model: model, tier: tier, inner: inner}
	e.planes = splitter{wordSplitter: wordSplitter{tier: tier, visitWord: e.visitWord}, visit: e.visit}
	e.states = stateSplitter{tier: tier, visit: e.visit}
	if model == (Model{Width: 8, Lanes: 1}) {
		e.bytes = newByteSplitter(tier, e.visit, e.visitWord)
	}
	return e
}

func (e *modelExtractor) visit(flips bitpack.Bits) { e.dropped += e.inner.Extract(e.dst, flips) }

func (e *modelExtractor) visitWord(flips uint64, n int) {
	binary.BigEndian.PutUint64(e.word[:], flips<<(64-n))
	e.visit(bitpack.Bits{Data: e.word[:], Len: n})
}

func (e *modelExtractor) Extract(dst *bitpack.Writer, samples bitpack.Bits) (dropped int) {
	e.dst, e.dropped = dst, 0
	if count := samples.Len / e.Width; e.bytes == nil {
		e.lanes(samples.Data, count)
	} else if count >= 2 {
		copy(e.bytes.prepare(count), samples.Data[:count])
		e.bytes.split(count, e.Width)
	}
	e.dst = nil
	return e.dropped
}

// lanes extracts from count samples, one lane after another.
func (e *modelExtractor) lanes(samples []byte, count int) {
	rows := (count + e.Lanes - 1) / e.Lanes
	// One transposition yields up to 64 columns.
	group := 64 / e.Width
	for first := 0; first < min(e.Lanes, count); first += group {
		lanes := min(group, e.Lanes-first)
		e.transpose(samples, first, lanes, rows)
		for i := range lanes {
			e.lane(e.columns[i*e.Width:][:e.Width], (count-first-i+e.Lanes-1)/e.Lanes)
		}
	}
}

// transpose sets columns to the planes of some lanes, from lane first on.
func (e *modelExtractor) transpose(samples []byte, first, lanes, rows int) {
	e.columns = sized(e.columns, lanes*e.Width)
	stride := e.Lanes * e.Width
	if stride == 1 {
		e.columns[0] = samples
		return
	}
	size := wordBytes(rows)
	e.memory = sized(e.memory, len(e.columns)*size+kernel.StepBytes)
	for i := range e.columns {
		e.columns[i] = e.memory[i*size:] // kernels are faster with room to read on
	}
	e.tier.Columns(e.columns, samples, first*e.Width, stride, rows)
}

// lane extracts from the count samples of one lane. The planes of the state are
// the sample's own, each delayed by up to Order samples.
func (e *modelExtractor) lane(columns [][]byte, count int) {
	n, keys := count-e.Order, e.Order*e.Width
	switch {
	case n < 2:
		return
	case keys+e.Width == 1:
		e.visit(bitpack.Bits{Data: columns[0], Len: n})
		return
	case e.splitsLinearly(count):
		e.states.split(columns[0], count, e.Order)
		return
	}
	var final uint64
	for i, plane := range e.planes.prepare(keys+e.Width, n) {
		column, age := columns[i%e.Width], i/e.Width
		e.tier.Copy(plane, 0, column, age, n)
		if i < keys {
			final = final<<1 | kernel.Peek(column, n+age)>>63
		}
	}
	e.planes.split(n, keys, final)
}
