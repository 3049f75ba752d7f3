package inspect

// An Option configures [Read] and [Gather].
type Option func(*options)

type options struct {
	start    int
	toEnd    bool
	reading  Reading
	progress *progress // or nil
}

// WithWholeLength reads the source to its end, and examines stretches from all
// along it. Without it only the start is read, as a device has no end.
func WithWholeLength() Option { return func(o *options) { o.toEnd = true } }

// WithReading says which options the source was opened with, so that the
// report's own Reading can take their place.
func WithReading(r Reading) Option { return func(o *options) { o.reading = r } }

// WithStart reads only so many samples at the start of the source, in place of
// [StartSamples], as for a slow device. Under [WithWholeLength] it can only add to them.
func WithStart(samples int) Option { return func(o *options) { o.start = samples } }

// WithProgress has [Samples.Report] call report, on the caller's goroutine, at its start and
// after each step. The total grows once the routes to try are known. A nil report is never called.
func WithProgress(report func(done, total int)) Option {
	return func(o *options) { o.progress = &progress{report: report} }
}

// startSamples returns how many samples of a width are read before any is passed over.
func (o *options) startSamples(width int) int {
	if o.start <= 0 || o.toEnd {
		return max(o.start, StartSamples(width))
	}
	return o.start
}

// StartSamples returns how many samples of a width [Read] examines at the start
// of a source: 2^23 bits or 2^20 samples, whichever is more.
func StartSamples(width int) int { return max(1<<23/max(width, 1), 1<<20) }
