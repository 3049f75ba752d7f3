package source_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os/exec"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

func eachCodec(t *testing.T, body func(t *testing.T, codec string)) {
	for _, codec := range testkit.Codecs {
		t.Run(codec, func(t *testing.T) { body(t, codec) })
	}
}

func TestCompressedInputIsTheSameInput(t *testing.T) {
	flips := coinFlips(t, 0.3, 100_000)
	text := []byte(rows(flips, 64, "%[1]d", ""))
	eachCodec(t, func(t *testing.T, codec string) {
		joined := slices.Concat(testkit.Compress(t, codec, text[:777]), testkit.Compress(t, codec, text[777:]))
		plain(joined).readChunked(100).expect(t, "two members", flips)
		plain(testkit.Compress(t, codec, packed(flips)), source.WithFormat("packed")).read().expect(t, "a named format", flips)
		plain(testkit.Compress(t, "gzip", joined)).read().expect(t, "nested", flips)
		if got, err := io.ReadAll(testkit.Must(source.NewReader(bytes.NewReader(joined), source.WithoutDecompression(), source.WithFormat("packed")))); err != nil || !bytes.Equal(got, joined) {
			t.Errorf("without decompression: %d bytes and %v", len(got), err)
		}
	})
	plain(slices.Concat([]byte("\x5a\x2a\x4d\x18\x01\x00\x00\x00x"), testkit.Compress(t, "zstd", text))).read().expect(t, "a skippable frame", flips)
}

func TestNoCutIsACleanEnd(t *testing.T) {
	flips := coinFlips(t, 0.3, 1200)
	eachCodec(t, func(t *testing.T, codec string) {
		first := testkit.Compress(t, codec, packed(flips[:600]))
		file := slices.Concat(first, testkit.Compress(t, codec, packed(flips[600:])))
		// Within its magic a file is not yet known to be compressed, and s2 marks no end after its own.
		const magic = 10
		for n := magic; n < len(file); n++ {
			if n == len(first) || (codec == "s2" || codec == "snappy") && (n == magic || n == len(first)+magic) {
				continue
			}
			r := plain(file[:n], source.WithFormat("packed")).read()
			if !errors.As(r.err, new(*source.InputError)) || !slices.Equal(r.values, flips[:len(r.values)]) || n > len(first) && len(r.values) < 600 {
				t.Errorf("%d of %d bytes give %d flips and %v", n, len(file), len(r.values), r.err)
			}
		}
		for name, damaged := range map[string][]byte{"flipped": slices.Concat(first[:50], []byte{^first[50]}, first[51:]), "trailing": append(first, "and some more text"...)} {
			if r := plain(damaged, source.WithFormat("packed")).read(); !errors.As(r.err, new(*source.InputError)) {
				t.Errorf("%s gives %v", name, r.err)
			}
		}
	})
}

func TestHistoryIsLimited(t *testing.T) {
	// A zstd frame with a window of 256 MiB and one empty block.
	expectRefusal(t, plain("\x28\xb5\x2f\xfd\x00\x90\x01\x00\x00"), "more than 128 MiB", "zstd -dc")

	file := testkit.Compress(t, "xz", []byte("0101"))
	header := file[12 : 12+4*(int(file[12])+1)]
	header[bytes.Index(header, []byte{0x21, 1})+2] = 40 // 4 GiB
	binary.LittleEndian.PutUint32(header[len(header)-4:], crc32.ChecksumIEEE(header[:len(header)-4]))
	expectRefusal(t, plain(file), "more than 128 MiB", "xz -dc")

	filtered := testkit.Compress(t, "xz", []byte("0101"))
	// Two filters, delta and then LZMA2, fit in the header's padding.
	header = []byte{2, 1, 3, 1, 0, 0x21, 1, 0}
	copy(filtered[12:], binary.LittleEndian.AppendUint32(header, crc32.ChecksumIEEE(header)))
	expectRefusal(t, plain(filtered), "a filter other than LZMA2", "xz -dc")

	for range 4 {
		file = testkit.Compress(t, "gzip", file)
	}
	expectRefusal(t, plain(file), "more than 4 times", "decompress")
}

// The forms that the tests imitate are also taken from the programs themselves.
func TestOutputOfRealTools(t *testing.T) {
	data := slices.Concat(testkit.Flips(t, 0.3, 999), make([]byte, 200), []byte("a |# b  "), testkit.Flips(t, 0.4, 70))
	for _, command := range [][]string{
		{"xxd"}, {"xxd", "-p"}, {"xxd", "-a", "-u"}, {"xxd", "-g1", "-c", "7"}, {"xxd", "-i"}, {"hexdump", "-C"}, {"od", "-An", "-v", "-tx1"},
		{"od"}, {"od", "-b"}, {"od", "-Ax", "-tx1z"}, {"od", "-Ad", "-tx4"}, {"hexdump"}, {"xxd", "-b"}, {"xxd", "-e"}, {"xxd", "-d"}, {"base64"},
		{"gzip"}, {"zstd", "--long=27"}, {"xz", "-9"}, {"xz", "-T2", "--block-size=300"},
	} {
		t.Run(command[0], func(t *testing.T) {
			if _, err := exec.LookPath(command[0]); err != nil {
				t.Skip(err)
			}
			cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
			cmd.Stdin = bytes.NewReader(data)
			if r := plain(testkit.Must(cmd.Output())).read(); r.err != nil || !bytes.Equal(packed(r.values), data) {
				t.Errorf("%v: %d flips and %v", command, len(r.values), r.err)
			}
		})
	}
}
