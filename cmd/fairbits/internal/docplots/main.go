// Command docplots draws the pictures in docs. Run it from the module's root.
package main

import (
	"bytes"
	"errors"
	"log"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/render"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream/inspect"
)

func main() {
	if err := errors.Join(drawYield("docs/yield.svg"), drawSpeed("docs/performance.md", "docs/speed.svg"), drawInspect("docs/inspect.png")); err != nil {
		log.Fatal(err)
	}
}

func simulate(bias, correlation float64, size int) ([]byte, error) {
	simulator, err := source.NewSimulator(bias, correlation, 1)
	if err != nil {
		return nil, err
	}
	flips := make([]byte, size)
	_, err = simulator.Read(flips)
	return flips, err
}

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	grid := plotter.NewGrid()
	grid.Vertical.Width, grid.Horizontal.Width = 0.15, 0.15
	p.Add(grid)
	return p
}

func save(p *plot.Plot, path string) error { return p.Save(7.5*vg.Inch, 4.5*vg.Inch, path) }

// drawInspect draws the example of docs/real-sources.md.
func drawInspect(path string) error {
	flips, err := simulate(0.5, 0.3, 100_000)
	if err != nil {
		return err
	}
	report, err := inspect.Read(bytes.NewReader(flips))
	if err != nil {
		return err
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(render.Report{Report: report}.Plot(f, "png"), f.Close())
}
