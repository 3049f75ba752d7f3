package stream

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fairbits/fairbits/internal/testkit"
)

// BenchmarkSerialShare reports the share of the work on a cached file that only the
// Reader's goroutine can do: to judge each frame, move the file's position and
// write to the null device. One goroutine does all of the work, in the steps of
// many, so it moves the position after every job, where n threads do after about
// one in n. The share is the median over the jobs.
func BenchmarkSerialShare(b *testing.B) {
	file := testkit.Must(os.Create(filepath.Join(b.TempDir(), "flips")))
	null := testkit.Must(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	defer func() { _, _ = file.Close(), null.Close() }()
	testkit.Must(file.Write(testkit.Flips(b, 0.3, 256<<20)))
	for _, c := range []struct {
		name string
		opts []Option
	}{
		{"unchecked", nil},
		{"prime:5", []Option{WithCheck(CheckWarn)}},
		{"cascade", []Option{WithCheck(CheckWarn), method("cascade")}},
		{"order8", []Option{WithCheck(CheckWarn), WithOrder(8)}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var shares []float64
			for b.Loop() {
				testkit.Must(file.Seek(0, io.SeekStart))
				r := open(file, inParallel(c.opts...)...)
				r.pipeline.threads = 1
				shares = append(shares, serialShares(r, null)...)
				if r.Misfit() != nil {
					b.Fatal("a misfit ended the watch early")
				}
			}
			slices.Sort(shares)
			b.ReportMetric(shares[len(shares)/2], "serial")
		})
	}
}

// serialShares takes the steps of WriteTo, and times them for each job.
func serialShares(r *Reader, dst io.Writer) (shares []float64) {
	for p := r.pipeline; ; {
		start := time.Now()
		j := p.awaitOldest(0, 0)
		if j.missed {
			return shares
		}
		handedOver := time.Now()
		p.intake.passOver(j)
		testkit.Must(dst.Write(j.out.Bytes()[:r.account(j, p.checker)/8]))
		p.release(j)
		shares = append(shares, time.Since(handedOver).Seconds()/time.Since(start).Seconds())
	}
}
