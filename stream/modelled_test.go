package stream

import (
	"bytes"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
)

func cascadeUnder(models ...extract.Model) Option {
	m := extract.Cascade()
	for _, model := range models {
		m = testkit.Must(extract.Modelled(m, model))
	}
	return WithMethod(m)
}

func TestAModelledMethodEqualsItsOptions(t *testing.T) {
	data := testkit.Chain(t, 0.3, 0.2, 1, 12_000)
	type model = extract.Model
	for name, c := range map[string]struct {
		width, lanes int // of the source
		given, want  []Option
	}{
		"width":              {1, 1, []Option{cascadeUnder(model{Width: 3})}, []Option{WithWidth(3)}},
		"order":              {1, 1, []Option{cascadeUnder(model{Order: 1})}, []Option{WithOrder(1)}},
		"all":                {1, 1, []Option{cascadeUnder(model{Width: 3, Order: 1, Lanes: 7})}, []Option{WithWidth(3), WithOrder(1), WithLanes(7)}},
		"in two steps":       {1, 1, []Option{cascadeUnder(model{Width: 3}, model{Order: 1})}, []Option{WithWidth(3), WithOrder(1)}},
		"beside an option":   {1, 1, []Option{WithOrder(1), cascadeUnder(model{Width: 3})}, []Option{WithWidth(3), WithOrder(1)}},
		"stated twice":       {1, 1, []Option{cascadeUnder(model{Width: 3}), WithWidth(3)}, []Option{WithWidth(3)}},
		"as the source says": {3, 2, []Option{cascadeUnder(model{Width: 3})}, nil},
		"left to the source": {3, 2, []Option{cascadeUnder(model{Order: 1})}, []Option{WithOrder(1)}},
		"replaced":           {1, 1, []Option{cascadeUnder(model{Width: 3}), method("cascade")}, nil},
	} {
		run := func(opts []Option) []any {
			opts = slices.Concat([]Option{method("cascade"), WithFrame(10_000), WithCheck(CheckWarn)}, opts)
			r := open(laidOut{bytes.NewReader(data), c.width, c.lanes}, opts...)
			out, err := io.ReadAll(r)
			return []any{out, err, r.Stats(), r.Misfit(), drawAll(t, drawer(laidOut{bytes.NewReader(data), c.width, c.lanes}, opts...), 52)}
		}
		if !reflect.DeepEqual(run(c.given), run(c.want)) {
			t.Errorf("%s: the bytes, counts, findings or draws differ", name)
		}
	}
}

func TestAModelledMethodRefusesAnotherModel(t *testing.T) {
	die := cascadeUnder(extract.Model{Width: 3, Order: 2, Lanes: 2})
	for want, opt := range map[string]Option{"width 3, not 1": WithWidth(1), "order 2, not 1": WithOrder(1), "lane count 2, not 5": WithLanes(5)} {
		if _, err := NewReader(nil, die, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := NewDrawer(laidOut{nil, 8, 1}, die); err == nil || !strings.Contains(err.Error(), "width 8, not 3") {
		t.Errorf("a source of another width gives %v", err)
	}
}
