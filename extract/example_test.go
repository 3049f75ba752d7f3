package extract_test

import (
	"fmt"
	"log"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
)

func ExampleVonNeumann() {
	var fair bitpack.Writer
	extract.VonNeumann().NewExtractor().Extract(&fair, bitpack.FromBytes([]byte{0b10_01_00_10, 0b11_01_01_10, 0b10_10_00_11}))
	fmt.Printf("%08b\n", fair.Bytes())
	// Output: [10100111]
}

// The heads of HHTHT stand at 0, 1 and 3, which add up to 4.
func ExampleA3() {
	a, err := extract.NewA3(5)
	if err != nil {
		log.Fatal(err)
	}
	draws := make([]uint64, 1)
	a.Draw(draws, bitpack.Bits{Data: []byte{0b11010_000}, Len: 5}, 0)
	fmt.Println(draws)
	// Output: [4]
}

func ExampleDrawCost() {
	flips, err := extract.DrawCost(52, 0.3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f flips a card\n", flips)
	// Output: 22.7 flips a card
}

func ExampleModelled() {
	method, err := extract.Modelled(extract.Cascade(), extract.Model{Width: 3})
	if err != nil {
		log.Fatal(err)
	}
	var rolls, fair bitpack.Writer
	for _, face := range []uint64{6, 6, 2, 5, 6, 1, 3, 6, 4, 6, 6, 2, 5, 6, 3, 1} {
		rolls.WriteUint(face, 3)
	}
	method.NewExtractor().Extract(&fair, rolls.Bits())
	fmt.Println(fair.Bits().Len, "fair bits from a loaded die")
	// Output: 21 fair bits from a loaded die
}
