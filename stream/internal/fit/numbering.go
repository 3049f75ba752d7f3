package fit

import (
	"bytes"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

// The contexts of one lane and state form a binary tree, whose root is that of a
// sample's highest bit. The bits of a sample lead down that tree, so its last
// context and bit, its leaf, tell all the others. A table of counts is therefore
// filled at one step for each sample, and then summed up towards the roots.

// An edge is a context and the bit that came in it.
type edge uint32

// noContext is the row of the samples whose state is not known. Context c has row c+1.
const noContext = 0

func edgeOf(row int32, bit uint64) edge { return edge(row)<<1 | edge(bit) }

func (e edge) row() int { return int(e >> 1) }
func (e edge) bit() int { return int(e & 1) }

// mostDirectKeys is the number of possible contexts up to which a table finds them, in place of a map.
const mostDirectKeys = 1 << 20

// A numbering numbers the contexts of a window as they appear, so each comes after its parent.
// Only for flips that are read by lane, it numbers all that there could be, by lane and state.
type numbering struct {
	// These have an entry for each sample.
	leaves []edge
	values []uint16

	// These have an entry for each row.
	parents  []edge     // the edge that leads to it, which for a root has noContext
	children [][2]int32 // the rows that it leads to so far, for wide samples

	lastRows []int32          // by lane, state and all of a sample's bits but the last, if those are few
	roots    map[uint64]int32 // by lane and state, while samples are being numbered
	pasts    []uint64         // the latest bits of each lane

	of numberedWindow
}

// A numberedWindow is what a numbering was made from.
type numberedWindow struct {
	model  extract.Model
	data   []byte // a copy
	n, run int
}

func (g *numbering) isOf(model extract.Model, data []byte, n, run int) bool {
	return g.of.model == model && g.of.n == n && g.of.run == run && bytes.Equal(g.of.data, data)
}

// renumber finds the leaves of n bits. Each run of them starts in no known state.
func (g *numbering) renumber(model extract.Model, data []byte, n, run int) {
	g.of = numberedWindow{model, append(g.of.data[:0], data...), n, run}
	g.leaves = sized(g.leaves, n/model.Width)
	g.values = sized(g.values, n/model.Width)
	kernel.Unpack(g.values, data, model.Width)
	g.parents = append(g.parents[:0], 0)
	g.children = append(g.children[:0], [2]int32{})
	g.pasts = resized(g.pasts, model.Lanes)
	g.roots = map[uint64]int32{}
	g.lastRows = g.lastRows[:0]
	if keys := uint64(model.Lanes) << ((model.Order+1)*model.Width - 1); keys <= mostDirectKeys {
		g.lastRows = resized(g.lastRows, int(keys))
	}
	if readsByLane(model, n) {
		for key := range g.lastRows {
			g.lastRows[key] = g.newRow(edgeOf(noContext, 0))
		}
	}
	for start := 0; start < n; start += run {
		from, to := start/model.Width, min(start+run, n)/model.Width
		known := min(from+model.Order*model.Lanes, to)
		g.skipSamples(from, known)
		g.numberSamples(known, to)
	}
	g.roots = nil
}

// skipSamples gives each lane its state, from a range of samples that starts a row of lanes.
func (g *numbering) skipSamples(from, to int) {
	width := g.of.model.Width
	for i := from; i < to; i++ {
		past := &g.pasts[(i-from)%len(g.pasts)]
		*past = *past<<width | uint64(g.values[i])
		g.leaves[i] = edgeOf(noContext, *past&1)
	}
}

// numberSamples finds the leaves of a range of samples that starts a row of lanes.
func (g *numbering) numberSamples(from, to int) {
	// A lane keeps its number above its state, in the place that they have in a path.
	width, stateBits := g.of.model.Width&63, g.of.model.Order*g.of.model.Width
	stateMask := (uint64(1)<<stateBits - 1) << width
	chains := g.pasts
	for lane, past := range chains {
		chains[lane] = uint64(lane)<<(stateBits+width) | past<<width&stateMask
	}
	leaves, lastRows := g.leaves[from:to], g.lastRows
	lane := 0
	for i, value := range g.values[from:to] {
		path := chains[lane] | uint64(value)
		chains[lane] = chains[lane]&^stateMask | path<<width&stateMask
		var row int32
		if key := path >> 1; key < uint64(len(lastRows)) {
			row = lastRows[key]
		}
		if row == noContext {
			row = g.descend(path)
		}
		leaves[i] = edgeOf(row, uint64(value&1))
		lane++
		if lane == len(chains) {
			lane = 0
		}
	}
}

// descend returns the last row on a path, which is a lane, a state and a sample. It adds the rows that are new.
func (g *numbering) descend(path uint64) (row int32) {
	width, hasTable := g.of.model.Width, len(g.lastRows) > 0
	if width == 1 && hasTable { // which would have had it
		row = g.newRow(edgeOf(noContext, 0))
	} else if row = g.roots[path>>width]; row == noContext {
		row = g.newRow(edgeOf(noContext, 0))
		g.roots[path>>width] = row
	}
	for below := width - 1; below > 0; below-- {
		bit := path >> (below & 63) & 1
		child := g.children[row][bit]
		if child == noContext {
			child = g.newRow(edgeOf(row, bit))
			g.children[row][bit] = child
		}
		row = child
	}
	if hasTable {
		g.lastRows[path>>1] = row
	}
	return row
}

func (g *numbering) newRow(parent edge) int32 {
	g.parents = append(g.parents, parent)
	if g.of.model.Width > 1 {
		g.children = append(g.children, [2]int32{})
	}
	return int32(len(g.parents) - 1)
}

// root returns the row of a sample's highest bit, which stands for its lane and state.
func (g *numbering) root(sample int) int {
	row := g.leaves[sample].row()
	for g.parents[row].row() != noContext {
		row = g.parents[row].row()
	}
	return row
}
