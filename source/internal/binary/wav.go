package binary

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

const (
	pcmTag        = 1
	floatTag      = 3
	extensibleTag = 0xfffe
	chunkHeader   = 8
)

// IsWAV reports whether a prefix starts as a WAV file does.
func IsWAV(prefix []byte) bool {
	return len(prefix) >= 12 && slices.Contains([]string{"RIFF", "RF64", "BW64", "RIFX"}, string(prefix[:4])) && string(prefix[8:12]) == "WAVE"
}

func badWAV(reason string) error {
	return report.Refuse("the WAV file "+reason, "convert it to integer PCM, as in: sox IN -e signed OUT.wav")
}

// OpenWAV reads the chunks up to the samples.
func OpenWAV(in *window.Reader, ledger *report.Ledger) (body Body, err error) {
	riff := in.Peek(12)
	if !IsWAV(riff) {
		return body, report.Refuse("the input does not start as a WAV file does", "try --from auto, or --from u16le for bare samples")
	}
	if string(riff[:4]) == "RIFX" {
		return body, badWAV("is big-endian")
	}
	// What the RIFF header says is left, which tells an empty file from an unfinished one.
	left := int64(binary.LittleEndian.Uint32(riff[4:])) - 4
	in.Consume(12)

	var longLength int64
	for {
		id, size, ok := nextChunk(in)
		left -= chunkHeader
		switch {
		case !ok:
			return body, cutShort(in, "WAV", "before its samples")
		case id == "fmt ":
			body.Type, body.Lanes, err = parseWAVFormat(in.Peek(int(min(size, 40))))
		case id == "ds64" && len(in.Peek(16)) == 16:
			longLength = int64(binary.LittleEndian.Uint64(in.Held()[8:]))
		case id == "data" && body.Type.Size == 0:
			return body, badWAV("has no format chunk before its samples")
		case id == "data":
			if size == 0xffffffff && longLength > 0 {
				size = longLength
			} else if isPlaceholder(size) || size == 0 && (left <= 0 || isPlaceholder(left)) {
				body.Reader, body.MayBePadded = in, true
				return body, nil
			}
			body.Reader = &counted{in, "WAV", size, func() error { return afterSamples(in, size%2 == 1, ledger) }}
			return body, nil
		default:
			ledger.Add(report.OtherChunk, 1)
		}
		if !in.Skip(size + size%2) {
			return body, cutShort(in, "WAV", "before its samples")
		} else if err != nil {
			return body, err
		}
		left -= size + size%2
	}
}

// isPlaceholder reports whether a length is one that programs write when they
// cannot go back to put in the true one: just under 2^31 or 2^32.
func isPlaceholder(size int64) bool {
	const reach = 0x10000
	return size >= 1<<31-reach && size <= 1<<31+64 || size >= 1<<32-reach
}

func nextChunk(in *window.Reader) (id string, size int64, ok bool) {
	header := in.Peek(chunkHeader)
	if len(header) < chunkHeader {
		return "", 0, false
	}
	in.Consume(chunkHeader)
	return string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:])), true
}

func parseWAVFormat(chunk []byte) (t plan.Type, channels int, err error) {
	if len(chunk) < 16 {
		return t, 0, badWAV("has a format chunk that is too short")
	}
	field := func(at int) int { return int(binary.LittleEndian.Uint16(chunk[at:])) }
	tag := field(0)
	channels = field(2)
	frameBytes := field(12)
	bits := field(14)
	size := (bits + 7) / 8
	if tag == extensibleTag && len(chunk) >= 40 {
		tag, bits = field(24), cmp.Or(field(18), bits)
	}
	switch fills := channels > 0 && frameBytes == channels*size; {
	case tag != pcmTag && tag != floatTag:
		return t, 0, badWAV(fmt.Sprintf("holds compressed sound (format %#x), not PCM", tag))
	case tag == floatTag && fills && (size == 4 || size == 8):
		return plan.Type{Size: size, Float: true}, channels, nil
	case tag == pcmTag && fills && size >= 1 && size <= 4 && bits <= 8*size:
		return plan.Type{Size: size, Signed: size > 1, LowPadding: 8*size - bits}, channels, nil
	case tag == pcmTag && channels > 0 && frameBytes == channels*4 && size == 3 && bits <= 24:
		// So arecord writes S24_LE: in the low three bytes of four.
		return plan.Type{Size: 4, Signed: true, HighPadding: 32 - bits}, channels, nil
	}
	return t, 0, badWAV(fmt.Sprintf("states %s of %d bits in %d bytes", report.Plural(channels, "channel"), bits, frameBytes))
}

// afterSamples makes sure that no samples follow the data chunk.
func afterSamples(in *window.Reader, padded bool, ledger *report.Ledger) error {
	if padded && in.StartsWith("\x00") {
		in.Consume(1)
	}
	// An ID3v1 tag is no chunk, but is often appended.
	for len(in.Peek(1)) > 0 && (!in.StartsWith("TAG") || len(in.Peek(129)) != 128) {
		id, size, ok := nextChunk(in)
		if !ok || IsWAV([]byte(id+"sizeWAVE")) || id == "data" || lex.Printable([]byte(id)) < len(id) || !in.Skip(size) {
			return cmp.Or(in.Failure(), report.Refuse("the WAV file goes on after the samples that its header counts",
				"give joined files one by one, or repair the header, as in: sox --ignore-length IN OUT.wav"))
		}
		in.Skip(size % 2)
		ledger.Add(report.OtherChunk, 1)
	}
	return cmp.Or(in.Failure(), io.EOF)
}
