package source

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// detect chooses the format from a fixed prefix, and opens it.
func (r *Reader) detect(in *peeker) error {
	prefix := in.peek(windowBytes)
	if len(prefix) == 0 {
		r.format = packedFormat
		r.flips.Reset(in)
		return in.failure()
	}
	for _, f := range formats() {
		if f.detect != nil && f.detect(prefix) {
			return r.openAs(f, in)
		}
	}
	wide, isText := textEncoding(prefix)
	// One byte over and over is a pattern of flips, unless it is a flip itself.
	if repeated := bytes.Count(prefix, prefix[:1]) == len(prefix); repeated && !is(prefix[0], separator|stop) && !resemblesFlips(prefix) {
		isText = false
	}
	if isText && wide == nil && len(prefix) < minText && !surveyText(prefix, in.whole()).plausible() {
		r.warn("the input is too short to tell from text, and is read as packed flips; --from settles it")
		return r.openAs(packedFormat, in)
	}
	if isText {
		return r.openText(r.transcode(in, wide))
	}
	f, doubt := r.options.binaryFormat(prefix)
	if doubt != "" {
		r.warn(doubt)
	}
	return r.openAs(f, in)
}

func (r *Reader) openAs(f *format, in *peeker) error {
	if err := r.choose(f); err != nil {
		return err
	}
	return f.open(r, in)
}

// binaryFormat tells samples from packed flips by top bits that never change.
// Lopsided flips can have those by chance, so they count only where that chance
// is small.
func (o *options) binaryFormat(prefix []byte) (f *format, doubt string) {
	const evenBytes = 0x00ff00ff00ff00ff
	all, even, odd := surveyBytes(prefix, math.MaxUint64), surveyBytes(prefix, evenBytes), surveyBytes(prefix, evenBytes<<8)
	switch {
	case o.lsbFirst || all.constant == 8:
		return packedFormat, ""
	case odd.isHighByteOf(even):
		return u16leFormat, ""
	case even.isHighByteOf(odd):
		return u16beFormat, ""
	case o.width != 0 && bits.Len8(all.any) > o.width:
		return packedFormat, ""
	case all.any == 1 && all.rare >= 3 && even.any != odd.any:
		return u8Format, "every other byte is zero, but too few flips are heads to tell; they are read as one a byte, and --from u8, u16le or u16be settles it"
	case all.any == 1 && all.rare >= 3, all.unlikelyAsFlips() && (len(prefix) >= minText || all.any < 8):
		return u8Format, ""
	case all.any == 1:
		return packedFormat, "too few flips are heads to tell packed flips from one a byte; they are read as packed, and --from settles it"
	}
	return packedFormat, ""
}

// A byteSurvey sums up some of the bytes of a prefix.
type byteSurvey struct {
	any      byte // the bits that are ever set
	constant int  // top bits that never change
	rare     int  // the ones or the zeros, whichever are fewer
}

// surveyBytes takes the bytes that mask marks in each little-endian word.
func surveyBytes(prefix []byte, mask uint64) (s byteSurvey) {
	var set, unset uint64
	ones, total := 0, 0
	for word := range slices.Chunk(prefix, 8) {
		if len(word) < 8 {
			mask &= 1<<(8*len(word)) - 1
			word = append(word, make([]byte, 8)...) // a copy, as the chunk is clipped
		}
		w := binary.LittleEndian.Uint64(word)
		set, unset = set|w&mask, unset|mask&^w
		ones, total = ones+bits.OnesCount64(w&mask), total+bits.OnesCount64(mask)
	}
	every := byte(0xff)
	for shift := 0; shift < 64; shift += 8 {
		s.any, every = s.any|byte(set>>shift), every&^byte(unset>>shift)
	}
	s.constant, s.rare = bits.LeadingZeros8(s.any&^every), min(ones, total-ones)
	return s
}

// unlikelyAsFlips reports whether independent flips would, less than once in a
// million, keep their rarer side out of the constant bits.
func (s byteSurvey) unlikelyAsFlips() bool {
	return s.constant > 0 && float64(s.rare)*math.Log2(8/float64(8-s.constant)) >= 20
}

func (s byteSurvey) isHighByteOf(low byteSurvey) bool {
	const enough = 14 // rare bits, each as likely to have fallen in the other byte
	return s.constant == 8 && (s.any == 0 || low.constant == 0) && low.constant < 8 && low.rare >= enough ||
		low.constant == 0 && s.constant < 8 && s.unlikelyAsFlips()
}
