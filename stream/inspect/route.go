package inspect

import (
	"cmp"
	"slices"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// A route is a reading of the source, with a model.
type route struct {
	*capture
	model       extract.Model
	unexplained *fit.Finding
	drift       *fit.Finding
	// objection is what [route.vet] has against it.
	objection *fit.Finding
}

// method returns the one that the route's command names: the one that yields
// most, unless the samples drift.
func (r route) method() extract.Method {
	if r.drift == nil {
		return extract.Cascade()
	}
	return fit.DriftBearer()
}

// flaw returns what keeps the route from being exact, or nil.
func (r route) flaw() *fit.Finding {
	if fit.BearsDrift(r.method(), r.model) {
		return cmp.Or(r.unexplained, r.objection)
	}
	return cmp.Or(r.unexplained, r.drift, r.objection)
}

func (r route) exact() bool { return r.flaw() == nil }

// perSample turns bits for each sample of the model into bits for each sample of the source.
func (r route) perSample(bits float64) float64 {
	return bits * float64(r.layout.Width) / float64(r.model.Width) / r.spent
}

// entropy returns the bits in a sample of the source, where it has most: a capture may start or end in silence.
func (r route) entropy() (most float64) {
	tester := fit.Borrow()
	defer tester.Release()
	windows := r.windows(r.model.Width)
	for _, i := range slices.Compact([]int{0, (len(windows) - 1) / 2, max(len(windows)-2, 0)}) {
		_, counted := tester.Cost(windows[i].Bits, r.model)
		most = max(most, r.perSample(counted))
	}
	return most
}

// A Yield is the bits that a method made from each sample.
type Yield struct {
	Method string  `json:"method"`
	Bits   float64 `json:"bits_per_sample"`
}

// yields runs each method on the first frame.
func (r route) yields(bias *float64) (all []Yield) {
	quick := fit.DriftBearer()
	methods := []extract.Method{extract.VonNeumann(), extract.Hoeffding(), quick}
	if bias != nil {
		block, _ := extract.BestPrime(*bias) // 0 for a constant, which is no prime
		if best, err := extract.Prime(block); err == nil && best.Name() != quick.Name() {
			methods = append(methods, best)
		}
	}
	for _, method := range append(methods, extract.Elias(), extract.Peres(), extract.Cascade()) {
		all = append(all, Yield{method.Name(), r.yield(method)})
	}
	return all
}

// yield returns the bits that a method makes from each sample of the source.
func (r route) yield(method extract.Method) float64 {
	modelled, err := extract.Modelled(method, r.model)
	if err != nil {
		return 0
	}
	var out bitpack.Writer
	frame := r.firstFrame(r.model.Width)
	modelled.NewExtractor().Extract(&out, frame)
	return float64(out.Bits().Len*r.layout.Width) / float64(frame.Len) / r.spent
}
