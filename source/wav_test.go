package source_test

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"
)

// A wav is the header of a file to write.
type wav struct {
	bits, channels int
	extensible     bool
	validBits      int
	tag            int
	length         int64 // to state instead of the true one, or -1 for 0
	before, after  []byte
}

func chunk(id string, body []byte) []byte {
	return slices.Concat([]byte(id), littleEndian([]int{len(body)}, 4), body, make([]byte, len(body)%2))
}

func (w wav) encode(values []int) []byte {
	size, tag := w.bits/8, max(w.tag, 1)
	format := littleEndian([]int{tag, w.channels, 8000, 0, 8000, 0, size * w.channels, w.bits}, 2)
	if w.extensible {
		binary.LittleEndian.PutUint16(format, 0xfffe)
		format = slices.Concat(format, littleEndian([]int{22, w.validBits, 0, 0, tag}, 2), make([]byte, 14))
	}
	data := chunk("data", littleEndian(values, size))
	file := chunk("RIFF", slices.Concat([]byte("WAVE"), chunk("fmt ", format), w.before, data, w.after))
	if w.length != 0 {
		binary.LittleEndian.PutUint32(file[4:], uint32(max(w.length, 0)))
		binary.LittleEndian.PutUint32(file[len(file)-len(data)+4:], uint32(max(w.length, 0)))
	}
	return file
}

func TestWAVHeaders(t *testing.T) {
	values, list := uniform(303, 0, 255), chunk("LIST", []byte("INFOabc"))
	for name, w := range map[string]wav{
		"extra chunks":    {bits: 8, channels: 1, before: list, after: list},
		"three channels":  {bits: 16, channels: 3},
		"extensible":      {bits: 32, channels: 3, extensible: true, validBits: 32},
		"piped by ffmpeg": {bits: 16, channels: 1, length: 0xffffffff},
		"piped by sox":    {bits: 16, channels: 1, length: 0x7ffff000},
		"by arecord":      {bits: 16, channels: 1, length: 0x80000000},
		"never finished":  {bits: 16, channels: 1, length: -1},
	} {
		r := plain(w.encode(values)).readChunked(5)
		if r.expect(t, name, values); r.err == nil {
			if _, lanes := r.Layout(); lanes != w.channels {
				t.Errorf("%s has %d lanes", name, lanes)
			}
		}
	}
	var padded []int
	for _, v := range values {
		padded = append(padded, v<<8)
	}
	plain(wav{bits: 32, channels: 1, extensible: true, validBits: 24}.encode(padded)).read().expect(t, "24 bits in 32", values)
	plain(wav{bits: 16, channels: 1, after: list}.encode(nil)).read().expect(t, "empty", nil)
}

func TestWAVFaults(t *testing.T) {
	file := wav{bits: 16, channels: 1}.encode(uniform(40, 0, 9))
	expectRefusal(t, plain(wav{bits: 32, channels: 1, tag: 0x55}.encode([]int{1})), "compressed sound", "sox")
	expectRefusal(t, plain(wav{bits: 16}.encode([]int{1})), "0 channels", "sox")
	expectRefusal(t, plain(wav{bits: 24, channels: 1}.encode([]int{1, 1 << 20})), "sample 2, which is 1048576", "--low-bits")
	expectRefusal(t, plain(slices.Concat(file, file)), "goes on after", "one by one")
	expectRefusal(t, plain(slices.Concat(file, make([]byte, 16))), "goes on after", "--ignore-length")
	for n := 12; n < len(file); n++ {
		if r := plain(file[:n]).read(); !errors.Is(r.err, io.ErrUnexpectedEOF) || len(r.values) != max(n-44, 0)/2 {
			t.Errorf("%d bytes give %d values and %v", n, len(r.values), r.err)
		}
	}
}
