// Command armcost runs one job of the library between two markers, so that
// armcost.py can count its instructions under qemu. table.sh runs both.
//
//	armcost JOB FILE WARM BYTES
//
// It extracts WARM bytes of a file of flips, calls begin, extracts BYTES more, and
// calls end. Both are whole frames. JOB is a method with options, as in
// prime:5,order=4 or prime:5,check.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

//go:noinline
func begin() {}

//go:noinline
func end() {}

// A markedReader calls begin when the first byte after its warm-up is asked for.
type markedReader struct{ warm, counted bytes.Reader }

func (m *markedReader) Read(p []byte) (int, error) {
	if m.warm.Len() > 0 {
		return m.warm.Read(p)
	}
	if m.counted.Len() == int(m.counted.Size()) {
		begin()
	}
	return m.counted.Read(p)
}

var modelOptions = map[string]func(int) stream.Option{"order": stream.WithOrder, "width": stream.WithWidth, "lanes": stream.WithLanes}

// optionsOf reads a job.
func optionsOf(job string) ([]stream.Option, error) {
	words := strings.Split(job, ",")
	method, err := extract.ByName(words[0])
	if words[0] == "toeplitz:modified" {
		method, err = extract.ModifiedToeplitz(extract.Hashing{MinEntropy: 0.5}, rand.NewChaCha8([32]byte{}))
	}
	if err != nil {
		return nil, err
	}
	opts := []stream.Option{stream.WithMethod(method), stream.WithConcurrency(1)}
	for _, word := range words[1:] {
		name, text, _ := strings.Cut(word, "=")
		value, err := strconv.Atoi(text)
		switch with := modelOptions[name]; {
		case word == "check":
			opts = append(opts, stream.WithCheck(stream.CheckWarn))
		case with != nil && err == nil:
			opts = append(opts, with(value))
		default:
			return nil, fmt.Errorf("%q is no option", word)
		}
	}
	return opts, nil
}

func run(args []string) error {
	if len(args) != 4 {
		return errors.New("usage: armcost JOB FILE WARM BYTES")
	}
	flips, fileErr := os.ReadFile(args[1])
	warm, warmErr := strconv.Atoi(args[2])
	size, sizeErr := strconv.Atoi(args[3])
	opts, jobErr := optionsOf(args[0])
	if err := errors.Join(fileErr, warmErr, sizeErr, jobErr); err != nil {
		return err
	}
	if warm < 0 || size < 1 || warm+size > len(flips) {
		return fmt.Errorf("%s does not hold %d and then %d bytes", args[1], warm, size)
	}
	var src markedReader
	src.warm.Reset(flips[:warm])
	src.counted.Reset(flips[warm : warm+size])
	fair, err := stream.NewReader(&src, opts...)
	if err != nil {
		return err
	}
	_, err = fair.WriteTo(io.Discard)
	end()
	if misfit := fair.Misfit(); misfit != nil {
		return misfit // which has ended the check, and so spoilt the count
	}
	return err
}

func main() {
	runtime.LockOSThread()
	debug.SetGCPercent(-1)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}
