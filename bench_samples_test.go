package fairbits_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/source"
)

// A sampleForm writes about size bytes of a capture.
type sampleForm struct {
	name  string
	write func(size int) []byte
}

// records repeats a record, which gets its number and 64 random bits.
func records(start, end string, record func(file []byte, i int, random uint64) []byte) func(int) []byte {
	return func(size int) []byte {
		file, random := []byte(start), rand.NewPCG(1, 2)
		for i := 0; len(file) < size; i++ {
			file = record(file, i, random.Uint64())
		}
		return append(file, end...)
	}
}

// lines writes 10-bit readings by a format, in which [1] is the reading and [2] its number.
func lines(start, format, end string) func(int) []byte {
	return records(start, end, func(file []byte, i int, random uint64) []byte {
		return fmt.Appendf(file, format+"%.0[3]s", random%1024, i, "")
	})
}

func binarySamples(start string, size int, mask uint64) func(int) []byte {
	return records(start, "", func(file []byte, _ int, random uint64) []byte {
		return binary.LittleEndian.AppendUint64(file, random&mask)[:len(file)+size]
	})
}

func npyOfBytes(mask uint64) func(int) []byte {
	return func(size int) []byte {
		header := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%d,), }\n", size)
		return slices.Concat([]byte("\x93NUMPY\x01\x00"), []byte{byte(len(header)), 0}, []byte(header), binarySamples("", 1, mask)(size))
	}
}

const pipedWAV = "RIFF\xff\xff\xff\xffWAVEfmt \x10\x00\x00\x00\x01\x00\x02\x00\x80\xbb\x00\x00\x00\xee\x02\x00\x04\x00\x10\x00data\xff\xff\xff\xff"

var sampleForms = []sampleForm{
	{"u8-flips", binarySamples("", 1, 1)},
	{"npy-flips", npyOfBytes(1)},
	{"u8-3-bits", binarySamples("", 1, 7)},
	{"npy-3-bits", npyOfBytes(7)},
	{"u16le", binarySamples("", 2, 1023)},
	{"u32le", binarySamples("", 4, 1023)},
	{"wav", binarySamples(pipedWAV, 2, 0xffff)},
	{"digits", records("", "", func(file []byte, _ int, random uint64) []byte { return append(file, '1'+byte(random%6)) })},
	{"ints", lines("", "%[1]d\n", "")},
	{"signed", lines("", "-%[1]d ", "")},
	{"table", lines("n,v\n", "%[2]d,%[1]d\n", "")},
	{"labelled", lines("", "A0:%[1]d\n", "")},
	{"decimals", lines("t,v\n", "%[2]d.5,%[1]de-3\n", "")},
	{"log", lines("", "n: %[2]d, gap: %[1]d us\n", "")},
	{"json", lines(`{"data": [`, "%[1]d, ", "0]}")},
	{"json-lines", lines("", "{\"n\": %[2]d, \"v\": %[1]d}\n", "")},
	{"c-array", lines("short a[] = {", "%[1]d,\n", "};")},
	{"xxd", records("", "", func(file []byte, i int, random uint64) []byte {
		return fmt.Appendf(file, "%08x: %04x %04x %04x %04x\n", 8*i, random>>48, uint16(random>>32), uint16(random>>16), uint16(random))
	})},
	{"base64", records("", "", func(file []byte, _ int, random uint64) []byte {
		return base64.StdEncoding.AppendEncode(file, binary.LittleEndian.AppendUint64(nil, random)[:6])
	})},
}

func openCapture(src io.Reader) (io.Reader, error) { return source.NewReader(src) }

// BenchmarkSamples is BenchmarkFormat for the forms that hold samples or records.
func BenchmarkSamples(b *testing.B) {
	for _, form := range sampleForms {
		b.Run(form.name, func(b *testing.B) { share(b, form.write(benchBytes/4), openCapture) })
	}
}

// BenchmarkTenfold reports how many times the time, and the bytes allocated, ten
// times the input takes.
func BenchmarkTenfold(b *testing.B) {
	for _, form := range sampleForms {
		b.Run(form.name, func(b *testing.B) {
			var allocated [2]uint64
			read := func(which, size int) func() {
				file := form.write(size)
				return func() {
					var before, after runtime.MemStats
					runtime.ReadMemStats(&before)
					r, err := openCapture(bytes.NewReader(file))
					drain(b, r, err)
					runtime.ReadMemStats(&after)
					allocated[which] = after.TotalAlloc - before.TotalAlloc
				}
			}
			against(b, "x-time", read(1, 40<<20), read(0, 4<<20))
			b.ReportMetric(float64(allocated[1])/float64(allocated[0]), "x-allocated")
		})
	}
}
