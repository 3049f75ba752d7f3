package bitpack

// A Layouter is a source that knows how its bits group into samples, as the
// readers of package source do. Any other source holds plain flips.
type Layouter interface {
	// Layout returns the bits in a sample, and the number of interleaved sources.
	Layout() (width, lanes int)
}
