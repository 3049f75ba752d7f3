// Package monitor runs sequential tests of a whole input and its output, at a
// small part of the cost of extracting it. The input is held to a model, or for
// hashing to a claim of min-entropy.
//
// The work has two steps. [Monitor.Scan] reads one frame on any goroutine. It
// takes counts and fingerprints, and runs the full test of package fit on a
// fixed schedule and after a screening hit. [Monitor.Accumulate] then takes the
// scan results in frame order. It adds the counts to e-processes, and looks the
// fingerprints up among earlier ones. No finding depends on how the input was
// cut up or on which goroutine scanned it.
//
// A screen is a cheap statistic that only chooses where to spend time. Every
// misfit rests on a test with a proven alpha, and by a union bound over all tests
// that could be run, a false alarm has a chance of at most [FalseAlarms].
//
// # Map
//
// The two steps:
//
//	monitor.go       the Monitor: interim tests, and accumulation in frame order
//	scan.go          the scan of one frame
//	schedule.go      the frames that are due for the full test
//
// Evidence that no model can blind:
//
//	output.go        the sequential test that the output is fair bits
//	outputcounts.go  its ones, lags and bytes
//	outputrepeats.go its repeats
//	predictors.go    when package predict competes with the model or the claim
//
// Serial correlation and drift:
//
//	lagtest.go       the sequential test of short lags, over many frames
//	trigger.go       the moving average that turns on the counting of whole frames
//	lagcounter.go    the choice among the next four, and of how much they count
//	signtest.go      the sign test, for flips with no order
//	matchedpairs.go  matched pairs within a context, for every other model
//	markovscreen.go  a faster screen for flips of a low order
//	planescreen.go   and one for wide samples with no order
//	drift.go         the screen for a bias that drifts within a frame
//
// Faults of the recording, which lie in its bytes:
//
//	segments.go      runs the next four on segments of whole bytes
//	lineends.go      line ends that a text mode put in or took out
//	nearcopy.go      a source that starts like an earlier one
//	overlap.go       a short source that shares a part with a recent one
//	repeats.go       the test of whether a matching fingerprint is beyond chance
//	history.go       what a run remembers of its sources
//	index.go         the index of recent fingerprints
//	fingerprint.go   fingerprints at anchors that the content chooses
//
// What all of them share:
//
//	alpha.go         the table that divides FalseAlarms, and alpha spending
//	eprocess.go      the e-process, which tests signs by betting on them
//	counts.go        counts of signs, and the threshold of a screening hit
//	sensitivity.go   the smallest correlation that they could have found
//	config.go, misfit.go, tester.go
//
// A further test gets a row in the table of alpha.go and a file of its own, which
// knows nothing of the Monitor. What it can learn from one frame alone goes into
// the [ScanResult], and what it carries across frames into the Monitor's evidence.
package monitor
