package stream_test

import (
	"crypto/rand"
	"fmt"
	"io"
	"log"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// A source that fits no model is hashed. The health tests and the check stop one that
// breaks, which the hash would hide.
func Example_hashing() {
	const minEntropy = 0.3 // bits a flip, as package source/assess estimates it
	noise, err := source.NewSimulator(0.5, 0.3, 1)
	if err != nil {
		log.Fatal(err)
	}
	healthy, err := source.NewHealthReader(noise, source.Health{MinEntropy: minEntropy})
	if err != nil {
		log.Fatal(err)
	}
	hash, err := extract.ModifiedToeplitz(extract.Hashing{MinEntropy: minEntropy}, rand.Reader)
	if err != nil {
		log.Fatal(err)
	}
	fair, err := stream.NewReader(healthy, stream.WithMethod(hash), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	key := make([]byte, 32)
	if _, err := io.ReadFull(fair, key); err != nil {
		log.Fatal(err)
	}
	fmt.Println(hash.Hashing().Block, "flips give", hash.Hashing().Output, "bits")
	// Output: 16384 flips give 4787 bits
}
