package source_test

import (
	"bytes"
	"encoding/hex"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

func TestAReaderSaysWhetherItIsPlainAndMayRegroup(t *testing.T) {
	flips := testkit.Flips(t, 0.3, 4096)
	type options = []source.Option
	for name, c := range map[string]struct {
		data       []byte
		opts       options
		mayRegroup bool
	}{
		"detected":   {flips, nil, true},
		"named":      {flips, options{source.WithFormat("packed")}, true},
		"wide":       {flips, options{source.WithWidth(8)}, false},
		"LSB first":  {flips, options{source.WithLSBFirst()}, true},
		"low bit":    {flips, options{source.WithFormat("packed"), source.WithWidth(8), source.WithLowBits(1)}, false},
		"top bit":    {flips, options{source.WithFormat("packed"), source.WithWidth(8), source.WithShift(7)}, false},
		"difference": {flips, options{source.WithFormat("packed"), source.WithWidth(8), source.WithDiff()}, false},
		"compressed": {testkit.Compress(t, "s2", flips), nil, true},
		"hex":        {hex.AppendEncode(nil, flips), nil, true},
		"numbers":    {bytes.Repeat([]byte{0, 1, 1}, 80), options{source.WithFormat("u8")}, false},
	} {
		t.Run(name, func(t *testing.T) {
			r := testkit.Must(source.NewReader(bytes.NewReader(c.data), c.opts...))
			wrappers := []interface{ MayRegroup() bool }{
				r, source.Limit(r, 1), testkit.Must(source.NewHealthReader(r, source.Health{MinEntropy: 0.1})),
			}
			for _, w := range wrappers {
				if w.MayRegroup() != c.mayRegroup {
					t.Errorf("MayRegroup of a %T is %v", w, w.MayRegroup())
				}
			}
			read := testkit.Must(testkit.ReadBits(r))
			if unchanged := bytes.Equal(read.Data[:read.Len/8], c.data); r.IsPlain() != unchanged {
				t.Errorf("IsPlain is %v, and that the bytes are unchanged is %v", r.IsPlain(), unchanged)
			}
		})
	}
}
