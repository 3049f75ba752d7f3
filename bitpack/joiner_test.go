package bitpack_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
)

// The first source ends three bits into a byte, which the second completes.
func ExampleJoiner() {
	var j bitpack.Joiner
	first := bitpack.Bits{Data: []byte{0b11110000, 0b101_00000}, Len: 11}
	second := bitpack.Bits{Data: []byte{0b0000011_0}, Len: 7}
	fmt.Printf("%08b\n", j.Join(first))
	fmt.Printf("%08b\n", j.Join(second))
	fmt.Println(j.Pending(), "bits wait")
	// Output:
	// [11110000]
	// [10100000]
	// 2 bits wait
}

func TestAJoinerGivesEveryBitOnceAndInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var joiner bitpack.Joiner
	var got, want []byte
	total := 0
	for range 2000 {
		data := make([]byte, random.IntN(200))
		for i := range data {
			data[i] = byte(random.Uint32())
		}
		part := bitpack.FromBytes(data)
		if random.IntN(2) == 0 {
			part.Len = random.IntN(part.Len + 1)
		}
		for i := range part.Len {
			if total%8 == 0 {
				want = append(want, 0)
			}
			want[total/8] |= (data[i/8] >> (7 - i%8) & 1) << (7 - total%8)
			total++
		}
		got = append(got, joiner.Join(part)...)
		if len(got) != total/8 || joiner.Pending() != total%8 {
			t.Fatalf("%d bits gave %d bytes, and %d bits wait", total, len(got), joiner.Pending())
		}
	}
	if !bytes.Equal(got, want[:total/8]) {
		t.Error("the bytes differ from those that are joined bit by bit")
	}
}
