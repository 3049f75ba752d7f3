// Package inspect describes a source, and finds its way to good output: the
// exact route that yields most, or else a hash at its assessed min-entropy.
//
// A route is exact if the source fits its model, and the tests can only fail to
// refute that. A source can pass them all and be predictable.
package inspect

import (
	"errors"
	"io"

	"github.com/fairbits/fairbits/extract"
)

// ErrNoSamples reports a source that ended before its first sample.
var ErrNoSamples = errors.New("inspect: the source holds no sample")

// A Report is what was found. Its JSON form is that of the fairbits command.
// Entropies and yields are in bits for each sample of the source.
type Report struct {
	Format      string `json:"format"`
	Description string `json:"description"`
	// Samples is how many were examined. Each of them had the full test.
	Samples int `json:"samples"`
	// Whole says that those were all of the source.
	Whole bool `json:"whole"`
	// SampledFrom is the number of samples across which they were spread, or 0 if they were the first.
	SampledFrom int64 `json:"sampled_from,omitempty"`
	Width       int   `json:"width"`

	Bias      *float64 `json:"bias,omitempty"` // the share of heads, if the samples are flips
	Histogram []Bin    `json:"histogram"`
	Entropy   float64  `json:"entropy"`
	// MinEntropy goes by the most common value alone, and so is too high for a dependent source.
	MinEntropy     float64   `json:"min_entropy"`
	EntropyByOrder []float64 `json:"entropy_by_order"`
	Lags           []Lag     `json:"lags"`    // the strongest
	Periods        []int     `json:"periods"` // of the bias
	// First has the first samples, and Autocorrelation theirs from lag 1 on, for plots.
	First           []float64 `json:"-"`
	Autocorrelation []float64 `json:"-"`

	// Independent says that no dependence was found. Drift alone leaves it true.
	Independent bool   `json:"independent"`
	Finding     string `json:"finding,omitempty"`
	Drift       string `json:"drift,omitempty"`
	// Unexplained is what the best route leaves. If it is set, no route is exact.
	Unexplained string `json:"unexplained,omitempty"`
	Verdict     string `json:"verdict"`

	// Recommended says that a route fits, or leaves under 2% of the entropy unexplained.
	// It is then to open the source by Reading, and to extract under Model.
	Recommended bool          `json:"recommended"`
	Reading     Reading       `json:"-"`
	Model       extract.Model `json:"-"`
	// Flags ask the command for that route, beside those that the source was read with.
	Flags   []string `json:"flags"`
	Yields  []Yield  `json:"yields"`
	Command string   `json:"command,omitempty"`

	// Hashing is set if no route is exact, unless the source is dead or sorted, or
	// repeats itself beyond the assessed samples. Fallback is the command for it.
	Hashing  *Hashing `json:"-"`
	Fallback string   `json:"fallback,omitempty"`
}

// An Option configures [Read].
type Option func(*options)

type options struct {
	toEnd   bool
	reading Reading
}

// WithWholeLength reads the source to its end, and examines stretches from all
// along it. Without it only the start is read, as a device has no end.
func WithWholeLength() Option { return func(o *options) { o.toEnd = true } }

// WithReading says which options the source was opened with, so that the
// report's own Reading can take their place.
func WithReading(r Reading) Option { return func(o *options) { o.reading = r } }

// Read examines src, which is a source.Reader or holds packed flips. That takes up to
// several seconds. The commands in the report read standard input.
func Read(src io.Reader, opts ...Option) (*Report, error) {
	var o options
	for _, opt := range opts {
		opt(&o)
	}
	r := &Report{Format: "packed", Description: "packed flips", Flags: []string{}, Yields: []Yield{}, Periods: []int{}}
	if s, ok := src.(interface {
		Format() string
		Description() string
	}); ok {
		r.Format, r.Description = s.Format(), s.Description()
	}
	c, err := r.gather(src, o.toEnd)
	if err != nil {
		return nil, err
	}
	c.reading, c.format = o.reading, r.Format
	r.describe(c)
	return r, r.judge(c)
}
