package render

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	ink   = color.RGBA{0x1f, 0x5f, 0xa8, 0xff}
	guide = color.RGBA{0xc0, 0x50, 0x30, 0xff}
)

// Plot draws the source in four panels, as "png" or "svg".
func (r Report) Plot(w io.Writer, kind string) error {
	canvas, err := draw.NewFormattedCanvas(11*vg.Inch, 7.5*vg.Inch, kind)
	if err != nil {
		return err
	}
	panels := [][]*plot.Plot{{r.biasPanel(), r.lagPanel()}, {r.orderPanel(), r.bitmapPanel()}}
	const pad = 5 * vg.Millimeter
	tiles := plot.Align(panels, draw.Tiles{Rows: 2, Cols: 2, PadX: pad, PadY: pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}, draw.New(canvas))
	for row := range panels {
		for column, panel := range panels[row] {
			panel.Draw(tiles[row][column])
		}
	}
	_, err = canvas.WriteTo(w)
	return err
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.X.Label.Text, p.Y.Label.Text = x, y
	return p
}

func addLine(p *plot.Plot, points plotter.XYs) {
	if len(points) > 0 {
		p.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: vg.Points(1)}})
	}
}

// addBand marks how far from centre chance alone would reach.
func addBand(p *plot.Plot, centre, reach, from, to float64) {
	style := draw.LineStyle{Color: guide, Width: vg.Points(0.7), Dashes: []vg.Length{4, 3}}
	for _, y := range []float64{centre - reach, centre + reach} {
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: from, Y: y}, {X: to, Y: y}}, LineStyle: style})
	}
}

func (r Report) biasPanel() *plot.Plot {
	title, y := "Bias over time", "share of heads"
	if r.Width > 1 {
		title, y = "Mean over time", "mean value"
	}
	p := newPanel(title+" (dashed: chance, if independent)", "thousands of "+r.noun()+"s", y)
	size := max(len(r.First)/128, min(len(r.First), 20))
	var points plotter.XYs
	for at := 0; at+size <= len(r.First); at += size {
		points = append(points, plotter.XY{X: float64(at+size/2) / 1000, Y: stat.Mean(r.First[at:at+size], nil)})
	}
	mean, deviation := stat.PopMeanStdDev(r.First, nil)
	addLine(p, points)
	addBand(p, mean, 3*deviation/math.Sqrt(float64(size)), 0, float64(len(r.First))/1000)
	return p
}

func (r Report) lagPanel() *plot.Plot {
	p := newPanel("Autocorrelation (dashed: chance)", "lag", "correlation")
	var points plotter.XYs
	for i, c := range r.Autocorrelation {
		x := float64(i + 1)
		points = append(points, plotter.XY{X: x}, plotter.XY{X: x, Y: c}, plotter.XY{X: x})
	}
	addLine(p, points)
	addBand(p, 0, r.noise(), 0.8, float64(max(len(r.Autocorrelation), 2)))
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	return p
}

func (r Report) orderPanel() *plot.Plot {
	p := newPanel("Entropy by Markov order", "order", "bits a "+r.noun())
	var points plotter.XYs
	var ticks plot.ConstantTicks
	for order, bits := range r.EntropyByOrder {
		points = append(points, plotter.XY{X: float64(order), Y: bits})
		ticks = append(ticks, plot.Tick{Value: float64(order), Label: fmt.Sprint(order)})
	}
	addLine(p, points)
	p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: vg.Points(2.5), Shape: draw.CircleGlyph{}}})
	p.X.Tick.Marker = ticks
	p.Y.Min, p.Y.Max = 0, max(1.05*slices.Max(r.EntropyByOrder), 0.01)
	return p
}

// bitmapPanel makes a row as long as the strongest period, or a multiple of it,
// so that a bias that depends on position shows as stripes.
func (r Report) bitmapPanel() *plot.Plot {
	columns := min(192, int(math.Sqrt(1.5*float64(len(r.First)))))
	if len(r.Periods) > 0 {
		columns = min(max(columns/r.Periods[0], 1)*r.Periods[0], len(r.First))
	}
	rows := max(min(len(r.First)/columns, columns*2/3), 1)
	shown := r.First[:rows*columns]
	least, most := slices.Min(shown), slices.Max(shown)

	// Cells are several pixels wide, or scaling would blur them.
	scale := max(1, 768/columns)
	picture := image.NewGray(image.Rect(0, 0, scale*columns, scale*rows))
	for i := range picture.Pix {
		v := shown[i/picture.Stride/scale*columns+i%picture.Stride/scale]
		picture.Pix[i] = uint8(255 - 255*(v-least)/max(most-least, 1))
	}
	dark := "heads are dark"
	if r.Width > 1 {
		dark = "high values are dark"
	}
	p := newPanel(fmt.Sprintf("The first %d %ss from the top left (%s)", len(shown), r.noun(), dark), "position in the row", "")
	p.Add(plotter.NewImage(picture, 0, 0, float64(columns), float64(rows)))
	p.HideY()
	return p
}
