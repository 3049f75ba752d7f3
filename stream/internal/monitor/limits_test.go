package monitor_test

import (
	"bytes"
	"flag"
	"io"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

var measureLimits = flag.Bool("limits", false, "measure the smallest faults that are found, which takes minutes")

// TestLimits measures the table in docs/real-sources.md, and fails if a promised fault is missed.
func TestLimits(t *testing.T) {
	if !*measureLimits {
		t.Skip("needs -limits")
	}
	const seeds = 5
	ladder := []float64{0.1, 0.07, 0.05, 0.04, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005, 0.004, 0.003, 0.002}
	late := good(t, 9<<20)
	for _, model := range []struct {
		name  string
		width int
		opt   stream.Option
	}{
		{"plain", 1, stream.WithOrder(0)}, {"lanes 256", 1, stream.WithLanes(256)}, {"order 4", 1, stream.WithOrder(4)},
		{"order 7", 1, stream.WithOrder(7)}, {"width 8", 8, stream.WithWidth(8)},
	} {
		for _, c := range []struct {
			name     string
			mode     stream.CheckMode
			before   []byte
			size     int
			promised float64
		}{
			{"one frame, watched", stream.CheckWarn, late, model.width * frameBytes, 0.1},
			{"one frame, in full", stream.CheckStrict, nil, model.width * frameBytes, 0.1},
			{"the first 8 MiB", stream.CheckWarn, nil, 8 << 20, 0.01},
			{"a later 8 MiB", stream.CheckWarn, late, 8 << 20, 0.02},
		} {
			found := func(correlation float64) bool {
				for seed := range uint64(seeds) {
					fault := testkit.Echoes(0.3, correlation, 8*model.width, seed, c.size)
					if m, _ := run(t, io.MultiReader(bytes.NewReader(c.before), bytes.NewReader(fault)), c.mode, model.opt); m == nil {
						return false
					}
				}
				return true
			}
			least := 1.0
			for i := 0; i < len(ladder) && (ladder[i] > c.promised || found(ladder[i])); i++ {
				least = ladder[i]
			}
			t.Logf("%s, %s: %v", model.name, c.name, least)
			if least > c.promised {
				t.Errorf("%v was missed", c.promised)
			}
		}
	}
}
