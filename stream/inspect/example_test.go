package inspect_test

import (
	"fmt"
	"io"
	"log"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/inspect"
)

func ExampleRead() {
	sticky, err := source.NewSimulator(0.5, 0.3, 1)
	if err != nil {
		log.Fatal(err)
	}
	report, err := inspect.Read(io.LimitReader(sticky, 10_000))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Independent, report.Recommended, report.Model.Order)
	fmt.Println(report.Command)
	// Output:
	// false true 1
	// fairbits extract -m cascade --order 1
}
