// Package stream turns biased flips into exactly uniform bytes, through a [Reader]
// or a [Writer], or into integers, through a [Drawer].
//
// # The safe way
//
// Output from a source that does not fit the model looks fine and is not uniform.
// Package stream/auto finds a model that fits, and does all of the following. To choose
// for yourself, let package source read the capture, hand its Reader over as it is,
// and turn on the check:
//
//	capture, err := source.NewReader(file)
//	...
//	fair, err := stream.NewReader(capture, stream.WithCheck(stream.CheckStop))
//	...
//	_, err = io.ReadFull(fair, key)
//
// Then look at capture.Warnings. Put no wrapper of packages io or bufio between the
// two: it hides the width of the samples, and a die is then taken for a coin.
// source.Join, source.Limit and source.Tee keep it.
//
// # Models
//
// Any other source holds flips packed most significant bit first. The default
// model is independent flips with one bias, and [WithWidth], [WithOrder] and
// [WithLanes] widen it. A [*MisfitError] names a model to try. To pass the check
// proves nothing, and the exact methods are no substitute for a cryptographic
// conditioner. Package stream/inspect finds the model that suits a source. One that
// fits none can be hashed instead, by an extract.Hash, whose output is not exact.
//
// # Devices
//
// [WithScarceFlips] takes no more input than the output needs, [WithFrame] cuts the
// wait for a frame, and [Reader.Resume] goes on after a timeout. A [Writer] suits a
// driver that calls back with its data.
//
// # Keys
//
// Go's own key generators may ignore the Reader that they are given. In Go 1.26,
// those of crypto/ecdsa, crypto/ecdh and crypto/rsa do, as does crypto/rand.Prime,
// and they use the system's generator instead. To make a key from fair bytes, read
// them yourself, and pass them to a function such as ed25519.NewKeyFromSeed or
// ecdh.X25519().NewPrivateKey.
//
// # Threads
//
// Output depends only on the input and the options: never on the sizes of reads
// and writes, concurrency, the processor or the release.
//
// No type here is safe for concurrent use, and none closes its source or its
// destination. Under [WithConcurrency], call [Reader.Pause] before you touch the
// source again.
package stream
