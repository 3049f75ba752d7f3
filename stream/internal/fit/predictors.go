package fit

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

// The other tests refine the model's own contexts, so a wider model blinds them.
// A predictor stands apart from the model, and pays for none of its contexts.

// A Rivalry sets a prediction for some samples against a model of them, or of a part of their bits.
type Rivalry struct {
	Prediction *predict.Prediction // or nil
	Samples    bitpack.Bits
	Model      extract.Model
	// AllowsDrift lets the model's probabilities change in the course of the samples.
	AllowsDrift bool
}

// Refute returns a finding if the prediction's code is too far below the model's best fit, or else nil.
func (t *Tester) Refute(r Rivalry, alpha float64) *Finding {
	if r.Prediction == nil {
		return nil
	}
	samples := r.Samples.Len / r.Model.Width
	f := beyond(t.bestFit(r.Samples, r.Model), r.Prediction, samples, r.Model.Width).ifProven(alpha)
	if f == nil || !r.AllowsDrift || t.Drift(r.Samples, r.Model, SearchAlpha) == nil {
		return f
	}
	inParts := 0.0
	size := steadySamples * r.Model.Lanes * r.Model.Width
	for at := 0; at < r.Samples.Len; at += size {
		inParts += t.bestFit(Stretch{Bits: r.Samples}.Part(at, size).Bits, r.Model)
	}
	return beyond(inParts, r.Prediction, samples, r.Model.Width).ifProven(alpha)
}

// beyond weighs a prediction against the bits that so many samples must hold at the least.
func beyond(least float64, p *predict.Prediction, samples, width int) *Finding {
	saved := least - p.Bits
	f := &Finding{Kind: Predictable, Excess: saved / float64(max(samples, 1)), evidence: saved * math.Ln2}
	f.Text = fmt.Sprintf("%s, which makes %.2g bits a %s predictable", p.Text, f.Excess, phrase.Noun(width))
	return f
}

// OrderPredictions returns the codes of a few low orders. Against a claim, which
// has no model, these compete beside those of package predict.
func (t *Tester) OrderPredictions(samples predict.Samples) (all []predict.Prediction) {
	const mostKeyBits = 17 // of a state and its sample, which keeps the counts quick
	orders := []int{1, 2}
	if samples.Width == 1 {
		orders = []int{1, 4, 10, 16}
	}
	for _, order := range orders {
		keyBits := (order + 1) * samples.Width
		if keyBits > mostKeyBits || 1<<keyBits > samples.Len {
			break
		}
		learnt, _ := t.Cost(samples.Bits, extract.Model{Width: samples.Width, Order: order, Lanes: 1})
		bits := learnt*float64(samples.Len)/float64(samples.Width) + math.Log2(float64(len(orders)))
		all = append(all, predict.Prediction{Text: dependsOnRecent(samples.Width, order), Bits: bits, MinEntropy: bits / float64(samples.Len)})
	}
	return all
}

// RefuteClaim returns a finding if some code is too short for samples that each
// hold so many bits of min-entropy, or else nil.
func (t *Tester) RefuteClaim(samples predict.Samples, minEntropy float64, effort predict.Effort, alpha float64) *Finding {
	const lists = 2 // of codes, whose probabilities each add up to 1
	shortest := predict.Shortest(append(predict.All(samples, effort), t.OrderPredictions(samples)...))
	if shortest == nil {
		return nil
	}
	count := samples.Len / samples.Width
	f := beyond(minEntropy*float64(count), shortest, count, samples.Width)
	f.Text = fmt.Sprintf("%s, which leaves at most %.2g bits a %s", shortest.Text, shortest.Bits/float64(count), phrase.Noun(samples.Width))
	return f.ifProven(alpha / lists)
}
