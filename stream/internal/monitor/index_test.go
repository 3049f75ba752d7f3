package monitor

import (
	"math/rand/v2"
	"testing"
)

// randomPrints returns n fingerprints that differ, a block apart.
func randomPrints(random *rand.Rand, n int) []fingerprint {
	prints := make([]fingerprint, n)
	for i := range prints {
		d := digest{random.Uint64(), random.Uint64()}
		prints[i] = fingerprint{digest: d, at: int32(i * anchorBlockBytes), hash: hashDigest(d[0], d[1], 0, 0)}
	}
	return prints
}

// addAll adds fingerprints at an offset, and returns all their matches.
func addAll(x *repeatIndex, prints []fingerprint, offset int64) []match {
	return x.add(prints, offset, make([]match, 0, len(prints)))
}

func TestTheIndexFindsWhatItHoldsAndNothingElse(t *testing.T) {
	const n, offset = 500, 12345
	random := rand.New(rand.NewPCG(1, 1))
	prints := randomPrints(random, n)
	var x repeatIndex
	if got := addAll(&x, prints, offset); len(got) != 0 {
		t.Fatalf("an empty index has %d matches", len(got))
	}
	if got := addAll(&x, randomPrints(random, 2*smallCapacity), 1<<20); len(got) != 0 {
		t.Fatalf("other fingerprints have %d matches", len(got))
	}

	matches := addAll(&x, prints, 1<<22)
	if len(matches) != n {
		t.Fatalf("%d of %d were found after the ring grew", len(matches), n)
	}
	for _, m := range matches {
		if want := offset + int64(m.at); m.earlier != want {
			t.Fatalf("the one at %d was found at %d", want, m.earlier)
		}
	}

	addAll(&x, randomPrints(random, indexCapacity), 1<<23)
	if got := addAll(&x, prints, 1<<25); len(got) != 0 {
		t.Errorf("%d were found after they were overwritten", len(got))
	}
	x.reset()
	if got := addAll(&x, prints, 0); len(got) != 0 {
		t.Errorf("%d were found after a reset", len(got))
	}
}
