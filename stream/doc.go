// Package stream wraps an [io.Reader] of biased flips and gives exactly uniform
// bytes, through a [Reader], or integers, through a [Drawer].
//
// The source holds flips packed most significant bit first; package source
// reads other forms. Output is exact when the source fits the model in use, by
// default independent flips with one bias. [WithCheck] tests that, and
// [WithWidth], [WithOrder] and [WithLanes] widen it. Output from a source that
// does not fit looks fine and is not uniform. A source that fits no model can
// be hashed instead, by an extract.Hash, whose output is not exact.
//
// Go's own key generators may ignore the Reader that they are given. In Go 1.26,
// those of crypto/ecdsa, crypto/ecdh and crypto/rsa do, as does crypto/rand.Prime,
// and they use the system's generator instead. To make a key from fair bytes, read
// them yourself, and pass them to a function such as ed25519.NewKeyFromSeed or
// ecdh.X25519().NewPrivateKey.
//
// Output depends only on the input and the options: never on read sizes,
// concurrency, the processor or the release.
//
// No type here is safe for concurrent use, and none closes its source.
package stream
