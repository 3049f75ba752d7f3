package stream

import "github.com/fairbits/fairbits/stream/internal/monitor"

// A CheckMode says what becomes of input that does not fit the model.
type CheckMode int

// The modes of [WithCheck].
const (
	// CheckOff, the default, does not look.
	CheckOff CheckMode = iota
	// CheckWarn carries on, and leaves the finding to the Misfit method.
	CheckWarn
	// CheckStrict is CheckStop with the full test on every frame. That finds a
	// fault which is both faint and brief, at many times the cost.
	CheckStrict
	// CheckStop runs the tests of CheckWarn, and stops with a [*MisfitError]. No
	// output comes from the failing frame, so every method waits for whole frames.
	CheckStop
)

// withholdsMisfits reports whether the output ends before a frame that fails. Every
// method must then wait for whole frames.
func (m CheckMode) withholdsMisfits() bool { return m == CheckStop || m == CheckStrict }

// testsEveryFrame reports whether every frame gets the full test.
func (m CheckMode) testsEveryFrame() bool { return m == CheckStrict }

// A History lets the check of one source remember others, so that a capture that
// repeats or nearly repeats an earlier one is a misfit. It takes about 2.5 MiB, and
// 4 KiB for each of the last 4,096 sources. The zero value is empty.
type History struct{ past monitor.History }
