package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"strconv"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

// The library's shuffle, which is proved by enumeration, is held to the same oracle.
func TestDistinctDrawsAreTheStartOfTheOraclesShuffle(t *testing.T) {
	data := testkit.Flips(t, 0.3, 10_000)
	fair := oracle.ByName("prime:5")(oracle.Unpack(data, 8*len(data)))
	for _, c := range []struct{ n, count, status int }{{1, 1, 0}, {2, 2, 0}, {49, 6, 0}, {52, 52, 0}, {2000, 2000, 0}, {100_000, 100_000, 1}} {
		order := oracle.NewRecycler(fair).Shuffle(c.n)
		var want []byte
		for _, v := range order[:min(c.count, len(order))] {
			want = fmt.Appendln(want, v+1)
		}
		cmd := exec.CommandContext(t.Context(), "fairbits", "draw", strconv.Itoa(c.n), "--min", "1", "--distinct", "--count", strconv.Itoa(c.count))
		cmd.Stdin = bytes.NewReader(data)
		if got, err := cmd.Output(); statusOf(err) != c.status || !bytes.Equal(got, want) {
			t.Errorf("%+v: %d bytes and %v, want %d", c, len(got), err, len(want))
		}
	}
}
