// Package unwrap takes off what is around a capture: it decompresses and
// transcodes, and names the containers that it cannot open. It knows nothing of samples.
package unwrap

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"

	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

const (
	// maxHistory bounds a zstd window and an xz dictionary, and so their memory.
	maxHistory = 128 << 20
	maxNesting = 4
	rawHint    = "if these bytes are raw flips after all, add --decompress off"
)

var (
	errHistory = errors.New("too much history")
	errFilter  = errors.New("an unknown filter")
)

type codec struct {
	name    string
	matches func(*window.Reader) bool
	open    func(*window.Reader, *report.Ledger) (io.Reader, error)
}

var codecs = []codec{
	{"gzip", magic("\x1f\x8b\x08"), openGzip},
	{"zstd", magic(zstdMagics()...), openZstd},
	{"s2", magic("\xff\x06\x00\x00S2sTwO"), openS2},
	{"snappy", magic("\xff\x06\x00\x00sNaPpY"), openS2},
	{"bzip2", magic("BZh?1AY&SY", "BZh?\x17rE8P\x90"), openBzip2},
	{"xz", magic("\xfd7zXZ\x00"), openXZ},
	{"zlib", isZlib, openZlib},
}

func magic(patterns ...string) func(*window.Reader) bool {
	return func(in *window.Reader) bool { return slices.ContainsFunc(patterns, in.StartsWith) }
}

// zstdMagics includes those of the skippable frames, with which a stream may open.
func zstdMagics() []string {
	magics := []string{"\x28\xb5\x2f\xfd"}
	for first := byte(0x50); first <= 0x5f; first++ {
		magics = append(magics, string([]byte{first, 0x2a, 0x4d, 0x18}))
	}
	return magics
}

func openZstd(in *window.Reader, _ *report.Ledger) (io.Reader, error) {
	// With one decoder there is no goroutine, and so nothing to close.
	return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHistory), zstd.WithDecoderMaxMemory(maxHistory))
}

func openS2(in *window.Reader, _ *report.Ledger) (io.Reader, error) {
	return s2.NewReader(in, s2.ReaderAllocBlock(64<<10)), nil
}

// Decompress unwraps the input, for as long as it starts as a compressed file
// does, and returns the names of the compressions, outermost first. Many formats
// are bare zlib within, so that is left alone if isClaimed says that one reads it.
func Decompress(in *window.Reader, ledger *report.Ledger, isClaimed func(*window.Reader) bool) (inner *window.Reader, names []string, err error) {
	for {
		i := slices.IndexFunc(codecs, func(c codec) bool { return c.matches(in) })
		if i < 0 || codecs[i].name == "zlib" && isClaimed(in) {
			return in, names, nil
		}
		if len(names) == maxNesting {
			return nil, nil, report.Refuse(fmt.Sprintf("the input is compressed more than %d times over", maxNesting), "decompress it first")
		}
		d := &decompressor{name: codecs[i].name, in: in}
		if d.Reader, err = codecs[i].open(in, ledger); err != nil {
			return nil, nil, d.explain(err)
		}
		in, names = window.NewReader(d), append(names, d.name)
	}
}

// A decompressor explains the errors of a library.
type decompressor struct {
	io.Reader
	name string
	in   *window.Reader
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	if err != nil && (err != io.EOF || d.in.Failure() != nil) {
		err = d.explain(err)
	}
	return n, err
}

func (d *decompressor) explain(err error) error {
	e := &report.Error{Err: err, Hint: "decompress it first, as in: xz -dc FILE | fairbits extract"}
	if d.name == "zstd" {
		e.Hint = "decompress it first, as in: zstd -dc --long=31 FILE | fairbits extract"
	}
	switch drained := len(d.in.Held()) == 0; {
	case drained && d.in.Failure() != nil:
		return d.in.Failure()
	case errors.Is(err, errHistory) || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		e.Reason = fmt.Sprintf("the %s data needs a window or dictionary of more than %d MiB", d.name, maxHistory>>20)
	case errors.Is(err, errFilter):
		e.Reason = "the xz data uses a filter other than LZMA2, such as delta, which fairbits lacks"
	case err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF):
		return report.CutShort("the "+d.name+" data is cut short", report.CopyAgain)
	default:
		e.Reason = fmt.Sprintf("the %s data is corrupt (%v)", d.name, err)
		e.Hint = "copy the file again, as a checksum shows damage only after the data that it covers; " + rawHint
	}
	return e
}
