// Package inspect describes a source, and finds its way to good output: an
// exact route, or else a hash at its assessed min-entropy.
//
// A route is exact if the source fits its model, and the tests can only fail to
// refute that. A source can pass them all and be predictable.
//
// The work has four steps: to gather samples, to search for routes, to vet and
// decide among them, and only then to word the verdict.
package inspect

import (
	"io"
)

// Read examines src, which is a source.Reader or holds packed flips. It is [Gather]
// followed by [Samples.Report].
func Read(src io.Reader, opts ...Option) (*Report, error) {
	samples, err := Gather(src, opts...)
	if err != nil {
		return nil, err
	}
	return samples.Report()
}
