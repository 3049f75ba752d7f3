package monitor

import (
	"slices"
	"sync/atomic"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

// The first frame has an interim test at firstInterimBits, and each time that it
// has doubled. These tests share their alpha equally.
const (
	firstInterimBits = 1 << 10
	maxInterimTests  = 11
)

// predictedPrefixes are the lengths of the interim tests that include the predictors.
var predictedPrefixes = [...]int{1 << 10, 1 << 13, 1 << 16, 1 << 20}

// Coverage counts the bits that were scanned, and those that had the full test.
type Coverage struct{ Watched, Tested int64 }

// A Monitor follows one source until its first misfit. [Monitor.Scan] may be called
// from many goroutines, and the other methods from one at a time.
type Monitor struct {
	Config
	alpha   budget // of this source
	stopped atomic.Bool

	// Scan uses nothing below.
	evidence
	bytes   byteTests
	output  OutputTest
	counter lagCounter // for the frames that the trigger picks
}

// evidence is what a Monitor has gathered from the frames so far.
type evidence struct {
	misfit       *Misfit
	coverage     Coverage
	frames       int64
	interimsDone int
	trigger      trigger
	lags         lagTest
}

// Start readies a Monitor, on which no scan is under way, for the next source of a history.
func (m *Monitor) Start(config Config, history *History) {
	m.Config = config
	m.alpha = sourceBudget(history.beginSource())
	m.stopped.Store(false)
	m.evidence = evidence{lags: lagTest{model: config.Model, alpha: m.alpha[cumulativeLags]}}
	m.bytes.reset(history)
	m.output.reset(m.alpha[fairOutput])
}

// Misfit returns the first misfit, or nil. That of an interim test stands until the
// first frame ends, when one from the whole frame takes its place.
func (m *Monitor) Misfit() *Misfit { return m.misfit }

// Stopped reports whether a misfit has ended the check.
func (m *Monitor) Stopped() bool { return m.stopped.Load() }

// Coverage returns how much had each test, up to the first misfit.
func (m *Monitor) Coverage() Coverage { return m.coverage }

// Scan reads a whole frame and its output. It returns nil once a misfit has ended the check.
func (m *Monitor) Scan(s *Scanner, frame fit.Stretch, output Output, number int64) *ScanResult {
	if m.Stopped() {
		return nil
	}
	return s.scan(&m.Config, &m.alpha, frame, output, number)
}

// InterimTest tests as much of the first frame as has come, at lengths that are fixed beforehand.
func (m *Monitor) InterimTest(soFar bitpack.Bits) {
	if !m.InterimTests {
		return
	}
	longest := min(soFar.Len, m.FrameBits-1) // the whole frame has its own test
	for m.misfit == nil && m.interimsDone < maxInterimTests {
		prefix := bitpack.Bits{Data: soFar.Data, Len: firstInterimBits << m.interimsDone}
		if prefix.Len > longest {
			return
		}
		m.interimsDone++
		m.coverage.Tested = max(m.coverage.Tested, int64(prefix.Len))
		if f := m.testPrefix(prefix); f != nil {
			m.misfit = m.withAdvice(f, fit.Stretch{Bits: soFar})
		}
	}
}

// testPrefix is one interim test.
func (m *Monitor) testPrefix(prefix bitpack.Bits) (f *fit.Finding) {
	if !m.hashes() {
		f = withTester(func(t *fit.Tester) *fit.Finding {
			return t.Test(prefix, m.Model, m.alpha[interimDependence]/maxInterimTests)
		})
	}
	if f != nil || m.NoPredictors || !slices.Contains(predictedPrefixes[:], prefix.Len) {
		return f
	}
	return testPredictors(&m.Config, prefix, predict.Light, m.alpha[interimPredictors]/float64(len(predictedPrefixes)))
}

// Accumulate takes in the next frame, with the result of its scan. A short frame is the last.
func (m *Monitor) Accumulate(frame fit.Stretch, scan *ScanResult) {
	if m.Stopped() {
		return
	}
	number := m.frames
	m.frames++
	if number == 0 {
		m.coverage.Tested = 0 // the interim tests saw nothing that the frame's own test does not
	}
	m.coverage.Watched += int64(frame.Len)
	m.coverage.Tested += int64(scan.testedBits)

	misfit := m.findMisfit(frame, scan, number)
	if misfit == nil && m.TestsOutput {
		misfit = m.withAdvice(m.output.addScan(&scan.output, m.isLast(frame)), frame)
	}
	if misfit == nil && number == 0 {
		// Whether the frame came slowly or at once, it gets the same tests.
		m.InterimTest(frame.Bits)
		misfit = m.misfit
	}
	m.stopOn(misfit)
	if m.isLast(frame) {
		m.End()
	}
}

// End tests what was held back for frames that will not come.
func (m *Monitor) End() {
	if !m.Stopped() {
		m.stopOn(m.bytes.addFrame(&m.Config, &m.alpha, bitpack.Bits{}, true, nil))
	}
	if !m.Stopped() {
		m.stopOn(misfitOf(withoutAdvice(m.lags.flush(m.frames - 1))))
	}
	if !m.Stopped() {
		m.stopOn(misfitOf(m.output.End()))
	}
}

func (m *Monitor) isLast(frame fit.Stretch) bool { return frame.Len < m.FrameBits }

// findMisfit returns the misfit that best explains a frame, or nil. A fault of
// the recording goes before a dependence, as it causes one and no model mends it.
func (m *Monitor) findMisfit(frame fit.Stretch, scan *ScanResult, number int64) *Misfit {
	byteFault := m.testBytes(frame, scan)
	finding := scan.finding
	if finding == nil {
		if byteFault != nil || m.hashes() {
			return byteFault
		}
		return m.withTriedAdvice(m.testLags(frame, scan, number), frame)
	}
	window := frame.Part(scan.findingAt, m.windowBits())
	named := finding.Name(window, m.Model)
	switch {
	case named && finding.Kind == fit.Sorted: // sorted input repeats too, which says less
		return misfitOf(finding)
	case byteFault != nil && byteFault.IsRun && !named:
		// A sticky source has such runs by nature, and then an order covers them.
		if advised := m.withAdvice(finding, window); !m.NoAdvice && advised.Try != nil && advised.Try.Lanes == m.Model.Lanes {
			return advised
		}
		return byteFault
	case byteFault != nil:
		return byteFault
	case named:
		return misfitOf(finding)
	}
	return m.withAdvice(finding, window)
}

// testBytes hands a frame to the tests for repeats and line ends.
func (m *Monitor) testBytes(frame fit.Stretch, scan *ScanResult) *Misfit {
	if framesAreSegments(&m.Config) {
		return m.bytes.addSegment(&m.Config, &m.alpha, frame, &scan.segment, scan.finding)
	}
	return m.bytes.addFrame(&m.Config, &m.alpha, frame.Bits, m.isLast(frame), scan.finding)
}

// testLags hands a frame to the sequential test of short lags. Only earlier frames
// decide whether it is counted in full, so its signs stay fair.
func (m *Monitor) testLags(frame fit.Stretch, scan *ScanResult, number int64) *fit.Finding {
	countsAll := m.trigger.on
	m.trigger.add(&scan.lags, frame.Len, m.Model)
	counts := &scan.lags
	if countsAll {
		all := m.countAll(frame)
		counts = &all
	} else if !usesSignTest(m.Model) {
		return nil // the scan's counts are only a screen
	}
	if scan.screeningHit {
		return m.lags.addAlone(counts, frame.Len, number)
	}
	return m.lags.add(counts, frame.Len, number)
}

// countAll returns the counts of all the windows of a frame.
func (m *Monitor) countAll(frame fit.Stretch) (sum lagCounts) {
	size := m.windowBits()
	for at := 0; at < frame.Len; at += size {
		counts := m.counter.countAll(frame.Part(at, size).Bits, m.Model)
		sum.add(&counts)
	}
	return sum
}

// withAdvice makes a misfit of a finding in some input, with a model or a method
// that the input passes under, if there is one. It passes nil through.
func (m *Monitor) withAdvice(f *fit.Finding, input fit.Stretch) *Misfit {
	if f != nil && !m.NoAdvice && !m.hashes() {
		f.Advise(input, m.Model, m.Regroup)
	}
	return m.withTriedAdvice(f, input)
}

// withTriedAdvice is withAdvice for a finding that has its own model to try.
func (m *Monitor) withTriedAdvice(f *fit.Finding, input fit.Stretch) *Misfit {
	if f == nil || m.NoAdvice || m.hashes() {
		return misfitOf(f)
	}
	if f.Try != nil && !m.passesUnder(*f.Try, m.Method, input) {
		f.Try = nil
	}
	if f.Kind == fit.Drift && m.Model == fit.Plain && m.passesUnder(m.Model, fit.DriftBearer(), input) {
		f.TryMethod = fit.DriftBearer()
	}
	return misfitOf(f)
}

// withoutAdvice serves a finding whose samples are no longer at hand to try it on.
func withoutAdvice(f *fit.Finding) *fit.Finding {
	if f != nil {
		f.Try = nil
	}
	return f
}

// passesUnder reports whether the first window of some input, as one frame, passes
// the check under another model and method.
func (m *Monitor) passesUnder(model extract.Model, method extract.Method, input fit.Stretch) bool {
	modelled, err := extract.Modelled(method, model)
	if err != nil {
		return false
	}
	frame := fit.Stretch{Bits: input.Aligned(model.Width)}
	frame.Len -= frame.Len % model.Width
	var output bitpack.Writer
	modelled.NewExtractor().Extract(&output, frame.Bits)
	if output.Bits().Len == 0 {
		return false
	}

	var trial Monitor
	trial.Start(Config{
		Model: model, FrameBits: frame.Len + model.Width, HoldsBytes: m.HoldsBytes,
		TestsOutput: true, TestsDrift: !fit.BearsDrift(method, model), NoAdvice: true,
	}, new(History))
	trial.alpha[windowPredictors] = CautiousAlpha
	trial.alpha[fairOutput] = CautiousAlpha
	trial.output.reset(CautiousAlpha)
	trial.Accumulate(frame, trial.Scan(new(Scanner), frame, WholeOutput(output.Bits()), 0))
	return trial.Misfit() == nil
}

// stopOn ends the check at the latest frame, unless misfit is nil.
func (m *Monitor) stopOn(misfit *Misfit) {
	if misfit == nil {
		return
	}
	misfit.Frame = m.frames - 1
	m.misfit = misfit
	m.stopped.Store(true)
}
