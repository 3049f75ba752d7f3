package pipeline

import (
	"bytes"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

const frameBits = 1 << 19

// configFor returns the Config of a method under a model, with frames of frameBits samples.
func configFor(method string, model extract.Model, threads int) Config {
	return Config{
		Method:      testkit.Must(extract.Modelled(testkit.Must(extract.ByName(method)), model)),
		Model:       model,
		FrameBits:   frameBits * model.Width,
		Concurrency: threads,
	}
}

// drain is a consumer that joins the output of all jobs, and lists the frames that they end.
func drain(t *testing.T, p *Pipeline) (out bitpack.Bits, frames []int64) {
	t.Helper()
	var joined kernel.Buffer
	for {
		j := p.Next(joined.Len()%8, math.MaxInt)
		memory, from := j.Output()
		if len(j.Results) > 0 && from%8 != joined.Len()%8 {
			t.Errorf("output that follows %d bits starts at bit %d", joined.Len(), from)
		}
		for _, r := range j.Results {
			joined.Append(memory, from, from+r.BitsOut)
			from += r.BitsOut
			if r.EndsFrame {
				frames = append(frames, r.Frame)
			}
		}
		err := j.Err
		p.Release(j)
		if err == io.EOF {
			return bitpack.Bits{Data: joined.Bytes(), Len: joined.Len()}, frames
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestFramesComeInOrderHoweverFewJobsThereMayBe(t *testing.T) {
	const shortFrame, frameCount = 500, 9000 // so that a job is short too
	data := testkit.Flips(t, 0.3, shortFrame*frameCount/8)
	want := oracle.Framed(oracle.VonNeumann, shortFrame)(oracle.Unpack(data, 8*len(data)))
	for jobs := 1; jobs <= 3; jobs++ {
		for _, input := range []string{"in turn", "file", "buffer"} {
			config := configFor("vonneumann", fit.Plain, 3)
			config.FrameBits = shortFrame
			config.ParallelReads = input == "file"
			plan := NewPlan(config)
			plan.MostJobs = jobs
			p := New(plan)
			if input == "buffer" {
				p.Start(nil, &CallerBuffer{Bits: bitpack.FromBytes(data), End: io.EOF}, nil)
			} else {
				p.Start(bytes.NewReader(data), nil, nil)
			}
			out, frames := drain(t, p)
			p.Halt(Forever)
			if !bytes.Equal(oracle.Unpack(out.Data, out.Len), want) {
				t.Errorf("%s, %d jobs: the %d bits are not the oracle's %d", input, jobs, out.Len, len(want))
			}
			if len(frames) != frameCount || !slices.IsSorted(frames) || frames[frameCount-1] != frameCount-1 {
				t.Errorf("%s, %d jobs: %d frames, or their numbers are wrong", input, jobs, len(frames))
			}
			if p.queue.made > jobs {
				t.Errorf("%s: allowed %d jobs, it has %d", input, jobs, p.queue.made)
			}
		}
	}
}

func TestThreadsKeepToTheMemoryBudget(t *testing.T) {
	const longFrame, threads = 1 << 26, 1024
	for _, c := range []struct{ frame, width, order, least, most int }{
		{longFrame, 16, 0, 1, 1}, {longFrame, 1, 32, 2, 2}, {longFrame, 1, 0, 12, 32}, {frameBits, 1, 0, 256, threads},
	} {
		config := configFor("prime:5", extract.Model{Width: c.width, Order: c.order, Lanes: 1}, threads)
		config.FrameBits = c.frame * c.width
		config.Checks = true
		p := NewPlan(config)
		isOverBudget := p.MostJobs > 1 && int64(p.MostJobs)*p.JobBytes() > memoryBudget
		if p.Threads < c.least || p.Threads > c.most || isOverBudget {
			t.Errorf("%+v gets %d threads, and %d jobs of %d bytes", c, p.Threads, p.MostJobs, p.JobBytes())
		}
	}
}
