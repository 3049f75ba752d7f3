package source

import (
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
)

const (
	// maxHistory bounds a zstd window and an xz dictionary, and so their memory.
	maxHistory = 128 << 20
	maxNesting = 4
	rawHint    = "if these bytes are raw flips after all, add --decompress off"
)

var errHistory = errors.New("too much history")

type codec struct {
	name   string
	magics []string
	open   func(*peeker) (io.Reader, error)
}

var codecs = []codec{
	{"gzip", []string{"\x1f\x8b\x08"}, func(in *peeker) (io.Reader, error) { return openGzip(in) }},
	{"zstd", zstdMagics(), func(in *peeker) (io.Reader, error) {
		// With one decoder there is no goroutine, and so nothing to close.
		return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHistory), zstd.WithDecoderMaxMemory(maxHistory))
	}},
	{"s2", []string{"\xff\x06\x00\x00S2sTwO"}, openS2},
	{"snappy", []string{"\xff\x06\x00\x00sNaPpY"}, openS2},
	{"bzip2", []string{"BZh?1AY&SY", "BZh?\x17rE8P\x90"}, func(in *peeker) (io.Reader, error) { return bzip2.NewReader(in), nil }},
	{"xz", []string{"\xfd7zXZ\x00"}, openXZ},
}

// zstdMagics includes those of the skippable frames, with which a stream may open.
func zstdMagics() []string {
	magics := []string{"\x28\xb5\x2f\xfd"}
	for first := byte(0x50); first <= 0x5f; first++ {
		magics = append(magics, string([]byte{first, 0x2a, 0x4d, 0x18}))
	}
	return magics
}

func openS2(in *peeker) (io.Reader, error) { return s2.NewReader(in, s2.ReaderAllocBlock(64<<10)), nil }

// decompress unwraps the input, for as long as it starts as a compressed file does.
func (r *Reader) decompress(in *peeker) (*peeker, error) {
	for {
		i := slices.IndexFunc(codecs, func(c codec) bool { return slices.ContainsFunc(c.magics, in.startsWith) })
		if i < 0 {
			return in, refuseContainer(in, r.format == nil)
		}
		if len(r.wrappers) == maxNesting {
			return nil, refuse(fmt.Sprintf("the input is compressed more than %d times over", maxNesting), "decompress it first")
		}
		d := &decompressor{name: codecs[i].name, in: in}
		var err error
		if d.Reader, err = codecs[i].open(in); err != nil {
			return nil, d.explain(err)
		}
		in, r.wrappers = newPeeker(d), append(r.wrappers, d.name)
	}
}

// A decompressor explains the errors of a library.
type decompressor struct {
	io.Reader
	name string
	in   *peeker
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	if err != nil && (err != io.EOF || d.in.failure() != nil) {
		err = d.explain(err)
	}
	return n, err
}

func (d *decompressor) explain(err error) error {
	e := &InputError{Err: err}
	switch drained := len(d.in.window) == 0; {
	case drained && d.in.failure() != nil:
		return d.in.failure()
	case errors.Is(err, errHistory) || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		e.Reason = fmt.Sprintf("the %s data needs a window or dictionary of more than %d MiB", d.name, maxHistory>>20)
		e.Hint = fmt.Sprintf("decompress it first, as in: %s -dc FILE | fairbits extract", d.name)
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		e.Reason, e.Hint, e.Err = "the "+d.name+" data is cut short", "copy the file again; what came before the cut is valid", io.ErrUnexpectedEOF
	default:
		e.Reason = fmt.Sprintf("the %s data is corrupt (%v)", d.name, err)
		e.Hint = "copy the file again, as a checksum shows damage only after the data that it covers; " + rawHint
	}
	return e
}

// gzipMembers reads one member after another, so that it can tell a header that
// is cut short from a clean end.
type gzipMembers struct {
	gzip.Reader
	in *peeker
}

func openGzip(in *peeker) (*gzipMembers, error) {
	g := &gzipMembers{in: in}
	return g, g.next()
}

func (g *gzipMembers) next() error {
	err := g.Reset(g.in)
	if g.Multistream(false); err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.Reader.Read(p)
		if err != io.EOF {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
		if len(g.in.peek(1)) == 0 {
			return 0, io.EOF
		}
		if err := g.next(); err != nil {
			return 0, err
		}
	}
}
