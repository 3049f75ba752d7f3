package unwrap

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

var errAfterPadding = errors.New("more data follows the zeros after its end")

// atEnd is asked after a member. It returns io.EOF if nothing follows but zeros,
// with which tapes and block devices pad a file, and nil if a member may follow.
func atEnd(in *window.Reader, ledger *report.Ledger) error {
	zeros := 0
	for ; in.StartsWith("\x00") && zeros <= window.MaxIdleBytes; in.Peek(1) {
		n := len(in.Held()) - len(bytes.TrimLeft(in.Held(), "\x00"))
		in.Consume(n)
		zeros += n
	}
	ledger.Add(report.Padding, zeros)
	switch {
	case len(in.Held()) == 0:
		return io.EOF
	case zeros > 0:
		return errAfterPadding
	}
	return nil
}

// members reads one compressed stream after another, so that it can tell a header
// that is cut short from a clean end.
type members struct {
	in     *window.Reader
	ledger *report.Ledger
	open   func() (io.Reader, error)
	member io.Reader
}

func (m *members) next() (err error) {
	if m.member, err = m.open(); err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (m *members) Read(p []byte) (int, error) {
	for {
		n, err := m.member.Read(p)
		if err != io.EOF {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
		if err := atEnd(m.in, m.ledger); err != nil {
			return 0, err
		}
		if err := m.next(); err != nil {
			return 0, err
		}
	}
}

func openGzip(in *window.Reader, ledger *report.Ledger) (io.Reader, error) {
	var r gzip.Reader
	m := &members{in: in, ledger: ledger, open: func() (io.Reader, error) {
		err := r.Reset(in)
		r.Multistream(false)
		return &r, err
	}}
	return m, m.next()
}

func openZlib(in *window.Reader, ledger *report.Ledger) (io.Reader, error) {
	m := &members{in: in, ledger: ledger, open: func() (io.Reader, error) { return zlib.NewReader(in) }}
	return m, m.next()
}

var zlibHeader = magic("\x78\x01", "\x78\x5e", "\x78\x9c", "\x78\xda")

// isZlib also inflates the start of the input, as raw flips often have a header
// of only two bytes. They all but never go on as deflated data does.
func isZlib(in *window.Reader) bool {
	const trialBytes = 1024
	if !zlibHeader(in) {
		return false
	}
	start := in.Peek(trialBytes)
	r, err := zlib.NewReader(bytes.NewReader(start))
	if err == nil {
		_, err = io.Copy(io.Discard, r)
	}
	return err == nil || errors.Is(err, io.ErrUnexpectedEOF) && len(start) == trialBytes
}

// A bzip2Feed hides padding from the library, which reads joined streams itself
// and takes the zeros for a damaged one.
type bzip2Feed struct {
	*window.Reader
	ledger    *report.Ledger
	high, low uint64 // the last 16 bytes
}

func openBzip2(in *window.Reader, ledger *report.Ledger) (io.Reader, error) {
	return bzip2.NewReader(&bzip2Feed{Reader: in, ledger: ledger}), nil
}

func (f *bzip2Feed) ReadByte() (byte, error) {
	b, err := f.Reader.ReadByte()
	if b == 0 && err == nil && f.afterStream() {
		f.ledger.Add(report.Padding, 1)
		if err = atEnd(f.Reader, f.ledger); err == nil {
			err = errAfterPadding
		}
	}
	f.high, f.low = f.high<<8|f.low>>56, f.low<<8|uint64(b)
	return b, err
}

// afterStream reports whether the last bytes were a stream's end: a mark of 48
// bits, a checksum of 32, and up to 7 bits that fill a byte.
func (f *bzip2Feed) afterStream() bool {
	const endMark = 0x177245385090
	for filler := range 8 {
		if (f.high<<(32-filler)|f.low>>(32+filler))&(1<<48-1) == endMark {
			return true
		}
	}
	return false
}
