// Package stream wraps an [io.Reader] of biased flips and gives exactly uniform
// bytes, through a [Reader], or integers, through a [Drawer].
//
// The source holds flips packed most significant bit first; package source
// reads other forms. Output is exact when the source fits the model in use, by
// default independent flips with one bias. [WithCheck] tests that, and
// [WithWidth], [WithOrder] and [WithLanes] widen it. Output from a source that
// does not fit looks fine and is not uniform. This package is no substitute for
// a cryptographic conditioner.
//
// Output depends only on the input and the options: never on read sizes,
// concurrency, the processor or the release.
//
// No type here is safe for concurrent use, and none closes its source.
package stream
