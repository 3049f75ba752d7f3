package monitor

import (
	"cmp"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// If the model holds, a frame's output is fair bits given its length, whatever the
// model and the method are. So these tests have nothing to learn, and a wider model
// does not weaken them. Which bits they take depends on lengths alone.
//
// Output is tested in batches, each alone and all together. A batch is the output
// of one frame, or that of several short ones.

const (
	// A frame's output is a batch of its own from longBatchBits on. Shorter ones are
	// joined into batches that grow to that length, so the first is tested at once.
	shortBatchBits = 1 << 6
	longBatchBits  = 1 << 13
	// sampledOutputBits is the part of a batch in which patterns are counted, unless all of it is.
	sampledOutputBits = 1 << 13
)

// The shares of the output's alpha. Those for a single batch are spent over the frames.
const (
	allSignsShare   = 1.0 / 2
	allBytesShare   = 1.0 / 8
	batchSignsShare = 1.0 / 8
	batchBytesShare = 1.0 / 8
	repeatsShare    = 1.0 / 8
)

// An Output is the bits of Data from one up to another, which a frame gave.
type Output struct {
	Data     []byte
	From, To int
}

// WholeOutput returns all of some bits as an Output.
func WholeOutput(bits bitpack.Bits) Output { return Output{Data: bits.Data, To: bits.Len} }

func (o Output) length() int { return o.To - o.From }

// An outputScan is what can be learnt from one frame's output alone.
type outputScan struct {
	short kernel.Buffer // the output itself, if it is no batch

	isBatch bool
	counts  *outputCounts
	finding *fit.Finding
}

// An outputScanner is the memory for scanning output.
type outputScanner struct {
	aligned, shifted kernel.Buffer
	words            wordTable
}

// scan reads the output of a frame. Unless it is to read all, it counts only the ones outside a sample.
func (s *outputScanner) scan(result *outputScan, output Output, frame int64, readsAll bool, alpha float64) {
	result.short.Truncate(0)
	result.isBatch = output.length() >= longBatchBits
	if !result.isBatch {
		result.short.Append(output.Data, output.From, output.To)
		return
	}
	s.scanBatch(result, output, frame, readsAll, alpha)
}

func (s *outputScanner) scanBatch(result *outputScan, batch Output, frame int64, readsAll bool, alpha float64) {
	if result.counts == nil {
		result.counts = new(outputCounts)
	}
	counts := result.counts
	*counts = outputCounts{}
	counts.signs[0].ones = int64(kernel.Active().OnesBetween(batch.Data, batch.From, batch.To))
	counts.signs[0].total = int64(batch.length())

	if !readsAll {
		// The sample moves on with each frame, as each part of the output has its own lanes and states.
		batch.From += int(frame%int64(batch.length()/sampledOutputBits)) * sampledOutputBits
		batch.To = batch.From + sampledOutputBits
	}
	s.aligned.Truncate(0)
	s.aligned.Append(batch.Data, batch.From, batch.To)
	sample := bitpack.Bits{Data: s.aligned.Bytes(), Len: s.aligned.Len()}
	counts.countPatterns(sample.Data[:sample.Len/8], &s.shifted)

	alpha *= spending(frame)
	result.finding = cmp.Or(
		counts.testSigns(batchSignsShare*alpha),
		s.words.testRepeats(sample, repeatsShare*alpha),
		counts.testBytes(batchBytesShare*alpha))
}

// An OutputTest is the sequential test that the output of one source is fair bits.
type OutputTest struct {
	alpha  float64
	frames int64
	sum    outputCounts

	joined     kernel.Buffer // the short outputs since the last batch of them
	joinedScan outputScan
	scanner    outputScanner
}

// NewOutputTest returns a test that fails fair bits with a chance of at most alpha.
func NewOutputTest(alpha float64) *OutputTest { return &OutputTest{alpha: alpha} }

// reset readies the test for another source, and keeps its memory.
func (t *OutputTest) reset(alpha float64) {
	t.alpha = alpha
	t.frames = 0
	t.sum = outputCounts{}
	t.joined.Truncate(0)
}

// Add tests all the output of the next frame, and returns a finding or nil.
func (t *OutputTest) Add(output Output) *fit.Finding {
	var scan outputScan
	t.scanner.scan(&scan, output, t.frames, true, t.alpha)
	return t.addScan(&scan, false)
}

// End tests what was held back for frames that will not come.
func (t *OutputTest) End() *fit.Finding { return t.addScan(new(outputScan), true) }

// addScan takes in the scan of the next frame's output.
func (t *OutputTest) addScan(scan *outputScan, isLast bool) *fit.Finding {
	frame := t.frames
	t.frames++
	if scan.isBatch {
		return t.addBatch(scan)
	}
	t.joined.Append(scan.short.Bytes(), 0, scan.short.Len())
	due := min(max(t.sum.signs[0].total/4, shortBatchBits), longBatchBits)
	if isLast {
		due = 1
	}
	if int64(t.joined.Len()) < due {
		return nil
	}
	t.scanner.scanBatch(&t.joinedScan, Output{Data: t.joined.Bytes(), To: t.joined.Len()}, frame, true, t.alpha)
	t.joined.Truncate(0)
	return t.addBatch(&t.joinedScan)
}

func (t *OutputTest) addBatch(batch *outputScan) *fit.Finding {
	t.sum.add(batch.counts)
	return cmp.Or(batch.finding, t.sum.testSigns(allSignsShare*t.alpha), t.sum.testBytes(allBytesShare*t.alpha))
}
