package stream

import (
	"bytes"
	"io"
	"runtime"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func TestAnyOptionsGiveTheOraclesBits(t *testing.T) {
	testkit.SeedRapid(t)
	defer kernel.Use(kernel.Active())
	names := []string{"prime:2", "prime:3", "prime:5", "prime:7", "prime:13", "prime:29", "prime:131", "dijkstra:7", "vonneumann", "hoeffding", "elias", "peres", "cascade"}
	rapid.Check(t, func(rt *rapid.T) {
		between := func(label string, least, most int) int { return rapid.IntRange(least, most).Draw(rt, label) }
		name := rapid.SampledFrom(names).Draw(rt, "method")
		width, lanes := 1, 1
		order := 0
		if rapid.Bool().Draw(rt, "modelled") {
			width, lanes = between("width", 1, 16), between("lanes", 1, 5)
			order = between("order", 0, min(32/width, 4))
		}
		frame := between("frame", 700, 9000)
		kernel.Use(kernel.Tier(between("tier", 0, int(kernel.Best()))))
		n := between("thousands of flips", 0, 40)*1000 + between("more flips", 0, 999)
		data := testkit.Chain(t, float64(between("bias", 1, 19))/20, 0, uint64(n), kernel.Bytes(n))
		src := &testkit.BitSource{Bits: bitpack.Bits{Data: data, Len: n}, Step: between("step", 1, 50_000)}

		got, err := testkit.ReadBits(open(src, method(name), WithWidth(width), WithOrder(order), WithLanes(lanes),
			WithFrame(frame), WithConcurrency(between("threads", 1, 4))))
		want := oracle.Framed(oracle.Modelled(oracle.ByName(name), width, order, lanes), frame*width)(oracle.Unpack(data, n))
		if err != nil || !bytes.Equal(oracle.Unpack(got.Data, got.Len), want) {
			rt.Fatalf("%d bits and %v, want %d", got.Len, err, len(want))
		}
	})
}

func TestThreadsGiveTheSameOutput(t *testing.T) {
	data := testkit.Flips(t, 0.3, 3<<20+12345)
	for _, name := range []string{"prime:5", "vonneumann", "cascade"} {
		for _, frame := range []int{DefaultFrame, 100_003} {
			want := readAll(t, data, method(name), WithFrame(frame))
			for i, chunk := range []int{len(data), 1 << 16, 50_001} {
				got, err := io.ReadAll(open(testkit.Chunked(bytes.NewReader(data), chunk), method(name), WithFrame(frame), WithConcurrency(2+3*i)))
				if err != nil || !bytes.Equal(got, want) {
					t.Errorf("%s, frame %d, chunks of %d: %d bytes and %v, want %d", name, frame, chunk, len(got), err, len(want))
				}
			}
		}
	}
}

func workersRunning() bool {
	stacks := make([]byte, 1<<20)
	return bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("startWorkers"))
}

func TestNoGoroutineIsLeftBehind(t *testing.T) {
	data := testkit.Flips(t, 0.3, 2<<20)
	for name, src := range map[string]io.Reader{"ended": bytes.NewReader(data), "failed": failAfter(data), "abandoned": endless(data)} {
		if n, _ := io.CopyN(io.Discard, open(src, WithConcurrency(4)), 1<<20); n == 0 {
			t.Fatal("no output")
		}
		for tries := 0; workersRunning(); tries++ {
			time.Sleep(10 * time.Millisecond)
			if tries > 3000 {
				t.Fatalf("%s: a worker is still running", name)
			}
		}
	}
}

func TestOutputDoesNotWaitBehindAStalledSource(t *testing.T) {
	data := testkit.Flips(t, 0.3, 1<<20)
	for _, name := range []string{"prime:5", "cascade"} {
		stalled, writer := io.Pipe()
		want := readAll(t, data, method(name))
		got := make([]byte, len(want))
		_, err := io.ReadFull(open(io.MultiReader(bytes.NewReader(data), stalled), method(name), WithConcurrency(3)), got)
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: %v, or other bytes", name, err)
		}
		if err := writer.Close(); err != nil {
			t.Error(err)
		}
	}
}
