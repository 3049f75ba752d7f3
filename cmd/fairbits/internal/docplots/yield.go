package main

import (
	"bytes"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// yield returns the bits that a method makes from each of some simulated flips.
func yield(name string, bias float64) (float64, error) {
	method, err := extract.ByName(name)
	if err != nil {
		return 0, err
	}
	flips, err := simulate(bias, 0, 1<<20)
	if err != nil {
		return 0, err
	}
	fair, err := stream.NewReader(bytes.NewReader(flips), stream.WithMethod(method))
	if err != nil {
		return 0, err
	}
	n, err := fair.WriteTo(io.Discard)
	return float64(n) / float64(len(flips)), err
}

func drawYield(path string) error {
	p := newPlot("chance of the rarer side", "bits made from each flip")
	p.Legend.Top, p.Legend.Left = true, true
	bound := plotter.NewFunction(func(a float64) float64 { return -a*math.Log2(a) - (1-a)*math.Log2(1-a) })
	bound.XMin, bound.XMax = 0.001, 0.5
	bound.Samples = 200
	bound.Width, bound.Color = vg.Points(5), color.Gray{Y: 0xcc}
	p.Add(bound)
	p.Legend.Add("Shannon bound", bound)
	for i, name := range []string{"cascade", "peres", "elias", "prime:5", "prime:13", "hoeffding", "vonneumann"} {
		line := &plotter.Line{LineStyle: plotter.DefaultLineStyle}
		line.Color, line.Width = plotutil.DarkColors[i], vg.Points(1.3)
		for percent := 0.0; percent <= 50; percent += 2 {
			bias := max(percent, 0.1) / 100
			bits, err := yield(name, bias)
			if err != nil {
				return err
			}
			line.XYs = append(line.XYs, plotter.XY{X: bias, Y: bits})
		}
		p.Add(line)
		p.Legend.Add(name, line)
	}
	p.X.Min = 0
	p.Y.Min, p.Y.Max = 0, 1.02
	return save(p, path)
}
