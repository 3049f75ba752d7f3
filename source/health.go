package source

import (
	"fmt"
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/readerr"
	"github.com/fairbits/fairbits/source/internal/health"
	"github.com/fairbits/fairbits/source/internal/window"
)

// DefaultFalseAlarm is the chance that one health test fails a source that is
// just as good as claimed: for each sample in the repetition count test, and
// for each window in the adaptive proportion test.
//
// The cutoffs are the standard's, whose proportion test leaves out that the first
// sample of a window always counts. So its true rate can be higher: by this
// default, 1.1 times at a min-entropy of 1, 5.2 times at 8 and 166 times at 16.
// [HealthReader.FalseAlarms] gives both rates.
const DefaultFalseAlarm = 0x1p-40

// Health is what a [HealthReader] holds a source to.
type Health struct {
	// MinEntropy is the claimed min-entropy of a sample in bits, above 0 and at
	// most its width.
	MinEntropy float64
	// FalseAlarm is above 0 and below 1. Zero means [DefaultFalseAlarm].
	FalseAlarm float64
	// Width is the bits in a sample. Zero means the width from the source's Layout
	// method, or 1 if it has none. It may join flips into samples, and any other
	// width that differs from the source's is an error.
	Width int
}

// A HealthError reports a source that failed a health test.
type HealthError struct {
	Test   string // "repetition count" or "adaptive proportion"
	Sample int64  // the first of the failing window, from 0
	Cutoff int64  // the length of a run, or the count in the window, that was reached
}

func (e *HealthError) Error() string {
	found := "in a row"
	if e.Test == health.Proportion {
		found = "in all"
	}
	return fmt.Sprintf("source: the %s test failed in the window from sample %d on: one value came %d times %s", e.Test, e.Sample, e.Cutoff, found)
}

// Is tells the Resume method of package stream that the error is final.
func (e *HealthError) Is(target error) bool { return target == readerr.ErrFinal }

// A HealthReader passes on packed flips that have passed the repetition count
// and adaptive proportion tests of NIST SP 800-90B, section 4.4. Those catch a
// device that breaks; they do not show that one is good.
//
// It holds back each window, of 1,024 flips or of 512 wider samples, until all
// of it has passed. A failure is a [*HealthError] after the windows before it.
// A timeout of the source passes through, and the open window stays held.
type HealthReader struct {
	source       io.Reader
	src          window.Relay
	tests        health.Tests
	minEntropy   float64
	width, lanes int

	held                []byte
	taken, passed, fill int   // bits of held
	err                 error // that follows the bits which have passed
	lastErr             error // that a read gave
}

var _ bitpack.BitReader = (*HealthReader)(nil)

// NewHealthReader returns a HealthReader on src, which may be a
// [bitpack.BitReader]. It reads nothing yet. It refuses a claim whose cutoff no
// source can pass.
func NewHealthReader(src io.Reader, claim Health) (*HealthReader, error) {
	width, lanes := layoutOf(src)
	if width > 1 && claim.Width != 0 && claim.Width != width {
		return nil, fmt.Errorf("source: the source's samples have width %d, not %d; leave out Health.Width", width, claim.Width)
	}
	if claim.Width != 0 {
		width = claim.Width
	}
	if claim.FalseAlarm == 0 {
		claim.FalseAlarm = DefaultFalseAlarm
	}
	if err := checkWidth("width", width); err != nil {
		return nil, err
	}
	if !(claim.MinEntropy > 0 && claim.MinEntropy <= float64(width)) {
		return nil, fmt.Errorf("source: min-entropy %v is not above 0 and at most %d, the bits in a sample", claim.MinEntropy, width)
	}
	if !(claim.FalseAlarm > 0 && claim.FalseAlarm < 1) {
		return nil, fmt.Errorf("source: false-alarm rate %v is not above 0 and below 1", claim.FalseAlarm)
	}
	h := &HealthReader{source: src, minEntropy: claim.MinEntropy, width: width, lanes: lanes, held: make([]byte, health.MaxBytes)}
	h.tests = health.New(width, claim.MinEntropy, claim.FalseAlarm)
	if !h.tests.CanPass() {
		return nil, refuse(fmt.Sprintf("at min-entropy %v and false-alarm rate %v the proportion test's cutoff is 1, which no source can pass", claim.MinEntropy, claim.FalseAlarm),
			"lower --false-alarm, or leave it out")
	}
	h.src.Reset(src)
	return h, nil
}

// FalseAlarms returns the greatest chances that independent samples with the claimed
// min-entropy fail: for each sample in the repetition count test, and for each window
// in the adaptive proportion test.
func (h *HealthReader) FalseAlarms() (repetition, proportion float64) {
	return h.tests.FalseAlarms(h.minEntropy)
}

// Layout returns the bits in a sample and the source's channels, as [Reader.Layout] does.
func (h *HealthReader) Layout() (width, lanes int) { return h.width, h.lanes }

// MayRegroup reports whether the source does, as [Reader.MayRegroup] describes.
func (h *HealthReader) MayRegroup() bool { return mayRegroup(h.source) }

// Resume returns nil if reading may go on, as after a timeout, and otherwise the error that is final.
func (h *HealthReader) Resume() error { return resume(h.source, h.lastErr) }

// Read implements [io.Reader].
func (h *HealthReader) Read(p []byte) (int, error) {
	h.notePlainRead()
	n, err := h.read(p, 8)
	return n / 8, err
}

func (h *HealthReader) notePlainRead() { notePlainRead(h.source) }

// ReadBits implements [bitpack.BitReader].
func (h *HealthReader) ReadBits(p []byte) (int, error) { return h.read(p, 1) }

// read hands out a multiple of unit bits. Windows are whole bytes, so only the
// end of the input can leave fewer than that.
func (h *HealthReader) read(p []byte, unit int) (int, error) {
	for h.passed-h.taken < unit {
		if h.err != nil {
			h.lastErr = window.Take(&h.err)
			return 0, h.lastErr
		}
		h.err = h.advance()
	}
	n := min(h.passed-h.taken, 8*min(len(p), len(h.held))) / unit * unit
	kernel.Active().Copy(p, 0, h.held, h.taken, n)
	h.taken += n
	return n, nil
}

func (h *HealthReader) advance() error {
	copy(h.held, h.held[h.passed/8:kernel.Bytes(h.fill)])
	h.fill -= h.passed
	h.taken, h.passed = 0, 0
	n, err := h.src.Fill(h.held, h.fill, 8*len(h.held))
	h.fill += n
	var failure *health.Failure
	h.passed, failure = h.tests.Test(h.held, h.fill, err != nil && !readerr.IsTimeout(err))
	if failure != nil {
		return (*HealthError)(failure)
	}
	return err
}
