package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// programRow matches a row of the table of whole programs, where the figures stand.
var programRow = regexp.MustCompile(`(?m)^\| (.+?) \| ([\d.,]+) MB/s \| ([\d.]+)% \|`)

func drawSpeed(page, path string) error {
	text, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	rows := programRow.FindAllStringSubmatch(string(text), -1)
	if len(rows) == 0 {
		return fmt.Errorf("%s has no table of programs", page)
	}
	p := newPlot("share of the entropy kept at 30% heads (%)", "MB of input a second")
	for _, row := range rows {
		speed, speedErr := strconv.ParseFloat(strings.ReplaceAll(row[2], ",", ""), 64)
		kept, keptErr := strconv.ParseFloat(row[3], 64)
		name, ours := strings.CutPrefix(strings.ReplaceAll(row[1], "`", ""), "fairbits ")
		point := plotter.XYs{{X: kept, Y: speed}}
		label, err := plotter.NewLabels(plotter.XYLabels{XYs: point, Labels: []string{name}})
		if err := errors.Join(speedErr, keptErr, err); err != nil {
			return err
		}
		style := draw.GlyphStyle{Color: plotutil.DarkColors[0], Radius: vg.Points(4), Shape: draw.BoxGlyph{}}
		if ours {
			style.Color, style.Shape = plotutil.DarkColors[2], draw.CircleGlyph{}
		}
		label.Offset = vg.Point{X: 7, Y: -3}
		p.Add(&plotter.Scatter{XYs: point, GlyphStyle: style}, label)
	}
	p.Title.Text = "fairbits (circles) and other programs (squares)"
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.ConstantTicks{{Value: 10, Label: "10"}, {Value: 100, Label: "100"}, {Value: 1000, Label: "1,000"}, {Value: 10000, Label: "10,000"}}
	p.X.Min, p.X.Max = 0, 110
	p.Y.Min, p.Y.Max = 10, 10000
	return save(p, path)
}
