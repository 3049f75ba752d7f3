package testkit

import (
	"bytes"
	"io"
	"os/exec"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Codecs are the names that Compress takes.
var Codecs = []string{"gzip", "zstd", "s2", "snappy", "bzip2", "xz"}

// Compress returns data as a compressed file. Go has no bzip2 encoder, so that
// one skips the test where the program is missing.
func Compress(tb testing.TB, codec string, data []byte) []byte {
	tb.Helper()
	var file bytes.Buffer
	var w io.WriteCloser
	switch codec {
	case "gzip":
		w = gzip.NewWriter(&file)
	case "zstd":
		w = Must(zstd.NewWriter(&file))
	case "s2":
		w = s2.NewWriter(&file)
	case "snappy":
		w = s2.NewWriter(&file, s2.WriterSnappyCompat())
	case "xz":
		w = Must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&file))
	default:
		if _, err := exec.LookPath(codec); err != nil {
			tb.Skip(err)
		}
		cmd := exec.CommandContext(tb.Context(), codec)
		cmd.Stdin = bytes.NewReader(data)
		return Must(cmd.Output())
	}
	Must(w.Write(data))
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}
