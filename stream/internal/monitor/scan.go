package monitor

import (
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A ScanResult is what the scan of a frame found.
type ScanResult struct {
	lags         lagCounts // of a subsample
	screeningHit bool
	testedBits   int          // that had the full test
	finding      *fit.Finding // of the full test
	findingAt    int          // the start of the last window that had the full test
	segment      segmentScan  // if frames serve as segments
	output       outputScan
}

// A Scanner is the memory for one goroutine's scans. The zero value is ready for use.
type Scanner struct {
	results []*ScanResult
	used    int // of the results

	lags          lagCounter
	fingerprinter fingerprinter
	output        outputScanner
}

// Reset lets the Scanner reuse every ScanResult that it has handed out.
func (s *Scanner) Reset() { s.used = 0 }

// newResult returns an empty result, which keeps the memory of an earlier one.
func (s *Scanner) newResult() *ScanResult {
	if s.used == len(s.results) {
		s.results = append(s.results, new(ScanResult))
	}
	r := s.results[s.used]
	s.used++
	*r = ScanResult{segment: segmentScan{fingerprints: r.segment.fingerprints[:0]}, output: r.output}
	return r
}

// scan reads a frame and its output.
func (s *Scanner) scan(cfg *Config, alpha *budget, frame fit.Stretch, output Output, number int64) *ScanResult {
	r := s.newResult()
	if cfg.hashes() {
		scanForClaim(r, cfg, alpha, frame, number)
	} else {
		s.scanForModel(r, cfg, alpha, frame, number)
	}
	if framesAreSegments(cfg) {
		r.segment.fill(&s.fingerprinter, cfg, alpha, frame, number)
	}
	if cfg.TestsOutput {
		readsAll := r.testedBits > 0 || isEarly(frame)
		s.output.scan(&r.output, output, number, readsAll, alpha[fairOutput])
	}
	return r
}

// scanForClaim gives the predictors each window that needs them. They are all of a claim's full test.
func scanForClaim(r *ScanResult, cfg *Config, alpha *budget, frame fit.Stretch, number int64) {
	size := cfg.windowBits()
	windows := (frame.Len + size - 1) / size
	for at := 0; at < frame.Len && r.finding == nil; at += size {
		window := frame.Part(at, size)
		scheduled := at == 0 && isScheduled(number)
		if scheduled || cfg.Strict || screenClaim(cfg, window.Bits) {
			r.testedBits += window.Len
			r.findingAt = at
			r.finding = testPredictors(cfg, window.Bits, effortFor(window), alpha.spend(windowPredictors, number)/float64(windows))
		}
	}
}

// scanForModel screens each window of a frame, and gives the full test to those that need it.
func (s *Scanner) scanForModel(r *ScanResult, cfg *Config, alpha *budget, frame fit.Stretch, number int64) {
	size := cfg.windowBits()
	windows := (frame.Len + size - 1) / size
	for at := 0; at < frame.Len; at += size {
		window := frame.Part(at, size)
		var counts lagCounts
		hit := s.lags.screen(&counts, window, cfg)
		r.screeningHit = r.screeningHit || hit
		r.lags.add(&counts)

		scheduled := at == 0 && isScheduled(number) && !cfg.Resumes
		needsFullTest := hit || scheduled || cfg.Strict
		if needsFullTest && r.finding == nil {
			r.testedBits += window.Len
			r.findingAt = at
			r.finding = s.fullTest(cfg, alpha, window, number, windows)
		}
	}
	if needsDriftTest(cfg, frame, r) {
		drift := withTester(func(t *fit.Tester) *fit.Finding {
			return t.Drift(frame.Bits, cfg.Model, alpha.spend(frameDrift, number))
		})
		r.finding = fit.Stronger(r.finding, drift)
	}
	if r.finding == nil && needsPredictors(cfg, number) {
		r.findingAt = 0
		r.finding = testPredictors(cfg, frame.Bits, effortFor(frame), alpha.spend(windowPredictors, number))
	}
}

// needsDriftTest reports whether drift matters, and the frame either had the full
// test or has a hit in the screen for drift, which only flips with no order get.
func needsDriftTest(cfg *Config, frame fit.Stretch, r *ScanResult) bool {
	if !cfg.TestsDrift {
		return false
	}
	if r.testedBits > 0 {
		return true
	}
	return usesSignTest(cfg.Model) && screenDrift(frame.Bits, cfg.Model.Lanes)
}

// fullTest tests one of the windows that share a frame's alpha. Package fit must
// learn a bias for each context, so where those are many, a full count of the
// short lags has more power, and the window gets that too unless a screen has cleared them.
func (s *Scanner) fullTest(cfg *Config, alpha *budget, window fit.Stretch, frame int64, windows int) *fit.Finding {
	isClear := false
	f := withTester(func(t *fit.Tester) *fit.Finding {
		t.Thorough = window.Start == 0
		found := t.Test(window.Bits, cfg.Model, alpha.spend(windowDependence, frame)/float64(windows))
		isClear = t.ClearsShortLags(kernel.SignLags)
		return found
	})
	if f != nil || cfg.Model == fit.Plain || isClear || s.lags.clears(window.Bits, cfg.Model) {
		return f
	}
	counts := s.lags.countAll(window.Bits, cfg.Model)
	test := lagTest{model: cfg.Model, alpha: alpha.spend(windowLags, frame) / float64(windows)}
	return test.addAlone(&counts, window.Len, frame)
}
