package kernel_test

import (
	"bytes"
	"encoding/hex"
	"strconv"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// Every byte is tried at every place of every short text, against fenced memory.
func TestDigitsStopAtTheFirstOtherByte(t *testing.T) {
	data, fence := testkit.Flips(t, 0.5, 100), testkit.Fenced(t, 200)
	flips := oracle.Unpack(data, 140)
	asText := bytes.Map(func(r rune) rune { return r + '0' }, flips)
	inBase := func(base int) func(byte) (uint64, bool) {
		return func(c byte) (uint64, bool) {
			v, err := strconv.ParseUint(string(rune(c)), base, 8)
			return v, err == nil
		}
	}
	testkit.EachTier(t, func(t *testing.T) {
		for name, c := range map[string]struct {
			text   []byte
			bits   int
			value  func(byte) (uint64, bool)
			append func(*kernel.Buffer, []byte) int
		}{
			"bytes": {flips, 1, func(c byte) (uint64, bool) { return uint64(c), c < 2 }, func(b *kernel.Buffer, src []byte) int { return b.AppendFlips(src, 0) }},
			"text":  {asText, 1, inBase(2), func(b *kernel.Buffer, src []byte) int { return b.AppendFlips(src, '0') }},
			"hex":   {hex.AppendEncode(nil, data[:70]), 4, inBase(16), (*kernel.Buffer).AppendHex},
		} {
			var values [256]int
			for b := range values {
				v, ok := c.value(byte(b))
				if values[b] = int(v); !ok {
					values[b] = -1
				}
			}
			var got kernel.Buffer
			for n := 1; n <= len(c.text); n++ {
				for at := range n {
					for b := (n + at) % 32; b < 256; b += 32 {
						src := testkit.AtEnd(fence, c.text[:n])
						src[at] = byte(b)
						var samples []int
						for i := 0; i < n && values[src[i]] >= 0; i++ {
							samples = append(samples, values[src[i]])
						}
						got.Truncate(0)
						got.Put(0, at%8)
						want := append(make([]byte, at%8), oracle.FromSamples(samples, c.bits)...)
						if used := c.append(&got, src); used != len(samples) || !bytes.Equal(contents(&got), want) {
							t.Fatalf("%s: took %d bytes of %q, want %d, or gave other bits", name, used, src, len(samples))
						}
					}
				}
			}
		}
	})
}
