package monitor

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// Repeats and line ends are faults of bytes, and know nothing of frames. They are
// looked for in segments. A frame is one if it is long and holds whole bytes.
// Other frames are joined into segments, in order.

const (
	// minSegmentBits keeps the ends of segments, across which nothing is seen, far apart.
	minSegmentBits = 16 << 13
	// maxLineEndExcess is far above the share of its bits that line ends make predictable in an input.
	maxLineEndExcess = 0.1
	// nearCopyMargin is the factor by which a near copy must predict more than a dependence, to be its cause.
	nearCopyMargin = 2
)

func framesAreSegments(cfg *Config) bool {
	return cfg.FrameBits%8 == 0 && cfg.FrameBits >= minSegmentBits
}

// A segmentScan is what can be learnt from one segment alone.
type segmentScan struct {
	fingerprints   []fingerprint
	lineEndCounts  lineEndCounts
	lineEndFinding *fit.Finding
}

func (s *segmentScan) fill(f *fingerprinter, cfg *Config, alpha *budget, segment fit.Stretch, number int64) {
	s.fingerprints = f.take(s.fingerprints, segment.Data[:segment.Len/8], cfg)
	if cfg.hashes() {
		return // line ends cost too little entropy to refute a claim
	}
	s.lineEndCounts = countLineEnds(cfg, segment, number)
	s.lineEndFinding = testLineEnds(cfg.Model, alpha, segment, number)
}

// byteTests are the tests that take the segments of a source in order.
type byteTests struct {
	history  *History
	segments int64
	lineEnds lineEndTest

	// These serve frames that are no segments.
	joined        kernel.Buffer
	joinedStart   int64 // the place of its first bit in the input
	scan          segmentScan
	fingerprinter fingerprinter
}

// reset readies the tests for the latest source of a history, and keeps their memory.
func (b *byteTests) reset(history *History) {
	b.history = history
	b.segments = 0
	b.lineEnds = lineEndTest{}
	b.joined.Truncate(0)
	b.joinedStart = 0
}

// addFrame joins a frame to those before, and calls addSegment once they are long
// enough or the input has ended.
func (b *byteTests) addFrame(cfg *Config, alpha *budget, frame bitpack.Bits, ended bool, dependence *fit.Finding) *Misfit {
	b.joined.Append(frame.Data, 0, frame.Len)
	n := b.joined.Len()
	if !ended {
		n -= n % (8 * cfg.Model.Width) // the next segment starts at a byte and a sample
	}
	isComplete := n >= minSegmentBits || ended && n > 0
	if !isComplete {
		return nil
	}
	segment := fit.Stretch{Bits: bitpack.Bits{Data: b.joined.Bytes(), Len: n}, Start: b.joinedStart}
	b.scan.fill(&b.fingerprinter, cfg, alpha, segment, b.segments)
	misfit := b.addSegment(cfg, alpha, segment, &b.scan, dependence)
	b.joined.Discard(n)
	b.joinedStart += int64(n)
	return misfit
}

// addSegment tests the next segment, and returns a fault of its bytes or nil. Such a
// fault also shows as dependence, and dependence may look like one. So if the full
// test has found a dependence, only a fault that explains it is returned.
func (b *byteTests) addSegment(cfg *Config, alpha *budget, segment fit.Stretch, scan *segmentScan, dependence *fit.Finding) *Misfit {
	var copied *Misfit
	if b.segments == 0 && !cfg.Resumes {
		copied = testStart(b.history, cfg, alpha, segment.Bits)
		b.history.keepStart(segment.Bits)
	}
	b.segments++
	repeat, isLong := testRepeats(b.history, cfg, alpha, segment, scan.fingerprints)
	cumulative := b.lineEnds.add(&scan.lineEndCounts, alpha[cumulativeLineEnds])

	alone := dependence == nil
	switch {
	case copied != nil && (alone || copied.Excess > nearCopyMargin*dependence.Excess):
		return copied
	case repeat != nil && (alone || isLong):
		return repeat
	case scan.lineEndFinding != nil && (alone || dependence.Excess < maxLineEndExcess*float64(cfg.Model.Width)):
		return misfitOf(scan.lineEndFinding)
	case alone:
		return misfitOf(cumulative)
	}
	return nil
}

// testStart compares the first bits of a source with the sources before it.
func testStart(h *History, cfg *Config, alpha *budget, first bitpack.Bits) *Misfit {
	if !cfg.hashes() {
		if copied := testNearCopy(h, first, cfg.Model, alpha[nearCopy]); copied != nil {
			return copied
		}
	}
	return testOverlap(h, cfg, first, alpha[overlap])
}
