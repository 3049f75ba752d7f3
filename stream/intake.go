package stream

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// An intake cuts the source into jobs.
type intake struct {
	src   bitpack.Reader
	frame int64         // the number of the next frame to start
	carry kernel.Buffer // its first flips, when they came with the last job
}

func (in *intake) reset(src io.Reader) {
	in.src.Reset(src)
	in.frame = 0
	in.carry.Truncate(0)
}

// load reads until j can give output, and no longer: a source may stall at any
// point, and output must never wait behind it.
func (in *intake) load(j *job) {
	j.rewind()
	j.frame = in.frame
	if n := in.carry.Len(); n > 0 {
		copy(j.input, in.carry.Bytes())
		j.fill = n
		in.carry.Truncate(0)
	}
	for {
		n, err := in.src.Fill(j.input, j.fill, j.jobBits)
		j.fill, j.err = j.fill+n, err
		if err != nil || j.eager != nil || j.fill >= j.frameBits {
			break
		}
	}
	frames := j.fill / j.frameBits
	in.frame += int64(frames)
	if j.eager == nil && j.err == nil {
		in.carry.Append(j.input, frames*j.frameBits, j.fill)
		j.fill = frames * j.frameBits
	}
}
