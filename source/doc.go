// Package source turns captures, as people save them, into the packed flips that
// package stream reads.
//
// A [Reader] decompresses its input, finds its format or is told it, and gives
// bits packed most significant first, with samples of several bits back to back.
// A [HealthReader] watches a live device, and a [Simulator] stands in for one.
// All of them stream in constant memory, and give the same bits for any chunking
// of the input. None closes its source, or may be read by two goroutines at once.
package source
