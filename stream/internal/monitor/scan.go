package monitor

import (
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// testPeriod is the distance between the frames of a long input that get the full test without a doubt.
const testPeriod = 4096

// scheduled reports whether a frame gets the full test in any case: frame 0, the
// powers of 4, and then every testPeriod-th.
func scheduled(frame int64) bool {
	powerOfFour := frame&(frame-1) == 0 && bits.Len64(uint64(frame))%2 == 1
	return frame%testPeriod == 0 || powerOfFour
}

// ScanResult are what the scan of a frame found.
type ScanResult struct {
	lags    lagTallies
	doubted bool
	tested  int          // bits that had the full test
	finding *fit.Finding // of the full test
	foundAt int          // the start of the window in which it was made
	bytes   byteNotes
}

// A Scanner is the memory for one goroutine's scans. The zero value is ready for use.
type Scanner struct {
	notes []*ScanResult
	used  int

	first, second kernel.Buffer // the two strings whose difference is watched
	visits        visits
	peaks         []uint32
}

// Reset lets the Scanner reuse the ScanResult that it has handed out.
func (s *Scanner) Reset() { s.used = 0 }

func (s *Scanner) blankNotes() *ScanResult {
	if s.used == len(s.notes) {
		s.notes = append(s.notes, new(ScanResult))
	}
	n := s.notes[s.used]
	s.used++
	*n = ScanResult{bytes: byteNotes{marks: n.bytes.marks[:0]}}
	return n
}

// Scan reads a whole frame. It returns nil once a misfit has ended the check.
func (c *Monitor) Scan(s *Scanner, frame fit.Stretch, number int64) *ScanResult {
	if c.settled.Load() {
		return nil
	}
	n, size := s.blankNotes(), c.windowBits()
	windows := (frame.Len + size - 1) / size
	level := func() float64 { return c.level * share(number) / 2 } // for the windows, and again for drift
	for at := 0; at < frame.Len; at += size {
		window := frame.Part(at, size)
		var lags lagTallies
		doubted := c.watchLags(s, &lags, window) || lags.doubtful()
		n.doubted = n.doubted || doubted
		n.lags.add(&lags)
		if n.finding == nil && (doubted || c.Strict || at == 0 && scheduled(number) && !c.Resumes) {
			n.tested, n.foundAt = n.tested+window.Len, at
			n.finding = c.test(s, window, number, level()/float64(windows))
		}
	}
	if c.TestsDrift && (n.tested > 0 || c.watchesSigns() && mayDrift(frame.Bits, c.Model.Lanes)) {
		n.finding = fit.Stronger(n.finding, withTester(func(t *fit.Tester) *fit.Finding { return t.Drift(frame.Bits, c.Model, level()) }))
	}
	if c.scansBytes() {
		c.scanBytes(s, &n.bytes, frame, number)
	}
	return n
}

// test is the full test of a window. That of package fit must learn a bias for each
// context, so where those are many, a full count of the nearest lags sees more.
func (c *Monitor) test(s *Scanner, window fit.Stretch, number int64, level float64) *fit.Finding {
	f := withTester(func(t *fit.Tester) *fit.Finding {
		t.Thorough = window.Start == 0
		return t.Test(window.Bits, c.Model, level/2)
	})
	if f != nil || c.Model == fit.Plain {
		return f
	}
	alone := lagAccount{pending: c.countAll(s, window.Bits), bits: window.Len, since: number}
	return c.enterLags(&alone, number, level/2)
}

// countAll returns the tallies of all the signs or visits in a window.
func (c *Monitor) countAll(s *Scanner, window bitpack.Bits) (lags lagTallies) {
	if c.watchesSigns() {
		c.watchSigns(s, &lags, window, closely)
	} else {
		s.visits.watch(&lags, window, c.Model, 1)
	}
	return lags
}

// watchLags fills in the tallies of a window, and reports whether something else about it is odd.
func (c *Monitor) watchLags(s *Scanner, lags *lagTallies, window fit.Stretch) (odd bool) {
	atStart := window.Start < closeBits
	switch {
	case c.watchesSigns() && atStart:
		return c.watchSigns(s, lags, window.Bits, closely)
	case c.watchesSigns():
		return c.watchSigns(s, lags, window.Bits, sparsely)
	}
	few := c.Model.Width == 1 && lopsided(window.Ones(), window.Len)
	if c.screensChain() {
		screenChain(lags, window.Bits, c.Model.Order, few)
	} else {
		s.visits.watch(lags, window.Bits, c.Model, visitStep(c.Model, atStart, few))
	}
	return false
}

// lopsided reports flips with so few of one face that a sample of them would hold too few pairs.
func lopsided(heads, flips int) bool { return min(heads, flips-heads) < flips/16 }
