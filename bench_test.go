// The end-to-end benchmarks that the docs quote.
//
// Each reports "share": its speed as a share of read speed, which is io.Copy to
// io.Discard of the same input in memory, behind a plain io.Reader. The two are
// timed in turns, so that a noisy machine slows both alike, and the share is the
// median over those turns.
package fairbits_test

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

const (
	benchBytes = 32 << 20
	benchBias  = 0.3
)

// plain hides every method but Read, so that io.Copy cannot skip the reading.
func plain(data []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(data)} }

func drain(b *testing.B, r io.Reader, err error) {
	b.Helper()
	if err == nil {
		_, err = io.Copy(io.Discard, r)
	}
	if err != nil {
		b.Fatal(err)
	}
}

// now is CPU time if there is one thread, so that other programs do not count.
func now() time.Duration {
	if used, ok := testkit.CPUTime(); ok && runtime.GOMAXPROCS(0) == 1 {
		return used
	}
	return time.Since(started)
}

var started = time.Now()

// against times work, and reports the median of baseline's time over work's as
// unit. It returns the least time of work.
func against(b *testing.B, unit string, baseline, work func()) time.Duration {
	b.Helper()
	var ratios []float64
	var times []time.Duration
	for b.Loop() {
		b.StopTimer()
		start := now()
		baseline()
		base := now() - start
		b.StartTimer()
		start = now()
		work()
		took := now() - start
		ratios, times = append(ratios, base.Seconds()/took.Seconds()), append(times, took)
	}
	slices.Sort(ratios)
	b.ReportMetric(ratios[len(ratios)/2], unit)
	return slices.Min(times)
}

// shareOf measures work on data against read speed. Its MB/s are those of the fastest turn.
func shareOf(b *testing.B, data []byte, work func()) {
	b.Helper()
	least := against(b, "share", func() { drain(b, plain(data), nil) }, work)
	b.ReportMetric(float64(len(data))/1e6/least.Seconds(), "MB/s")
}

// share is shareOf for a reader of data.
func share(b *testing.B, data []byte, open func(io.Reader) (io.Reader, error)) {
	b.Helper()
	shareOf(b, data, func() {
		r, err := open(plain(data))
		drain(b, r, err)
	})
}

func extractor(b *testing.B, name string, opts ...stream.Option) func(io.Reader) (io.Reader, error) {
	b.Helper()
	method, err := extract.ByName(name)
	if err != nil {
		b.Fatal(err)
	}
	opts = append(opts, stream.WithMethod(method))
	return func(src io.Reader) (io.Reader, error) { return stream.NewReader(src, opts...) }
}

func benchMethods(b *testing.B, names ...string) {
	b.Helper()
	flips := testkit.Flips(b, benchBias, benchBytes)
	testkit.EachTier(b, func(b *testing.B) {
		for _, name := range names {
			b.Run(name, func(b *testing.B) { share(b, flips, extractor(b, name)) })
		}
	})
}

func BenchmarkMethod(b *testing.B) {
	benchMethods(b, "prime:3", "prime:5", "prime:7", "vonneumann", "elias", "cascade", "peres", "hoeffding", "dijkstra:5", "dijkstra:31")
}

func BenchmarkWidePrime(b *testing.B) {
	var names []string
	for _, p := range []int{11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 127, 131, 257, 4099, 32771, 65521} {
		names = append(names, fmt.Sprint("prime:", p))
	}
	benchMethods(b, names...)
}

// BenchmarkWriter gives all of the flips to one Write, which works on them where they lie.
func BenchmarkWriter(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	testkit.EachTier(b, func(b *testing.B) {
		for _, name := range []string{"prime:5", "vonneumann"} {
			b.Run(name, func(b *testing.B) {
				method := stream.WithMethod(testkit.Must(extract.ByName(name)))
				shareOf(b, flips, func() {
					w := testkit.Must(stream.NewWriter(io.Discard, method))
					_, err := w.Write(flips)
					if err = errors.Join(err, w.Close()); err != nil {
						b.Fatal(err)
					}
				})
			})
		}
	})
}

func BenchmarkModel(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	testkit.EachTier(b, func(b *testing.B) {
		for _, c := range []struct {
			name  string
			model stream.Option
		}{
			{"order1", stream.WithOrder(1)}, {"order4", stream.WithOrder(4)}, {"order9", stream.WithOrder(9)}, {"order12", stream.WithOrder(12)},
			{"width3", stream.WithWidth(3)}, {"width8", stream.WithWidth(8)},
			{"lanes2", stream.WithLanes(2)}, {"lanes256", stream.WithLanes(256)},
		} {
			for _, name := range []string{"prime:5", "cascade"} {
				b.Run(c.name+"/"+name, func(b *testing.B) { share(b, flips, extractor(b, name, c.model)) })
			}
		}
	})
}

// BenchmarkLopsided has 1% heads, at which the bit writers get short runs.
func BenchmarkLopsided(b *testing.B) {
	flips := testkit.Flips(b, 0.01, benchBytes)
	testkit.EachTier(b, func(b *testing.B) {
		for _, name := range []string{"prime:5", "vonneumann", "elias", "cascade"} {
			b.Run(name, func(b *testing.B) { share(b, flips, extractor(b, name)) })
		}
	})
}

// BenchmarkThreads reports the speed of two threads over that of one.
func BenchmarkThreads(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	for _, name := range []string{"prime:3", "prime:5", "prime:257", "vonneumann", "elias", "cascade", "peres", "hoeffding", "dijkstra:5"} {
		b.Run(name, func(b *testing.B) {
			with := func(threads int) func() {
				open := extractor(b, name, stream.WithConcurrency(threads))
				return func() {
					r, err := open(plain(flips))
					drain(b, r, err)
				}
			}
			b.SetBytes(benchBytes)
			against(b, "speedup", with(1), with(2))
		})
	}
}

// BenchmarkWatch reports the speed of prime:5 with the watch over that without.
// The flips come again only after the check has forgotten them.
func BenchmarkWatch(b *testing.B) {
	run := func(bias float64, size int, model ...stream.Option) func(*testing.B) {
		return func(b *testing.B) {
			flips := testkit.Flips(b, bias, min(size, 256<<20))
			with := func(mode stream.CheckMode) func() {
				open := extractor(b, "prime:5", append(model, stream.WithCheck(mode))...)
				return func() {
					var parts []io.Reader
					for range size / len(flips) {
						parts = append(parts, plain(flips))
					}
					r, err := open(io.MultiReader(parts...))
					if drain(b, r, err); r.(*stream.Reader).Misfit() != nil {
						b.Fatal("a misfit ended the watch early")
					}
				}
			}
			b.SetBytes(int64(size))
			against(b, "of-unwatched", with(stream.CheckOff), with(stream.CheckWarn))
		}
	}
	testkit.EachTier(b, run(benchBias, 1<<30))
	b.Run("bias0.01", run(0.01, 256<<20))
	b.Run("lanes256", run(benchBias, 64<<20, stream.WithLanes(256)))
	b.Run("width8", run(benchBias, 64<<20, stream.WithWidth(8)))
	b.Run("order1", run(benchBias, 256<<20, stream.WithOrder(1)))
	b.Run("order8", run(benchBias, 64<<20, stream.WithOrder(8)))
}

// BenchmarkCheck runs prime:5 on a short input, where the tests of its start weigh most, in each mode.
func BenchmarkCheck(b *testing.B) {
	flips := testkit.Flips(b, benchBias, 8<<20)
	modes := map[string]stream.CheckMode{"off": stream.CheckOff, "warn": stream.CheckWarn, "stop": stream.CheckStop, "strict": stream.CheckStrict}
	models := map[string]stream.Option{
		"plain": stream.WithOrder(0), "order4": stream.WithOrder(4), "width8": stream.WithWidth(8), "lanes256": stream.WithLanes(256),
	}
	for _, model := range slices.Sorted(maps.Keys(models)) {
		for _, mode := range slices.Sorted(maps.Keys(modes)) {
			b.Run(model+"/"+mode, func(b *testing.B) {
				share(b, flips, extractor(b, "prime:5", models[model], stream.WithCheck(modes[mode])))
			})
		}
	}
}

// BenchmarkStrict runs prime:5 with the full test on every frame.
func BenchmarkStrict(b *testing.B) {
	flips, strict := testkit.Flips(b, benchBias, benchBytes), stream.WithCheck(stream.CheckStrict)
	testkit.EachTier(b, func(b *testing.B) { share(b, flips, extractor(b, "prime:5", strict)) })
	for name, model := range map[string]stream.Option{"order8": stream.WithOrder(8), "width8": stream.WithWidth(8), "lanes256": stream.WithLanes(256)} {
		b.Run(name, func(b *testing.B) { share(b, flips[:benchBytes/8], extractor(b, "prime:5", strict, model)) })
	}
}

func BenchmarkDraw(b *testing.B) {
	flips := testkit.Flips(b, benchBias, benchBytes)
	run := func(n uint64, opts ...stream.Option) func(*testing.B) {
		return func(b *testing.B) {
			draws, best := make([]uint64, 4096), 0.0
			for b.Loop() {
				total, start := 0, now()
				d, err := stream.NewDrawer(plain(flips), opts...)
				for err == nil {
					var count int
					count, err = d.Fill(draws, n)
					total += count
				}
				if err != io.EOF {
					b.Fatal(err)
				}
				best = max(best, float64(total)/(now()-start).Seconds())
			}
			b.ReportMetric(best/1e6, "Mdraws/s")
		}
	}
	for _, n := range []uint64{6, 52} {
		b.Run(fmt.Sprint("A3/", n), run(n))
		b.Run(fmt.Sprint("recycled/", n), run(n, stream.WithRecycling()))
	}
}

// BenchmarkWeighted draws by the weights 1 to n, from the fair bits of prime:5. It also times their preparation.
func BenchmarkWeighted(b *testing.B) {
	flips := testkit.Flips(b, benchBias, 8<<20)
	for _, n := range []int{5, 1000, 1_000_000} {
		rising := make([]uint64, n)
		for i := range rising {
			rising[i] = uint64(i + 1)
		}
		b.Run(fmt.Sprint("prepare/", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				testkit.Must(stream.NewWeights(rising))
			}
		})
		b.Run(fmt.Sprint("draw/", n), func(b *testing.B) {
			weights, draws, best := testkit.Must(stream.NewWeights(rising)), make([]uint64, 4096), 0.0
			for b.Loop() {
				total, start := 0, now()
				d, err := stream.NewDrawer(plain(flips), stream.WithRecycling())
				for err == nil {
					var count int
					count, err = d.FillWeighted(draws, weights)
					total += count
				}
				if err != io.EOF {
					b.Fatal(err)
				}
				best = max(best, float64(total)/(now()-start).Seconds())
			}
			b.ReportMetric(best/1e6, "Mdraws/s")
		})
	}
}

// BenchmarkSmallJob makes a Reader and takes 32 bytes from it.
func BenchmarkSmallJob(b *testing.B) {
	flips := testkit.Flips(b, benchBias, 1<<20)
	for _, name := range []string{"prime:5", "prime:65521", "vonneumann", "elias", "cascade", "peres", "hoeffding"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			open, key := extractor(b, name), make([]byte, 32)
			for b.Loop() {
				r, err := open(plain(flips))
				if err == nil {
					_, err = io.ReadFull(r, key)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkFormat reads a capture to packed flips, with no method after it.
func BenchmarkFormat(b *testing.B) {
	packed := testkit.Flips(b, benchBias, benchBytes/2)
	perByte := oracle.Unpack(packed, benchBytes)
	text, inHex := bytes.Map(func(r rune) rune { return r + '0' }, perByte), hex.AppendEncode(nil, packed)
	wrapped := func(text []byte, length int, end string) []byte {
		return bytes.Join(slices.Collect(slices.Chunk(text, length)), []byte(end))[:benchBytes]
	}
	for _, c := range []struct {
		name string
		data func() []byte
	}{
		{"text", func() []byte { return text }},
		{"text-wrapped-50", func() []byte { return wrapped(text, 50, "\n") }},
		{"text-wrapped-80", func() []byte { return wrapped(text, 80, "\r\n") }},
		{"text-one-a-line", func() []byte { return wrapped(text[:benchBytes/2+1], 1, "\n") }},
		{"u8", func() []byte { return perByte }},
		{"hex", func() []byte { return inHex }},
		{"hex-wrapped-60", func() []byte { return wrapped(inHex, 60, "\n") }},
		{"hex-spaced", func() []byte { return wrapped(inHex, 2, " ") }},
	} {
		b.Run(c.name, func(b *testing.B) {
			share(b, c.data(), func(src io.Reader) (io.Reader, error) { return source.NewReader(src) })
		})
	}
}

func BenchmarkHealth(b *testing.B) {
	share(b, testkit.Flips(b, benchBias, benchBytes), func(src io.Reader) (io.Reader, error) {
		return source.NewHealthReader(src, source.Health{MinEntropy: 0.5})
	})
}

// BenchmarkDecompress reports the speed of compressed packed flips over that of their decompressor alone.
func BenchmarkDecompress(b *testing.B) {
	s2Reader := func(src io.Reader) (io.Reader, error) { return s2.NewReader(src), nil }
	alone := map[string]func(io.Reader) (io.Reader, error){
		"gzip":   func(src io.Reader) (io.Reader, error) { return gzip.NewReader(src) },
		"zstd":   func(src io.Reader) (io.Reader, error) { return zstd.NewReader(src, zstd.WithDecoderConcurrency(1)) },
		"s2":     s2Reader,
		"snappy": s2Reader,
		"bzip2":  func(src io.Reader) (io.Reader, error) { return bzip2.NewReader(src), nil },
		"xz":     func(src io.Reader) (io.Reader, error) { return xz.NewReader(bufio.NewReader(src)) },
	}
	for _, codec := range testkit.Codecs {
		b.Run(codec, func(b *testing.B) {
			size := benchBytes
			if codec == "bzip2" || codec == "xz" {
				size /= 8
			}
			file := testkit.Compress(b, codec, testkit.Flips(b, benchBias, size))
			b.SetBytes(int64(size))
			against(b, "of-decompressor", func() {
				r, err := alone[codec](plain(file))
				drain(b, struct{ io.Reader }{r}, err)
			}, func() {
				r, err := source.NewReader(plain(file))
				drain(b, r, err)
			})
		})
	}
}
