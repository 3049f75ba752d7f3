package pipeline

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/monitor"
)

// BenchmarkSerialShare reports the share of the work on a cached file that only the
// consumer can do: to accumulate the scan of each frame, move the file's position and
// write to the null device. One goroutine does all of the work, in the steps of
// many, so it moves the position after every job, where n threads do after about
// one in n. The share is the median over the jobs.
func BenchmarkSerialShare(b *testing.B) {
	file := testkit.Must(os.Create(filepath.Join(b.TempDir(), "flips")))
	null := testkit.Must(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	defer func() { _, _ = file.Close(), null.Close() }()
	testkit.Must(file.Write(testkit.Flips(b, 0.3, 256<<20)))
	for _, c := range []struct {
		name, method string
		model        extract.Model
		checks       bool
	}{
		{"unchecked", "prime:5", fit.Plain, false},
		{"prime:5", "prime:5", fit.Plain, true},
		{"cascade", "cascade", fit.Plain, true},
		{"order8", "prime:5", extract.Model{Width: 1, Order: 8, Lanes: 1}, true},
	} {
		b.Run(c.name, func(b *testing.B) {
			config := configFor(c.method, c.model, 3)
			config.ParallelReads, config.Checks = true, c.checks
			var shares []float64
			for b.Loop() {
				testkit.Must(file.Seek(0, io.SeekStart))
				check := monitorFor(config)
				p := New(NewPlan(config))
				p.Start(file, nil, check)
				p.plan.Threads = 1
				shares = append(shares, serialShares(p, null)...)
				if check != nil && check.Misfit() != nil {
					b.Fatal("a misfit ended the check early")
				}
			}
			slices.Sort(shares)
			b.ReportMetric(shares[len(shares)/2], "serial")
		})
	}
}

// monitorFor returns the monitor of a check that only warns, or nil if there is no check.
func monitorFor(c Config) *monitor.Monitor {
	if !c.Checks {
		return nil
	}
	check := new(monitor.Monitor)
	check.Start(monitor.Config{Model: c.Model, FrameBits: c.FrameBits, TestsOutput: true, TestsDrift: !fit.BearsDrift(c.Method, c.Model)}, new(monitor.History))
	return check
}

// serialShares takes the steps of a consumer that writes all output, and times them for each job.
func serialShares(p *Pipeline, dst io.Writer) (shares []float64) {
	for {
		start := time.Now()
		j := p.awaitOldest(0, 0)
		if j.place.missed {
			return shares
		}
		handedOver := time.Now()
		p.frames.passOver(j)
		if p.check != nil {
			for i := range j.Results {
				r := &j.Results[i]
				p.check.Accumulate(j.Input(r), r.Scan)
			}
		}
		memory, from := j.Output()
		testkit.Must(dst.Write(memory[from/8:][:j.outBits()/8]))
		p.Release(j)
		shares = append(shares, time.Since(handedOver).Seconds()/time.Since(start).Seconds())
	}
}
