package render

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/inspect"
)

func TestAReportFitsAScreenAndMakesAPicture(t *testing.T) {
	for name, c := range map[string]struct {
		data  []byte
		width int
	}{
		"lanes":    {testkit.Samples(2, 1<<14, func(i int) int { return i*i%1009%2 | 2 }), 1},
		"chain":    {testkit.Chain(t, 0.3, 0.3, 1, 1<<13), 1},
		"bytes":    {testkit.Flips(t, 0.3, 1<<13), 8},
		"constant": {make([]byte, 100), 1},
		"one":      {[]byte{0x80}, 8},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			src := testkit.Must(source.NewReader(bytes.NewReader(c.data), source.WithFormat("packed"), source.WithWidth(c.width)))
			r := Report{testkit.Must(inspect.Read(src))}
			if text := r.Text(); strings.Count(text, "\n") > 24 || !strings.Contains(text, "\nverdict ") {
				t.Errorf("this is no screen with a verdict:\n%s", text)
			}
			var picture bytes.Buffer
			if err := r.Plot(&picture, "png"); err != nil || testkit.Must(png.DecodeConfig(&picture)).Width < 1000 {
				t.Errorf("%v, or a small picture", err)
			}
		})
	}
}
