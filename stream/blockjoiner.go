package stream

import (
	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// A blockJoiner gathers the blocks of a hash, which come as soon as they are whole,
// into the frames of its check.
type blockJoiner struct {
	monitor             *monitor.Monitor
	blockBits, hashBits int
	input, output       kernel.Buffer // of the open frame
	frame               int64
	scanner             monitor.Scanner
}

func (b *blockJoiner) reset() {
	b.input.Truncate(0)
	b.output.Truncate(0)
	b.frame = 0
}

// add takes in some blocks and their output. Only the last of all may be short.
func (b *blockJoiner) add(blocks bitpack.Bits, output monitor.Output) {
	for at := 0; at < blocks.Len && !b.monitor.Stopped(); {
		taken := min(blocks.Len-at, b.monitor.FrameBits-b.input.Len())
		hashed := taken / b.blockBits * b.hashBits
		b.input.Append(blocks.Data, at, at+taken)
		b.output.Append(output.Data, output.From, output.From+hashed)
		at += taken
		output.From += hashed
		if b.input.Len() == b.monitor.FrameBits {
			b.endFrame()
		}
	}
	if b.frame == 0 {
		b.monitor.InterimTest(b.soFar())
	}
}

func (b *blockJoiner) soFar() bitpack.Bits {
	return bitpack.Bits{Data: b.input.Bytes(), Len: b.input.Len()}
}

// endFrame hands the monitor the open frame, unless that is empty.
func (b *blockJoiner) endFrame() {
	if b.input.Len() == 0 {
		return
	}
	frame := fit.Stretch{Bits: b.soFar(), Start: b.frame * int64(b.monitor.FrameBits)}
	output := monitor.Output{Data: b.output.Bytes(), To: b.output.Len()}
	b.scanner.Reset()
	b.monitor.Accumulate(frame, b.monitor.Scan(&b.scanner, frame, output, b.frame))
	b.input.Truncate(0)
	b.output.Truncate(0)
	b.frame++
}
