package output

import (
	"encoding/base64"
	"encoding/hex"
	"io"
	"slices"
	"sync/atomic"
)

// ChunkBytes is the most that is gathered or encoded for one write.
const ChunkBytes = 256 << 10

// Raw is the form that leaves bytes as they are.
const Raw = "raw"

// A form is a way to write bytes.
type form struct {
	name   string
	encode func(dst, src []byte) []byte // nil for raw bytes
	group  int                          // bytes that are encoded together
}

var forms = []form{
	{Raw, nil, 1},
	{"hex", hex.AppendEncode, 1},
	{"bits", appendBits, 1},
	{"base64", base64.StdEncoding.AppendEncode, 3},
}

// Forms returns the names of the forms, with the default first.
func Forms() (names []string) {
	for _, f := range forms {
		names = append(names, f.name)
	}
	return names
}

func appendBits(dst, src []byte) []byte {
	for _, b := range src {
		for shift := 7; shift >= 0; shift-- {
			dst = append(dst, '0'+b>>shift&1)
		}
	}
	return dst
}

// An Encoder writes bytes in one of the forms, as soon as it can, up to a limit.
type Encoder struct {
	Count atomic.Int64 // bytes taken so far, before encoding

	out   io.Writer
	form  form
	limit int64
	held  []byte // less than a group, between writes
	text  []byte
}

// NewEncoder returns an Encoder for one of [Forms] that takes at most limit bytes.
func NewEncoder(out io.Writer, formName string, limit int64) *Encoder {
	return &Encoder{out: out, form: forms[slices.Index(Forms(), formName)], limit: limit}
}

// Room returns how many of n more bytes are within the limit.
func (e *Encoder) Room(n int) int { return int(min(int64(n), e.limit-e.Count.Load())) }

// IsFull reports whether the limit is reached.
func (e *Encoder) IsFull() bool { return e.Room(1) == 0 }

// Put writes the bytes of p that are within the limit.
func (e *Encoder) Put(p []byte) error {
	for chunk := range slices.Chunk(p[:e.Room(len(p))], ChunkBytes) {
		if data := e.encode(chunk); len(data) > 0 {
			if _, err := e.out.Write(data); err != nil {
				return err
			}
		}
		e.Count.Add(int64(len(chunk)))
	}
	return nil
}

// encode returns what can be written once p is added to the bytes that are held.
func (e *Encoder) encode(p []byte) []byte {
	if e.form.encode == nil {
		return p
	}
	e.held = append(e.held, p...)
	whole := len(e.held) / e.form.group * e.form.group
	e.text = e.form.encode(e.text[:0], e.held[:whole])
	e.held = append(e.held[:0], e.held[whole:]...)
	return e.text
}

// End completes the line of a text. It returns runErr, or else its own error.
func (e *Encoder) End(runErr error) error {
	if e.form.encode == nil || e.Count.Load() == 0 {
		return runErr
	}
	_, err := e.out.Write(append(e.form.encode(nil, e.held), '\n'))
	if runErr != nil {
		return runErr
	}
	return err
}
