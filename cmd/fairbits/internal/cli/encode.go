package cli

import (
	"encoding/base64"
	"encoding/hex"
	"io"
	"math"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"
)

// chunkBytes is the most that is gathered or encoded for one write.
const chunkBytes = 256 << 10

// byteFlags say how many bytes to write, and in what form.
type byteFlags struct {
	outputFlags
	limit number
	to    choice
}

func (f *byteFlags) add(cmd *cobra.Command) {
	f.outputFlags.add(cmd)
	f.limit = numberFlag(0, 1, math.MaxInt64)
	cmd.Flags().VarP(&f.limit, "bytes", "n", "stop after `SIZE` bytes, such as 32, 10k or 1GiB")
	f.to.add(cmd, "to", "output form", "raw", "hex", "bits", "base64")
}

// An encoder writes bytes in one of the output forms, as soon as it can, up to a limit.
type encoder struct {
	out   io.Writer
	limit int64
	count atomic.Int64 // bytes before encoding

	encode func(dst, src []byte) []byte // nil for raw bytes
	group  int                          // bytes that are encoded together
	held   []byte
	text   []byte
}

func (f *byteFlags) newEncoder(out io.Writer) *encoder {
	e := &encoder{out: out, limit: math.MaxInt64, group: 1}
	if f.limit.given {
		e.limit = f.limit.value
	}
	switch f.to.value {
	case "hex":
		e.encode = hex.AppendEncode
	case "bits":
		e.encode = appendBits
	case "base64":
		e.encode, e.group = base64.StdEncoding.AppendEncode, 3
	}
	return e
}

func appendBits(dst, src []byte) []byte {
	for _, b := range src {
		for shift := 7; shift >= 0; shift-- {
			dst = append(dst, '0'+b>>shift&1)
		}
	}
	return dst
}

// room returns how many of n more bytes are within the limit.
func (e *encoder) room(n int) int { return int(min(int64(n), e.limit-e.count.Load())) }

// put writes the bytes of p that are within the limit.
func (e *encoder) put(p []byte) error {
	for chunk := range slices.Chunk(p[:e.room(len(p))], chunkBytes) {
		if err := e.write(chunk); err != nil {
			return err
		}
	}
	return nil
}

func (e *encoder) write(p []byte) error {
	data := p
	if e.encode != nil {
		e.held = append(e.held, p...)
		whole := len(e.held) / e.group * e.group
		e.text = e.encode(e.text[:0], e.held[:whole])
		data, e.held = e.text, e.held[:copy(e.held, e.held[whole:])]
	}
	if len(data) > 0 {
		if _, err := e.out.Write(data); err != nil {
			return err
		}
	}
	e.count.Add(int64(len(p)))
	return nil
}

// end completes the line of a text, after a run that ended in err.
func (e *encoder) end(err error) error {
	if e.encode != nil && e.count.Load() > 0 {
		if _, endErr := e.out.Write(append(e.encode(nil, e.held), '\n')); err == nil {
			return endErr
		}
	}
	return err
}
