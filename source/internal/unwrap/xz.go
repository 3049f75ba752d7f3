package unwrap

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/bits"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// An xzGuard stands between the xz library and its input, to make up for three
// gaps: the library allocates any dictionary that a block asks for, takes a cut at
// a block's header for a clean end, and reports a filter that it lacks as damage.
type xzGuard struct {
	in       *window.Reader
	atFooter bool // the last read, padding aside, was a stream's footer
}

type xzReader struct {
	*xz.Reader
	guard *xzGuard
}

func openXZ(in *window.Reader, _ *report.Ledger) (io.Reader, error) {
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
		err := g.checkBlock()
		if err != nil {
			return 0, err
		}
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

// checkBlock fails if a block's header comes next, and names a chain of filters
// or a dictionary beyond the limit.
func (g *xzGuard) checkBlock() error {
	const sizeFlags, moreFilters = 0xc0, 0x03
	// Compressed data comes this way too, so the cheapest test is first.
	start := g.in.Peek(2)
	if len(start) < 2 || start[0] == 0 || start[1]&^(sizeFlags|moreFilters) != 0 {
		return nil
	}
	size := 4 * int(start[0])
	header := g.in.Peek(size + 4)
	if len(header) < size+4 || crc32.ChecksumIEEE(header[:size]) != binary.LittleEndian.Uint32(header[size:]) {
		return nil
	}
	if header[1]&moreFilters != 0 {
		return errFilter
	}
	// Before the dictionary's size stand the sizes that the flags announce, the
	// filter's ID and the length of its properties.
	rest := header[2:size]
	for range bits.OnesCount8(header[1]) + 2 {
		_, n := binary.Uvarint(rest)
		rest = rest[max(n, 0):]
	}
	if len(rest) == 0 {
		return nil
	}
	if dictionary, err := lzma.DecodeDictCap(rest[0]); err == nil && dictionary > maxHistory {
		return errHistory
	}
	return nil
}
