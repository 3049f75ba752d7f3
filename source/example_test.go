package source_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"strings"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// The safe way from a capture to fair bytes: stream gets the source itself, its
// check is on, and nothing is used until the source has no doubts.
func Example() {
	capture, err := source.NewReader(strings.NewReader("3 6 4 4 3 5 6 1 2 4 1 1 2 5 2 2 2 4 6 5 1 3 6 6 2"))
	if err != nil {
		log.Fatal(err)
	}
	// An io.LimitReader here would hide that each roll has three bits.
	first := source.Limit(capture, 24)
	fair, err := stream.NewReader(first, stream.WithMethod(extract.Cascade()), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	key := make([]byte, 2)
	if _, err := io.ReadFull(fair, key); err != nil {
		log.Fatal(err)
	}
	if doubts := capture.Warnings(); len(doubts) > 0 {
		log.Fatal(doubts)
	}
	fmt.Printf("%x\n", key)
	// Output: 99e5
}

func ExampleJoin() {
	var parts []io.Reader
	for _, page := range []string{"3 6 4", "4 3 5 6 1"} {
		part, err := source.NewReader(strings.NewReader(page), source.WithWidth(3))
		if err != nil {
			log.Fatal(err)
		}
		parts = append(parts, part)
	}
	rolls, err := source.Join(parts...)
	if err != nil {
		log.Fatal(err)
	}
	packed, err := io.ReadAll(rolls)
	width, _ := rolls.Layout()
	fmt.Printf("%o at %d bits a roll, %v\n", new(big.Int).SetBytes(packed), width, err)
	// Output: 36443561 at 3 bits a roll, <nil>
}

func ExampleNewReader() {
	const sheet = "toss;side\n1;H\n2;T\n3;T\n4;H\n5;H\n6;H\n7;T\n8;H\n"
	flips, err := source.NewReader(strings.NewReader(sheet))
	if err != nil {
		log.Fatal(err)
	}
	data, err := io.ReadAll(flips)
	fmt.Printf("%08b %v\n%s\n", data, err, flips.Description())
	// Output:
	// [10011101] <nil>
	// flips as text, column 2 "side" of a table with semicolons
}

func ExampleInputError() {
	flips, err := source.NewReader(strings.NewReader("0110\n1001\nbattery low\n"), source.WithFormat("bits"))
	if err != nil {
		log.Fatal(err)
	}
	_, err = io.ReadAll(flips)
	if e, ok := errors.AsType[*source.InputError](err); ok {
		fmt.Printf("%v\n%s\n", e, e.Hint)
	}
	// Output:
	// source: line 3, column 1: "battery" is not a flip (0 or 1)
	// if such lines are only status messages, --skip-lines skips and counts them
}

func ExampleNewHealthReader() {
	noise, err := source.NewSimulator(0.3, 0, 1)
	if err != nil {
		log.Fatal(err)
	}
	breaksDown := io.MultiReader(io.LimitReader(noise, 1000), bytes.NewReader(make([]byte, 1000)))
	tested, err := source.NewHealthReader(breaksDown, source.Health{MinEntropy: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(io.Copy(io.Discard, tested))
	// Output: 896 source: the repetition count test failed in the window from sample 7168 on: one value came 81 times in a row
}

func init() {
	const magic = "base64:"
	source.RegisterFormat(source.Format{
		Name:   "example.base64",
		Detect: func(prefix []byte) bool { return bytes.HasPrefix(prefix, []byte(magic)) },
		Open: func(src io.Reader) (io.Reader, error) {
			_, err := io.CopyN(io.Discard, src, int64(len(magic)))
			return base64.NewDecoder(base64.StdEncoding, src), err
		},
	})
}

// A format that an init function has registered is detected like any other.
func Example_plugIn() {
	flips, err := source.NewReader(strings.NewReader("base64:mZk="))
	if err != nil {
		log.Fatal(err)
	}
	data, err := io.ReadAll(flips)
	fmt.Printf("%s %x %v\n", flips.Format(), data, err)
	// Output: example.base64 9999 <nil>
}
