package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
)

const digestMethod = "sha256"

var hashingMethods = map[string]func(extract.Hashing, io.Reader) (*extract.Hash, error){
	digestMethod:        func(h extract.Hashing, _ io.Reader) (*extract.Hash, error) { return extract.SHA256(h) },
	"toeplitz":          extract.Toeplitz,
	"toeplitz:modified": extract.ModifiedToeplitz,
}

// hashingFlags are those that only the Toeplitz methods have.
type hashingFlags struct {
	seedFile string
	block    number
	epsilon  positive
	flags    *pflag.FlagSet
}

func (f *hashingFlags) add(flags *pflag.FlagSet) {
	f.flags = flags
	f.block = numberFlag(0, 1, extract.MaxBlockBits)
	f.epsilon.most = 0.5
	flags.StringVar(&f.seedFile, "seed-file", "", "for toeplitz: a `FILE` of uniform raw bytes, which may be public and used again")
	flags.Var(&f.block, "block", "for toeplitz: samples that are hashed together (default: from --min-entropy)")
	flags.Var(&f.epsilon, "epsilon", "for toeplitz: how far from uniform a block's output may be (default 2^-64)")
}

// An idleFlag means nothing to some method. The reason follows the method's name.
type idleFlag struct{ name, reason, instead string }

var (
	idleWhenExact = []idleFlag{
		{"seed-file", "needs no seed", ", or hash with -m toeplitz"},
		{"block", "hashes nothing", "; --frame sets how much it takes at once"},
		{"epsilon", "has no error under its model", ", or hash with -m toeplitz"},
	}
	idleWhenHashing = []idleFlag{
		{"order", "assumes no model", "; --min-entropy must allow for any dependence"},
		{"lanes", "hashes the samples as they come", "; --min-entropy is for a sample of all lanes taken together"},
		{"stuck-limit", "gives output from any input", "; the health tests find a stuck source"},
	}
	// Under a check that stops, a frame is the samples that are held until they have passed.
	idleUnlessHeld = idleFlag{"frame", "has blocks in place of frames", "; output comes after each block"}

	idleWhenDigesting = []idleFlag{
		{"seed-file", "needs no seed", ", or hash with -m toeplitz"},
		{"block", "takes the fewest samples that hold 320 bits", "; a lower --min-entropy makes the blocks longer"},
		{"epsilon", "has no proven error", ", or hash with -m toeplitz"},
	}
)

// refuseIdle refuses flags that the method would ignore, since they may have been meant as a safeguard.
func (f *hashingFlags) refuseIdle(method string, holdsFrames bool) error {
	idle := idleWhenExact
	if method == digestMethod {
		idle = slices.Concat(idleWhenHashing, idleWhenDigesting)
	} else if hashingMethods[method] != nil {
		idle = idleWhenHashing
	}
	if hashingMethods[method] != nil && !holdsFrames {
		idle = append(slices.Clip(idle), idleUnlessHeld)
	}
	for _, flag := range idle {
		if f.flags.Changed(flag.name) {
			return ui.Usage(fmt.Sprintf("--%s has no meaning for %s, which %s", flag.name, method, flag.reason), "leave out --"+flag.name+flag.instead)
		}
	}
	return nil
}
