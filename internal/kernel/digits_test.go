package kernel_test

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// Other bytes are tried at every place of every short text, against fenced memory.
func TestDigitsStopAtTheFirstOtherByte(t *testing.T) {
	data, fence := testkit.Flips(t, 0.5, 100), testkit.Fenced(t, 400)
	flips := oracle.Unpack(data, 330)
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
					for b := (3*n + at) % 256; b < 256; b += 64 + 2*n {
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

func TestLinesAreWholeAndCountedAsADecoderWould(t *testing.T) {
	random, fence := rand.New(rand.NewPCG(1, 2)), testkit.Fenced(t, 400)
	testkit.EachTier(t, func(t *testing.T) {
		taken := 0
		for run := range 20_000 {
			digits, digitBits := "01", 1
			if run%2 == 1 {
				digits, digitBits = "0123456789abcdefABCDEF", 4
			}
			alphabet := strings.Repeat(digits, 1+random.IntN(40/len(digits))) + " \t,;\r\n\r\n"
			text := fence[len(fence)-random.IntN(300):]
			for i := range text {
				text[i] = alphabet[random.IntN(len(alphabet))]
			}
			if len(text) > 0 {
				text[random.IntN(len(text))] = byte(run / 2)
			}
			var got kernel.Buffer
			used, lines := got.AppendLines(text, digitBits)
			whole := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text[:used]))
			var samples []int
			for _, c := range whole {
				if v, err := strconv.ParseUint(string(c), 1<<digitBits, 8); err == nil {
					samples = append(samples, int(v))
				}
			}
			if taken += used; strings.Trim(whole, alphabet) != "" || used > 0 && !strings.HasSuffix(whole, "\n") ||
				lines != strings.Count(whole, "\n") || !bytes.Equal(contents(&got), oracle.FromSamples(samples, digitBits)) {
				t.Fatalf("took %d bytes, %d lines and %d bits of %q", used, lines, got.Len(), text)
			}
		}
		if taken == 0 && kernel.Active().RunsLinesKernel() {
			t.Error("the shortcut was never taken")
		}
	})
}

func TestSurveys(t *testing.T) {
	fence, got := testkit.Fenced(t, 9*kernel.WindowBytes), make([]kernel.Survey, 9)
	testkit.EachTier(t, func(t *testing.T) {
		for seed := range uint64(300) {
			unit := 8 << (seed % 3)
			data := testkit.AtEnd(fence, testkit.Chain(t, 0.5, 1-8/float64(unit), seed, len(got)*kernel.WindowBytes))
			kernel.Active().Surveys(got, data, unit)
			for i, survey := range got {
				window, even := oracle.Unpack(data[i*kernel.WindowBytes:], 1024), false
				for part := range slices.Chunk(window, unit) {
					even = even || oracle.Heads(part)%unit == 0
				}
				if int(survey.Heads) != oracle.Heads(window) || (survey.Even != 0) != even {
					t.Fatalf("seed %d, window %d: %+v", seed, i, survey)
				}
			}
		}
	})
}
