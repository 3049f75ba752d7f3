package source

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/bits"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// An xzGuard stands between the xz library and its input, to make up for two
// gaps: the library allocates any dictionary that a block asks for, and takes a
// cut at a block's header for a clean end.
type xzGuard struct {
	in       *peeker
	atFooter bool // the last read, padding aside, was a stream's footer
}

type xzReader struct {
	*xz.Reader
	guard *xzGuard
}

func openXZ(in *peeker) (io.Reader, error) {
	guard := &xzGuard{in: in}
	r, err := xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(guard)
	return xzReader{r, guard}, err
}

func (r xzReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err == io.EOF && !r.guard.atFooter {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// Read always fills p if it can, so that each read is one field of the format.
func (g *xzGuard) Read(p []byte) (int, error) {
	const footerBytes = 12
	if len(p) == 1 {
		// The library starts a block's header with a read of one byte.
		if g.asksTooMuch() {
			return 0, errHistory
		}
		var err error
		if p[0], err = g.in.ReadByte(); err != nil {
			return 0, err
		}
		g.atFooter = false
		return 1, nil
	}
	n, err := io.ReadFull(g.in, p)
	if err == io.ErrUnexpectedEOF {
		err = nil // the next read gives the end
	}
	if isPadding := bytes.Equal(p[:n], []byte{0, 0, 0, 0}); n > 0 && !isPadding {
		g.atFooter = n == footerBytes && bytes.HasSuffix(p[:n], []byte("YZ"))
	}
	return n, err
}

// asksTooMuch reports whether a block's header comes next, and names a
// dictionary beyond the limit.
func (g *xzGuard) asksTooMuch() bool {
	const sizeFlags = 0xc0
	// Compressed data comes this way too, so the cheapest test is first.
	start := g.in.peek(2)
	if len(start) < 2 || start[0] == 0 || start[1]&^sizeFlags != 0 {
		return false
	}
	size := 4 * int(start[0])
	header := g.in.peek(size + 4)
	if len(header) < size+4 || crc32.ChecksumIEEE(header[:size]) != binary.LittleEndian.Uint32(header[size:]) {
		return false
	}
	// Before the dictionary's size stand the sizes that the flags announce, the
	// filter's ID and the length of its properties.
	rest := header[2:size]
	for range bits.OnesCount8(header[1]) + 2 {
		_, n := binary.Uvarint(rest)
		rest = rest[max(n, 0):]
	}
	if len(rest) == 0 {
		return false
	}
	dictionary, err := lzma.DecodeDictCap(rest[0])
	return err == nil && dictionary > maxHistory
}
