package source

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

const (
	pcmTag        = 1
	extensibleTag = 0xfffe
	chunkHeader   = 8
	unknownLength = -1
)

func isWAV(prefix []byte) bool {
	return len(prefix) >= 12 && slices.Contains([]string{"RIFF", "RF64", "BW64", "RIFX"}, string(prefix[:4])) && string(prefix[8:12]) == "WAVE"
}

func badWAV(reason string) error {
	return refuse("the WAV file "+reason, "convert it to integer PCM, as in: sox IN -e signed OUT.wav")
}

func cutWAV(in *peeker, where string) error {
	if err := in.failure(); err != nil {
		return err
	}
	return &InputError{Reason: "the WAV file is cut short " + where, Hint: "copy the file again; what came before the cut is valid", Err: io.ErrUnexpectedEOF}
}

func (r *Reader) openWAV(in *peeker) error {
	riff := in.peek(12)
	if !isWAV(riff) {
		return refuse("the input does not start as a WAV file does", "try --from auto, or --from u16le for bare samples")
	}
	if string(riff[:4]) == "RIFX" {
		return badWAV("is big-endian")
	}
	// What the RIFF header says is left, which tells an empty file from an unfinished one.
	left := int64(binary.LittleEndian.Uint32(riff[4:])) - 4
	in.consume(12)

	var samples sampleType
	longLength := int64(unknownLength)
	for {
		id, size, ok := nextChunk(in)
		left -= chunkHeader
		var err error
		switch {
		case !ok:
			return cutWAV(in, "before its samples")
		case id == "fmt ":
			samples, r.lanes, err = parseWAVFormat(in.peek(int(min(size, 40))))
		case id == "ds64" && len(in.peek(16)) == 16:
			longLength = max(int64(binary.LittleEndian.Uint64(in.window[8:])), unknownLength)
		case id == "data" && samples.size == 0:
			return badWAV("has no format chunk before its samples")
		case id == "data":
			if size == 0xffffffff && longLength > 0 {
				size = longLength
			} else if isPlaceholder(size) || size == 0 && (left <= 0 || isPlaceholder(left)) {
				size = unknownLength
			}
			r.openSamples(newPeeker(&wavData{in: in, left: size, padded: size%2 == 1}), samples)
			return nil
		}
		if !skip(in, size+size%2) {
			return cutWAV(in, "before its samples")
		} else if err != nil {
			return err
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

func nextChunk(in *peeker) (id string, size int64, ok bool) {
	header := in.peek(chunkHeader)
	if len(header) < chunkHeader {
		return "", 0, false
	}
	in.consume(chunkHeader)
	return string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:])), true
}

func skip(in *peeker, n int64) bool {
	_, err := io.CopyN(io.Discard, in, n)
	return err == nil
}

func parseWAVFormat(chunk []byte) (t sampleType, channels int, err error) {
	if len(chunk) < 16 {
		return t, 0, badWAV("has a format chunk that is too short")
	}
	field := func(at int) int { return int(binary.LittleEndian.Uint16(chunk[at:])) }
	tag, channels, frameBytes, bits := field(0), field(2), field(12), field(14)
	size := (bits + 7) / 8
	if tag == extensibleTag && len(chunk) >= 40 {
		if tag = field(24); field(18) != 0 {
			bits = field(18)
		}
	}
	switch {
	case tag != pcmTag:
		return t, 0, badWAV(fmt.Sprintf("holds floating-point or compressed sound (format %#x), not integer PCM", tag))
	case channels == 0 || size < 1 || size > 4 || bits > 8*size || frameBytes != channels*size:
		return t, 0, badWAV(fmt.Sprintf("states %s of %d bits in %d bytes", plural(channels, "channel"), bits, frameBytes))
	}
	return sampleType{size: size, signed: size > 1, padding: 8*size - bits}, channels, nil
}

// wavData reads the data chunk, and then makes sure that no samples follow it.
type wavData struct {
	in     *peeker
	left   int64
	padded bool
}

func (w *wavData) Read(p []byte) (int, error) {
	switch w.left {
	case unknownLength:
		return w.in.Read(p)
	case 0:
		return 0, w.checkRest()
	}
	n, err := w.in.Read(p[:min(int64(len(p)), w.left)])
	if w.left -= int64(n); err != nil {
		err = cutWAV(w.in, fmt.Sprintf("by %d bytes of samples", w.left))
	}
	return n, err
}

func (w *wavData) checkRest() error {
	if w.padded && w.in.startsWith("\x00") {
		w.in.consume(1)
	}
	// An ID3v1 tag is no chunk, but is often appended.
	for len(w.in.peek(1)) > 0 && (!w.in.startsWith("TAG") || len(w.in.peek(129)) != 128) {
		id, size, ok := nextChunk(w.in)
		if !ok || isWAV([]byte(id+"sizeWAVE")) || id == "data" || printableShare([]byte(id)) < 1 || !skip(w.in, size) {
			if err := w.in.failure(); err != nil {
				return err
			}
			return refuse("the WAV file goes on after the samples that its header counts",
				"give joined files one by one, or repair the header, as in: sox --ignore-length IN OUT.wav")
		}
		skip(w.in, size%2)
	}
	if err := w.in.failure(); err != nil {
		return err
	}
	return io.EOF
}
