package testkit

import (
	"io"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
)

// AtEnd copies data to the very end of memory from Fenced.
func AtEnd(fenced, data []byte) []byte {
	end := fenced[len(fenced)-len(data):]
	copy(end, data)
	return end
}

// Chunked returns a reader that gives at most size bytes at a time.
func Chunked(src io.Reader, size int) io.Reader {
	return ReaderFunc(func(p []byte) (int, error) { return src.Read(p[:min(len(p), size)]) })
}

// A ReaderFunc is a function that is an io.Reader.
type ReaderFunc func(p []byte) (int, error)

func (f ReaderFunc) Read(p []byte) (int, error) { return f(p) }

// A BitSource is a bitpack.BitReader that gives at most Step bits at a time.
type BitSource struct {
	Bits bitpack.Bits
	Step int
	// Taken counts the bits read so far.
	Taken int
}

func (s *BitSource) Read([]byte) (int, error) { panic("a BitSource must be read by ReadBits") }

// ReadBits implements bitpack.BitReader.
func (s *BitSource) ReadBits(p []byte) (int, error) {
	n := min(s.Step, 8*len(p), s.Bits.Len-s.Taken)
	if n == 0 {
		return 0, io.EOF
	}
	kernel.Portable.Copy(p, 0, s.Bits.Data, s.Taken, n)
	s.Taken += n
	return n, nil
}

// ReadBits reads src to its end, which is no error if it is io.EOF.
func ReadBits(src io.Reader) (bitpack.Bits, error) {
	var all bitpack.Writer
	r, buf := bitpack.NewReader(src), make([]byte, 4096)
	for {
		n, err := r.Fill(buf, 0, 8*len(buf))
		if err == io.EOF {
			return all.Bits(), nil
		} else if err != nil {
			return all.Bits(), err
		}
		all.WriteBits(bitpack.Bits{Data: buf, Len: n})
	}
}
