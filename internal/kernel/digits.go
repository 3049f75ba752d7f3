package kernel

import (
	"bytes"
	"math/bits"
)

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// gatherLowBits returns, in its top byte, the bytes of a little-endian word of
// zeros and ones, the first highest.
func gatherLowBits(w uint64) uint64 { return w * 0x8040201008040201 & (0xff << 56) }

// AppendFlips adds a bit for each byte at the start of src that is zero, which
// is even, or one more than zero. It returns the number of those bytes.
func (b *Buffer) AppendFlips(src []byte, zero byte) int {
	zeros := uint64(zero) * lowBits
	at, end := uint(Active().flipBytesFast(b, src, zeros)), uint(len(src))
	c, in := b.open(len(src)), uncheck(src)
	for ; at+32 <= end; at += 32 {
		w := in.littleEndian(at) ^ zeros
		x := in.littleEndian(at+8) ^ zeros
		y := in.littleEndian(at+16) ^ zeros
		z := in.littleEndian(at+24) ^ zeros
		run := gatherLowBits(w&lowBits) | gatherLowBits(x&lowBits)>>8 | gatherLowBits(y&lowBits)>>16 | gatherLowBits(z&lowBits)>>24
		if (w|x|y|z)&^lowBits == 0 {
			c = c.put(run, 32)
			continue
		}
		n := uint(0)
		for ; w&^lowBits == 0; n += 8 {
			w = x
			x = y
			y = z
		}
		n += uint(bits.TrailingZeros64(w&^lowBits)) / 8
		b.close(c.put(run&Top(int(n)), n))
		return int(at + n)
	}
	for ; at < end && src[at]^zero <= 1; at++ {
		c = c.put(uint64(src[at])<<63, 1)
	}
	b.close(c)
	return int(at)
}

// hexWord converts eight characters, the first at the top, to 32 bits at the top
// of run. Each character that is no hex digit has its high bit set in bad.
func hexWord(w uint64) (run, bad uint64) {
	ascii := w &^ highBits
	folded := ascii | 0x20*lowBits
	digit := (ascii + (0x80-'0')*lowBits) &^ (ascii + (0x7f-'9')*lowBits)
	letter := (folded + (0x80-'a')*lowBits) &^ (folded + (0x7f-'f')*lowBits)
	n := (w&(0x0f*lowBits) + w>>6&lowBits*9) & (0x0f * lowBits)
	n = (n | n>>4) & evenBytes
	n = (n | n>>8) & evenPairs
	return (n | n>>16) << 32, (^(digit | letter) | w) & highBits
}

// AppendHex adds four bits for each hex digit at the start of src, and returns
// the number of those digits.
func (b *Buffer) AppendHex(src []byte) int {
	c, in := b.open(4*len(src)), uncheck(src)
	at := uint(0)
	for ; at+16 <= uint(len(src)); at += 16 {
		first, bad := hexWord(in.bigEndian(at))
		second, worse := hexWord(in.bigEndian(at + 8))
		if bad|worse != 0 {
			break
		}
		c = c.put(first|second>>32, 64)
	}
	for n := uint(8); n == 8; at += n {
		run, bad := hexWord(Peek(src[at:], 0))
		n = uint(bits.LeadingZeros64(bad)) / 8
		c = c.put(run&Top(4*int(n)), 4*n)
	}
	b.close(c)
	return int(at)
}

// AppendLines adds the digits, of 1 or 4 bits, of whole lines at the start of src
// that hold nothing else but blanks, commas and semicolons. It returns the bytes
// and lines that it took. It is only a shortcut, and may take fewer, or none.
func (b *Buffer) AppendLines(src []byte, digitBits int) (used, lines int) {
	start := b.n
	lines, reach, done := Active().linesFast(b, src, digitBits)
	if lines == 0 {
		b.n = start
		return 0, 0
	}
	used = bytes.LastIndexAny(src[:reach], "\n\r") + 1
	for _, c := range src[used:done] {
		if c >= '0' && c != ';' {
			b.n -= digitBits
		}
	}
	return used, lines
}

// hexValues has 0x100 for a byte that is no hex digit.
var hexValues = func() (values [256]uint16) {
	for c := range values {
		values[c] = 0x100
	}
	for v := range uint16(16) {
		values["0123456789abcdef"[v]], values["0123456789ABCDEF"[v]] = v, v
	}
	return values
}()

// AppendHexPairs adds a byte for each two hex digits and a space at the start of
// src, and returns the number of bytes that it took.
func (b *Buffer) AppendHexPairs(src []byte) int {
	c, rest := b.open(8*(len(src)/3)), src
	pair := func(text []byte) uint64 {
		return uint64(hexValues[text[0]]<<4 | hexValues[text[1]] | uint16(text[2]^' ')<<8)
	}
	for ; len(rest) >= 12; rest = rest[12:] {
		w := pair(rest)
		x := pair(rest[3:])
		y := pair(rest[6:])
		z := pair(rest[9:])
		if w|x|y|z > 0xff {
			break
		}
		c = c.put(w<<56|x<<48|y<<40|z<<32, 32)
	}
	for ; len(rest) >= 3 && pair(rest) <= 0xff; rest = rest[3:] {
		c = c.put(pair(rest)<<56, 8)
	}
	b.close(c)
	return len(src) - len(rest)
}
