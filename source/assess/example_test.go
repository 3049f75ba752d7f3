package assess_test

import (
	"fmt"
	"log"
	"os"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/source/assess"
)

func Example() {
	file, err := os.Open("../../testdata/dice.csv")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rolls, err := source.NewReader(file, source.WithColumn("roll"))
	if err != nil {
		log.Fatal(err)
	}
	samples, err := assess.Read(rolls, assess.StandardSamples)
	if err != nil {
		log.Fatal(err)
	}
	result, err := assess.MinEntropy(samples)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f bits a roll, from %d rolls, by the %s estimate\n", result.MinEntropy, result.Samples, result.Lowest.Estimator)
	// Output: 1.35 bits a roll, from 300 rolls, by the most common value estimate
}
