// Package source turns captures, as people save them, into the packed flips that
// package stream reads. Give stream the source itself, and turn its check on:
//
//	capture, err := source.NewReader(file)
//	...
//	fair, err := stream.NewReader(capture, stream.WithCheck(stream.CheckStrict))
//	...
//	_, err = io.ReadFull(fair, key)
//
// Before you use the output, look at that error and at [Reader.Warnings].
//
// A source is more than its bytes: it has a width and lanes, and may end inside a
// byte. A bufio.Reader, io.LimitReader, io.MultiReader or io.TeeReader between the
// two hides that, and samples that are taken for flips give output that is not
// uniform. Use [Limit], [Join] and [Tee] there. Below a Reader, any wrapper is safe.
//
// A [Reader] decompresses its input, finds its format or is told it, and gives
// bits packed most significant first, with samples of several bits back to back.
// A [HealthReader] watches a live device, and a [Simulator] stands in for one.
// All of them stream in constant memory, and give the same bits for any chunking
// of the input. None closes its source, or may be read by two goroutines at once.
package source
