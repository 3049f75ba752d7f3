package sniff

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// Samples show by top bits that never change. Lopsided flips can have those by
// chance, so each candidate is weighed by its surprise: -log2 of that chance.
const (
	convincing = 20 // less than once in a million
	suspicious = 7  // less than once in a hundred
	// constantByte is enough where a whole byte of each sample is constant.
	constantByte = 14
)

// A sampleType is a candidate, with the bytes of a little-endian word that hold
// the lowest byte of its samples, and the second lowest.
type sampleType struct {
	format    plan.Format
	low, high uint64
	half      plan.Format // the type that could have such samples and zeros in turn
}

// sampleTypes has each before those that would take its zeros for samples.
var sampleTypes = []sampleType{
	{plan.U64LE, 0xff, 0xff00, plan.U32LE},
	{plan.U64BE, 0xff << 56, 0xff << 48, plan.U32BE},
	{plan.U32LE, 0x000000ff000000ff, 0x0000ff000000ff00, ""},
	{plan.U32BE, 0xff000000ff000000, 0x00ff000000ff0000, ""},
	{plan.U16LE, 0x00ff00ff00ff00ff, 0xff00ff00ff00ff00, ""},
	{plan.U16BE, 0xff00ff00ff00ff00, 0x00ff00ff00ff00ff, ""},
}

// binaryPlan tells samples from packed flips, and warns of those that only look like samples.
func binaryPlan(prefix []byte, req plan.Request) plan.Plan {
	p := planByTopBits(prefix, req)
	isBytes := p.Format == plan.Packed || p.Format == plan.U8
	if !isBytes || len(p.Warnings) > 0 || req.LSBFirst || req.Width == 16 {
		return p
	}
	quiet := quietFormat(prefix)
	if signed := signedType(prefix, quiet); signed != nil && p.Format == plan.Packed && req.Width == 0 {
		flags := plan.Request{Format: signed.format, LowBits: min(8*signed.size, plan.MaxWidth)}.Flags()
		return doubted(p.Format, "the input looks like small signed samples, and is read as packed flips; if it is those, add "+flags)
	}
	if quiet != "" {
		return doubted(p.Format, fmt.Sprintf("the input looks like readings of 16 bits, as every other byte changes far less, but is read as %s; if it is those, add --from %s", p.Format, quiet))
	}
	return p
}

func planByTopBits(prefix []byte, req plan.Request) plan.Plan {
	s := surveyBytes(prefix)
	all := s.of(math.MaxUint64)
	if req.LSBFirst || all.constant == 8 {
		return plan.Plan{Format: plan.Packed}
	}
	var rival plan.Format
	for _, t := range sampleTypes {
		switch surprise, enough := s.weigh(t); {
		case surprise >= enough && rival != "":
			return doubtedSize(rival, t.format)
		case surprise >= enough && t.half != "" && s.of(t.low|t.high).rare < convincing:
			return doubtedSize(t.format, t.half)
		case surprise >= enough:
			return plan.Plan{Format: t.format}
		case surprise >= suspicious && rival == "":
			rival = t.format
		}
	}
	everyOtherIsZero := s.of(sampleTypes[4].low).any == 0 || s.of(sampleTypes[4].high).any == 0
	isFlips := all.any == 1 && all.rare >= 3
	isSamples := all.surprise() >= convincing && (len(prefix) >= minText || all.any < 8)
	switch {
	case req.Width != 0 && !req.Diff && req.Step == 0 && bits.Len8(all.any) > req.Width+req.Shift:
		return plan.Plan{Format: plan.Packed}
	case (isFlips || isSamples) && everyOtherIsZero:
		return doubted(plan.U8, "every other byte is zero, but too few bits are set to tell; they are read as one sample a byte, and --from u8, u16le or u16be settles it")
	case isFlips || isSamples:
		return plan.Plan{Format: plan.U8}
	case all.any == 1:
		return doubted(plan.Packed, "too few flips are heads to tell packed flips from one a byte; they are read as packed, and --from settles it")
	case rival == "" && all.surprise() >= suspicious:
		rival = plan.U8
	}
	if rival != "" {
		return doubted(plan.Packed, fmt.Sprintf("some top bits never change, but the input is too short to tell; it is read as packed flips, and --from packed or --from %s settles it", rival))
	}
	return plan.Plan{Format: plan.Packed}
}

func doubted(f plan.Format, warning string) plan.Plan {
	return plan.Plan{Format: f, Warnings: []string{warning}}
}

func doubtedSize(wide, narrow plan.Format) plan.Plan {
	return doubted(wide, fmt.Sprintf("the input is too short to show the size of its samples; it is read as %s, and --from %[1]s or --from %s settles it", wide, narrow))
}

// A survey sums up a prefix by the place of each byte in a word.
type survey struct {
	set, unset  uint64 // the bits that are ever 1, and ever 0
	ones, bytes [8]int
}

func surveyBytes(prefix []byte) (s survey) {
	// Up to 31 words, the ones of each byte can be summed within that byte.
	for block := range slices.Chunk(prefix, 31*8) {
		var sums uint64
		for ; len(block) >= 8; block = block[8:] {
			w := binary.LittleEndian.Uint64(block)
			s.set, s.unset = s.set|w, s.unset|^w
			w -= w >> 1 & 0x5555555555555555
			w = w&0x3333333333333333 + w>>2&0x3333333333333333
			sums += (w + w>>4) & 0x0f0f0f0f0f0f0f0f
		}
		for i, b := range block {
			s.set, s.unset = s.set|uint64(b)<<(8*i), s.unset|uint64(^b)<<(8*i)
			s.ones[i] += bits.OnesCount8(b)
		}
		for i := range s.ones {
			s.ones[i] += int(byte(sums >> (8 * i)))
		}
	}
	for i := range s.bytes {
		s.bytes[i] = (len(prefix) + 7 - i) / 8
	}
	return s
}

// A byteSurvey sums up some of the bytes.
type byteSurvey struct {
	any      byte // the bits that are ever set
	constant int  // top bits that never change
	rare     int  // the ones or the zeros, whichever are fewer
}

// of takes the bytes that mask marks in each word.
func (s *survey) of(mask uint64) (b byteSurvey) {
	var unset byte
	ones, total := 0, 0
	for i := range s.ones {
		if byte(mask>>(8*i)) != 0 {
			b.any, unset = b.any|byte(s.set>>(8*i)), unset|byte(s.unset>>(8*i))
			ones, total = ones+s.ones[i], total+8*s.bytes[i]
		}
	}
	b.constant, b.rare = bits.LeadingZeros8(b.any&unset), min(ones, total-ones)
	return b
}

// surprise is that of independent flips keeping their rarer side out of the constant bits.
func (b byteSurvey) surprise() float64 {
	if b.constant == 8 {
		return 0
	}
	return float64(b.rare) * math.Log2(8/float64(8-b.constant))
}

// weigh returns the evidence for a type, and how much it needs.
func (s *survey) weigh(t sampleType) (surprise, enough float64) {
	low, high := s.of(t.low), s.of(t.high)
	used := t.low | t.high
	isHigh := high.constant == 8 && (high.any == 0 || low.constant == 0) || low.constant == 0 && high.constant > 0
	switch {
	case low.constant == 8 || s.set&^used != 0:
		return 0, convincing
	case used != math.MaxUint64 && (isHigh || low.constant <= high.constant):
		// The other bytes are zero, which each rare bit had a chance to spoil.
		return float64(low.rare+high.rare) * math.Log2(64/float64(bits.OnesCount64(used))), convincing
	case !isHigh:
		return 0, convincing
	case high.constant == 8:
		return float64(low.rare), constantByte
	}
	return high.surprise(), convincing
}

// A smallSigned is a little-endian type, with a bound on the samples that count as small.
type smallSigned struct {
	format plan.Format
	size   int
	bound  int64
}

var smallSignedTypes = []smallSigned{{plan.U64LE, 8, 1 << 12}, {plan.U32LE, 4, 1 << 12}, {plan.U16LE, 2, 1 << 12}, {plan.U8, 1, 1 << 6}}

// signedType returns a type in which all samples are small, and many have each sign,
// or nil. Their top bits change, but only all together. Small bytes also make small
// words of 16 bits, and whether those are quiet tells which they are.
func signedType(prefix []byte, quiet plan.Format) *smallSigned {
	for i, t := range smallSignedTypes {
		isOtherSize := t.format == plan.U8 && quiet != "" || t.format == plan.U16LE && quiet != plan.U16LE && smallSignedTypes[i+1].fits(prefix)
		if !isOtherSize && t.fits(prefix) {
			return &smallSignedTypes[i]
		}
	}
	return nil
}

func (t smallSigned) fits(prefix []byte) bool {
	const fewestBytes, fewestSamples = 32, 16
	n, negative := len(prefix)/t.size, 0
	for rest := prefix; len(rest) >= t.size; rest = rest[t.size:] {
		var word [8]byte
		copy(word[8-t.size:], rest)
		v := int64(binary.LittleEndian.Uint64(word[:])) >> (64 - 8*t.size)
		if v < -t.bound || v >= t.bound {
			return false
		}
		if v < 0 {
			negative++
		}
	}
	return n >= fewestSamples && len(prefix) >= fewestBytes && 8*min(negative, n-negative) >= n
}

// Inner says what the bytes are that a text such as hex stands for, from the first
// of them. It returns the plan of the text, changed if need be, and that of its bytes.
func Inner(outer plan.Plan, decoded []byte, req plan.Request) (_, inner plan.Plan) {
	inner = binaryPlan(decoded, req)
	if inner.Format == plan.Packed && outer.Text.MayBeNumbers && wantsReadings(req) {
		outer.Text.Notation, outer.Text.Radix = plan.Numbers, 16
		return outer, plan.Plan{}
	}
	outer.Text.WholeBytes = outer.Text.WholeBytes || inner.Format != plan.Packed
	return outer, inner
}

// wantsReadings reports whether the options ask for numbers, and give no width at
// which to cut them from flips.
func wantsReadings(req plan.Request) bool { return req.ChangesNumbers() && req.Width == 0 }
