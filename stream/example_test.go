package stream_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// noise stands in for a device.
func noise(correlation float64) io.Reader {
	flips, err := source.NewSimulator(0.3, correlation, 1)
	if err != nil {
		log.Fatal(err)
	}
	return flips
}

// The safe way: package source says what the capture holds, here rolls of a loaded
// die, and the check stops at samples that depend on each other.
func Example() {
	file, err := os.ReadFile("../testdata/dice.csv")
	if err != nil {
		log.Fatal(err)
	}
	capture, err := source.NewReader(bytes.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	fair, err := stream.NewReader(capture, stream.WithMethod(extract.Cascade()), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	key := make([]byte, 16)
	if _, err := io.ReadFull(fair, key); err != nil {
		log.Fatal(err)
	}
	if doubts := capture.Warnings(); len(doubts) > 0 {
		log.Fatal(doubts)
	}
	fmt.Printf("%x\n", key)
	// Output: 87be33759ffa8f10d2a58c9b9e3ce3c4
}

func ExampleNewReader() {
	fair, err := stream.NewReader(noise(0), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	out := make([]byte, 8)
	if _, err := io.ReadFull(fair, out); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", out)
	// Output: ad001593216fea51
}

func ExampleWithCheck() {
	fair, err := stream.NewReader(noise(0.2), stream.WithMethod(extract.Cascade()), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	_, err = fair.Read(make([]byte, 8))
	fmt.Println(err)
	fmt.Printf("try %+v\n", *fair.Misfit().Try)
	// Output:
	// stream: frame 0 does not fit the model: each flip depends on the one before it, which makes 0.028 bits a flip predictable
	// try {Width:1 Order:1 Lanes:1}
}

func ExampleNewWriter() {
	fair, err := stream.NewWriter(hex.NewEncoder(os.Stdout), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	onData := func(packet []byte) {
		if _, err := fair.Write(packet); err != nil {
			log.Fatal(err)
		}
	}
	// This loop stands in for a driver.
	device, packet := noise(0), make([]byte, 16)
	for range 3 {
		if _, err := io.ReadFull(device, packet); err != nil {
			log.Fatal(err)
		}
		onData(packet)
	}
	if err := fair.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: ad001593216fea51ebd592712701f6f1
}

// With so few flips, the check can find only a gross fault. Inspect a longer capture first.
func ExampleWithScarceFlips() {
	fair, err := stream.NewReader(noise(0), stream.WithScarceFlips(), stream.WithCheck(stream.CheckWarn))
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.ReadFull(fair, make([]byte, 32)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(fair.Stats().FlipsIn/8, "bytes taken; misfit:", fair.Misfit() != nil)
	// Output: 104 bytes taken; misfit: false
}

// hesitant is a device whose every other read times out.
type hesitant struct {
	io.Reader
	late bool
}

func (h *hesitant) Read(p []byte) (int, error) {
	h.late = !h.late
	if h.late {
		return 0, os.ErrDeadlineExceeded
	}
	return h.Reader.Read(p[:min(len(p), 100)])
}

func ExampleReader_Resume() {
	fair, err := stream.NewReader(&hesitant{Reader: noise(0)}, stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	out := make([]byte, 8)
	for have := 0; have < len(out); {
		n, err := fair.Read(out[have:])
		have += n
		if errors.Is(err, os.ErrDeadlineExceeded) {
			err = fair.Resume() // after setting a new deadline
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%x\n", out)
	// Output: ad001593216fea51
}

func ExampleDrawer() {
	d, err := stream.NewDrawer(noise(0), stream.WithRecycling(), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	dice := make([]uint64, 10)
	if _, err := d.Fill(dice, 6); err != nil {
		log.Fatal(err)
	}
	ticket, err := d.Draw(1_000_003)
	fmt.Println(dice, ticket, err)
	// Output: [2 0 1 4 4 5 4 4 0 5] 118988 <nil>
}

func ExampleReader_RandSource() {
	fair, err := stream.NewReader(noise(0), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rand.New(fair.RandSource()).Perm(8))
	// Output: [4 0 7 3 2 5 6 1]
}

// loneFlip finds the flip that differs from the other three of its block. Each
// of the four places is equally likely, which makes two fair bits.
type loneFlip struct{}

func (loneFlip) Name() string                      { return "example.lone" }
func (m loneFlip) NewExtractor() extract.Extractor { return m }

func (loneFlip) Extract(dst *bitpack.Writer, flips bitpack.Bits) (dropped int) {
	for at := 0; at+4 <= flips.Len; at += 4 {
		kept := false
		for place := range uint64(4) {
			if block := flips.Uint(at, 4); block == 1<<place || block == 15^1<<place {
				dst.WriteUint(place, 2)
				kept = true
			}
		}
		if !kept {
			dropped++
		}
	}
	return dropped
}

func init() {
	extract.Register("example.lone", func(string) (extract.Method, error) { return loneFlip{}, nil })
}

// A method from another package is found by name, and gets frames, threads and models.
func Example_plugIn() {
	method, err := extract.ByName("example.lone")
	if err != nil {
		log.Fatal(err)
	}
	fair, err := stream.NewReader(source.Limit(noise(0), 8000), stream.WithMethod(method), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	out, err := io.ReadAll(fair)
	fmt.Printf("%x %+v %v\n", out[:4], fair.Stats(), err)
	// Output: d5d7f57d {FlipsIn:8000 Heads:2382 BlocksDropped:1020 BitsOut:1960} <nil>
}
