// Package pipeline cuts an input into frames, extracts them on several threads,
// and hands back the results in the order of the input.
//
// Its user, the consumer, is one goroutine at a time. It makes a [Plan] from a
// [Config], and a [Pipeline] from the plan. For each source it calls
// [Pipeline.Start], and then [Pipeline.Next] and [Pipeline.Release] by turns. Each
// [Job] from Next holds the output of a few frames, and a [FrameResult] for each.
//
// The pipeline decides nothing about the output. Work that needs only one frame,
// such as the scan for the check, is done here on the frame's thread. Whatever needs
// the frames in order, such as to stop at a misfit, is left to the consumer.
package pipeline
