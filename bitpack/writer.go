package bitpack

import "github.com/fairbits/fairbits/internal/kernel"

// A Writer collects bits in memory. The zero value is empty and ready for use.
type Writer kernel.Buffer

func (w *Writer) buffer() *kernel.Buffer { return (*kernel.Buffer)(w) }

// WriteUint appends the low n bits of v, highest first. It panics unless n is
// from 0 to 64.
func (w *Writer) WriteUint(v uint64, n int) {
	if n < 0 || n > 64 {
		panic("bitpack: Writer.WriteUint of a bit count outside 0 to 64")
	}
	w.buffer().Put(v, n)
}

// WriteUniform appends exactly fair bits made from a value that is uniform in
// [0, size): those below the highest bit in which value and size differ. That
// splits the range into runs whose lengths are powers of two, and loses under
// two bits on average. It panics unless value is below size.
func (w *Writer) WriteUniform(value, size uint64) {
	if value >= size {
		panic("bitpack: Writer.WriteUniform of a value that is not below its size")
	}
	w.buffer().PutUniform(value, size)
}

// WriteBits appends b.
func (w *Writer) WriteBits(b Bits) { w.buffer().Append(b.Data, 0, b.Len) }

// Bits returns what was written. It is valid until the next write or Reset.
func (w *Writer) Bits() Bits { return Bits{w.buffer().Bytes(), w.buffer().Len()} }

// Bytes returns the whole bytes that were written, and leaves out a last
// partial one, since padding would bias it. The slice is valid until the next
// write or Reset.
func (w *Writer) Bytes() []byte { return w.buffer().Bytes()[:w.buffer().Len()/8] }

// Reset empties the Writer and keeps its memory.
func (w *Writer) Reset() { w.buffer().Truncate(0) }
