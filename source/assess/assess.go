// Package assess estimates the min-entropy of a source from its samples, with the
// ten estimators for sources that are not IID in NIST SP 800-90B, section 6.3.
// It combines them as NIST's program ea_non_iid does.
//
// The result is an estimate, and no validation: there are no restart tests and
// no IID track, and a source with a pattern that no estimator looks for, such as
// a seeded generator, gets a figure that it does not deserve.
//
// The functions may be called from several goroutines at once.
package assess

import (
	"errors"
	"fmt"
	"runtime"
)

// A Result is an assessment.
type Result struct {
	// MinEntropy is the lowest estimate, in bits a sample. It is 0 for a source
	// that never changes.
	MinEntropy float64
	// Samples is how many were assessed.
	Samples int
	// Shift and Bits say what was assessed of each sample: the Bits bits, at most
	// 8, above its lowest Shift. High bits that are 0 in all samples are left out.
	// If more than 8 remain, those taken start at the lowest that varies, or are
	// the highest 8.
	Shift, Bits int
	// Estimates are in the standard's order, each on the samples and then on the
	// bit string. One that the samples are too few for is left out, and so is LRS
	// if every length that repeats is covered by t-tuple.
	Estimates []Estimate
	// Lowest is the first of Estimates that gives MinEntropy.
	Lowest Estimate
}

// An Estimate is what one estimator found.
type Estimate struct {
	// Estimator is "most common value", "collision", "Markov", "compression",
	// "t-tuple", "LRS", "MultiMCW", "lag", "MultiMMC" or "LZ78Y".
	Estimator string
	// BitString says that it read the samples' bits one after another, highest
	// first. That is done for samples that take more than two values.
	BitString bool
	// MinEntropy is in bits a sample. On the bit string it is in bits a bit, and
	// counts [Result.Bits] times.
	MinEntropy float64
}

// An Option configures [MinEntropy].
type Option func(*options) error

type options struct {
	concurrency int
	progress    func(done, total int)
}

// WithConcurrency sets how many estimators run at once, from 1. The default is
// GOMAXPROCS. It does not change the result.
func WithConcurrency(n int) Option {
	return func(o *options) error {
		if n < 1 {
			return fmt.Errorf("assess: a concurrency of %d is below 1", n)
		}
		o.concurrency = n
		return nil
	}
}

// WithProgress has report called, on the caller's goroutine, at the start and
// after each step of the work.
func WithProgress(report func(done, total int)) Option {
	return func(o *options) error {
		if report == nil {
			return errors.New("assess: the progress function is nil")
		}
		o.progress = report
		return nil
	}
}

// MinEntropy assesses all of samples, which number from [MinSamples] to
// [MaxSamples]. Its time and memory grow in step with the bits assessed.
func MinEntropy(samples Samples, opts ...Option) (*Result, error) {
	o := options{concurrency: runtime.GOMAXPROCS(0), progress: func(int, int) {}}
	for _, opt := range opts {
		if opt == nil {
			return nil, errors.New("assess: an option is nil")
		}
		if err := opt(&o); err != nil {
			return nil, err
		}
	}
	if err := samples.validate(); err != nil {
		return nil, err
	}
	values, shift, bits := samples.narrow()
	sequences := []*sequence{ranks(values)}
	if sequences[0].alphabet > 2 {
		sequences = append(sequences, bitString(values, bits))
	}
	r := &Result{Samples: len(values), Shift: shift, Bits: bits, Estimates: estimateAll(sequences, o)}
	for i, e := range r.Estimates {
		perSample := e.MinEntropy
		if e.BitString {
			perSample *= float64(bits)
		}
		if i == 0 || perSample < r.MinEntropy {
			r.MinEntropy, r.Lowest = perSample, e
		}
	}
	return r, nil
}
