package fit

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
)

// everyShape has models for each way in which contexts are found: flips and wide samples, by table and by map.
var everyShape = []extract.Model{
	Plain, {Width: 1, Order: 5, Lanes: 1}, {Width: 1, Lanes: 7}, {Width: 1, Lanes: 130}, {Width: 1, Order: 2, Lanes: 3}, {Width: 1, Order: 2, Lanes: 300}, {Width: 1, Order: 24, Lanes: 2},
	{Width: 3, Order: 2, Lanes: 3}, {Width: 8, Lanes: 1}, {Width: 11, Lanes: 2}, {Width: 11, Order: 1, Lanes: 1}, {Width: 16, Order: 2, Lanes: 1},
}

// tableByWalk counts the bits one at a time, by a context that is spelt out. The
// rows are in order of appearance. A bit of class -1 is left out.
func tableByWalk(flips bitpack.Bits, m extract.Model, classes int, class func(bit int) int) (cells []cell) {
	rows := map[string]int{}
	for i := m.Order * m.Lanes * m.Width; i < flips.Len/m.Width*m.Width; i++ {
		sample, above := i/m.Width, i%m.Width
		context := fmt.Sprint(sample%m.Lanes, above, flips.Uint(i-above, above))
		for back := 1; back <= m.Order; back++ {
			context += fmt.Sprint(" ", flips.Uint((sample-back*m.Lanes)*m.Width, m.Width))
		}
		if _, ok := rows[context]; !ok {
			rows[context] = len(rows)
			cells = append(cells, make([]cell, classes)...)
		}
		if c := class(i); c >= 0 {
			cells[rows[context]*classes+c][flips.Uint(i, 1)]++
		}
	}
	return cells
}

// filledRows spells out the rows that hold any count, in an order of its own.
func filledRows(cells []cell, classes int) (rows []string) {
	for row := range slices.Chunk(cells, classes) {
		if all, _, _ := sumOf(row); all != (cell{}) {
			rows = append(rows, fmt.Sprint(row))
		}
	}
	slices.Sort(rows)
	return rows
}

func TestEveryTableEqualsAWalkThroughTheBits(t *testing.T) {
	flips := bitpack.FromBytes(testkit.Chain(t, 0.3, 0.2, 1, 2001))
	flips.Len -= 5
	var tester Tester
	for _, m := range everyShape {
		row := m.Lanes * m.Width
		before := func(bit, rows int) uint64 { return flips.Uint(bit-bit%m.Width-rows*row, m.Width) }
		tester.load(flips, m)
		check := func(name string, class func(bit int) int) {
			classes := tester.counts.classes
			if !slices.Equal(filledRows(tester.counts.cells, classes), filledRows(tableByWalk(flips, m, classes, class), classes)) {
				t.Errorf("%+v: the tables of %s differ", m, name)
			}
		}
		tester.counts.countParts(&tester.series, 8)
		check("parts", func(bit int) int {
			if tester.hasLaneStrings() {
				return bit / row / ((tester.n+row-1)/row/8 + 1)
			}
			return bit / m.Width / (tester.samples()/8 + 1)
		})
		tester.position(2)
		check("positions", func(bit int) int { return bit / m.Width % 2 })
		tester.countLag(5, 3)
		check("a lag", func(bit int) int {
			if bit < 5*m.Width {
				return -1
			}
			return bit/m.Width/(tester.samples()/3+1)*2 + int(flips.Uint(bit-5*m.Width, 1))
		})

		const depth = 3
		if tester.hasLaneStrings() {
			tester.counts.countLaneHistory(&tester.series, depth)
		} else {
			tester.countHistory(depth, nearestFirst)
		}
		check("history", func(bit int) (class int) {
			if bit < (m.Order+(depth+m.Width-1)/m.Width)*row {
				return -1
			}
			for back := range depth {
				class = class<<1 | int(before(bit, m.Order+1+back/m.Width)>>(back%m.Width)&1)
			}
			return class
		})
		if m.Width == 1 {
			continue
		}
		tester.countTrend(trends[0], 2)
		check("a trend", func(bit int) int {
			if bit < 2*row || bit%m.Width >= 2 {
				return -1
			}
			return int((2*before(bit, 1) - before(bit, 2)) >> (m.Width - 2) & 3)
		})
	}
}

func TestContextsAreNotKeptForOtherBitsInTheSameMemory(t *testing.T) {
	flips, model := bitpack.FromBytes(testkit.Chain(t, 0.3, 0, 1, 1000)), extract.Model{Width: 1, Order: 2, Lanes: 1}
	var used Tester
	used.Cost(flips, model)
	flips.Data[999] ^= 1
	got, _ := used.Cost(flips, model)
	if want, _ := new(Tester).Cost(flips, model); got != want {
		t.Errorf("the cost is %v, want %v", got, want)
	}
}

func TestLagsScoreTogetherAsTheyDoAlone(t *testing.T) {
	for _, bias := range []float64{0.2, 0.7} {
		flips := bitpack.FromBytes(testkit.Chain(t, bias, 0.1, 1, 8*3*11*30))
		for _, m := range everyShape {
			var tester Tester
			tester.load(flips, m)
			together := slices.Clone(tester.lags.score(&tester.series, true))
			alone := slices.Clone(together)
			tester.lags.scoreEach(&tester.series, alone)
			for i := range alone {
				if math.Abs(alone[i].score-together[i].score) > 1e-9 {
					t.Fatalf("%+v: %+v alone, and %+v with the others", m, alone[i], together[i])
				}
			}
		}
	}
}

func TestTheBestMatchIsTheLeastDistance(t *testing.T) {
	flips := bitpack.FromBytes(testkit.Chain(t, 0.3, 0, 1, 3000))
	for _, width := range []int{1, 3, 8} {
		probe := shortProbe / width * width
		want, least := 0, math.MaxInt
		for lag := MaxLag + 1; lag*width+probe <= flips.Len; lag++ {
			distance := 0
			for i := range probe {
				distance += int(flips.Uint(i, 1) ^ flips.Uint(i+lag*width, 1))
			}
			if distance < least {
				want, least = lag, distance
			}
		}
		var tester Tester
		tester.load(flips, extract.Model{Width: width, Lanes: 1})
		tester.lags.score(&tester.series, true)
		if got := tester.lags.bestMatch(&tester.series, shortProbe, extract.MaxLanes); got != want {
			t.Errorf("at width %d the best match is %d, want %d", width, got, want)
		}
	}
}

func TestASimulationDrawsEachBitWithTheBiasOfItsContext(t *testing.T) {
	flips := bitpack.FromBytes(testkit.Chain(t, 0.3, 0.6, 1, 1<<15))
	for i := range flips.Data {
		flips.Data[i] &^= 0x11 // which gives lanes and planes biases of their own
	}
	for _, m := range []extract.Model{
		{Width: 1, Lanes: 4}, {Width: 1, Order: 3, Lanes: 1}, {Width: 1, Order: 1, Lanes: 2}, {Width: 3, Order: 1, Lanes: 1}, {Width: 6, Lanes: 2},
	} {
		var s series
		var drawn simulation
		var table counts
		s.load(flips, m)
		drawn.draw(&s, flips.Ones())
		table.count(&s, 0, 2, func(i int) int { return int(drawn.data[i/8] >> (7 - i%8) & 1) })
		for row := range slices.Chunk(table.cells, 2) {
			all := row[0].plus(row[1])
			deviation := math.Sqrt(float64(all[0]) * float64(all[1]) / max(all.total(), 1))
			if math.Abs(row[1].total()-float64(all[1])) > 6*deviation {
				t.Fatalf("%+v: a context with the counts %v drew %v heads", m, all, row[1].total())
			}
		}
		if _, z := table.correlation(); math.Abs(z) > 6 {
			t.Errorf("%+v: the draws follow the input, by %v deviations", m, z)
		}
	}
}

func TestTwoStagesFindWhatOneFinds(t *testing.T) {
	var tester Tester
	for seed := range uint64(12) {
		bias, lag := []float64{0.3, 0.5, 0.8}[seed%3], 9+int(seed)*92
		tester.load(bitpack.FromBytes(testkit.Echoes(bias, 0.011, lag, seed, WindowBits/8)), Plain)
		if got, _ := tester.lags.strongest(&tester.series, false); got != lag {
			t.Errorf("at bias %v, a correlation that can just be proven at lag %d was placed at %d", bias, lag, got)
		}
	}
}
