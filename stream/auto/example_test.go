package auto_test

import (
	"fmt"
	"io"
	"log"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/auto"
)

func ExampleNewReader() {
	// A simulated source, whose flips tend to repeat, stands in for a device.
	simulator, err := source.NewSimulator(0.5, 0.3, 1)
	if err != nil {
		log.Fatal(err)
	}
	fair, err := auto.NewReader(io.LimitReader(simulator, 100_000))
	if err != nil {
		log.Fatal(err)
	}
	key := make([]byte, 32)
	if _, err := io.ReadFull(fair, key); err != nil {
		log.Fatal(err)
	}
	fmt.Println(fair.Route().Guarantee, fair.Route().Flags)
	// Output: exact [-m cascade --order 1]
}
