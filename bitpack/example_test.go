package bitpack_test

import (
	"fmt"

	"github.com/fairbits/fairbits/bitpack"
)

// Faces 0 to 3 of a fair die give two bits, and faces 4 and 5 give one.
func ExampleWriter_WriteUniform() {
	var w bitpack.Writer
	for _, face := range []uint64{2, 5, 0, 3, 4} {
		w.WriteUniform(face, 6)
	}
	fmt.Printf("%08b\n", w.Bytes())
	// Output: [10100110]
}
