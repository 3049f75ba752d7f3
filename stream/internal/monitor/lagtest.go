package monitor

import (
	"fmt"
	"math"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// lagBatchBits is the input whose counts are summed for one update of the e-process, which is slower than a sum.
const lagBatchBits = 1 << 22

// A lagTest is the sequential test for a correlation at short lags. It hands the
// counts of frames to an e-process in batches.
type lagTest struct {
	model   extract.Model
	alpha   float64
	process eProcess

	batch      lagCounts
	batchBits  int
	firstFrame int64 // of the batch
}

// add takes in the counts of a frame of so many bits.
func (t *lagTest) add(counts *lagCounts, bits int, frame int64) *fit.Finding {
	t.addToBatch(counts, bits, frame)
	if t.batchBits < lagBatchBits {
		return nil
	}
	return t.flush(frame)
}

// addAlone tests a frame as a batch of its own, so that its neighbours do not dilute it.
func (t *lagTest) addAlone(counts *lagCounts, bits int, frame int64) *fit.Finding {
	if f := t.flush(frame - 1); f != nil {
		return f
	}
	t.addToBatch(counts, bits, frame)
	return t.flush(frame)
}

func (t *lagTest) addToBatch(counts *lagCounts, bits int, frame int64) {
	if t.batchBits == 0 {
		t.firstFrame = frame
	}
	t.batch.add(counts)
	t.batchBits += bits
}

// flush hands the batch to the e-process. A finding is said to reach up to lastFrame.
func (t *lagTest) flush(lastFrame int64) *fit.Finding {
	if t.batchBits == 0 {
		return nil
	}
	predictor, winner := t.process.update(t.batch[:distinctPredictors(t.model)], t.firstFrame, t.alpha)
	t.batch = lagCounts{}
	t.batchBits = 0
	if winner == nil {
		return nil
	}
	return lagFinding(t.model, predictor, winner, lastFrame)
}

// distinctPredictors returns how many predictors a model has. The sign test has
// no second eight, and for flips in one lane they are the first eight again.
func distinctPredictors(model extract.Model) int {
	if model.Width == 1 && (model.Order == 0 || model.Lanes == 1) {
		return kernel.SignLags
	}
	return predictors
}

// describePredictor returns a predictor's lag in samples, and words for what it correlates.
func describePredictor(model extract.Model, predictor int) (lag int, subject string) {
	back := predictor%kernel.SignLags + 1
	skipped := 0 // the samples just before, which are the state
	if model.Lanes == 1 {
		skipped = model.Order
	}
	switch {
	case predictor < kernel.SignLags: // an earlier outcome
		lag = skipped + back
		return lag, fmt.Sprintf("%ss %d apart", phrase.Noun(model.Width), lag)
	case model.Width == 1: // an earlier flip of the same lane
		lag = (model.Order + back) * model.Lanes
		return lag, fmt.Sprintf("flips %d apart", lag)
	default: // a bit of an earlier wide sample
		lag = skipped + (back+model.Width-1)/model.Width
		return lag, fmt.Sprintf("each sample and the bit %d before it", skipped*model.Width+back)
	}
}

// lagFinding words the correlation that a bettor has shown, and names the order that covers it.
func lagFinding(model extract.Model, predictor int, winner *bettor, lastFrame int64) *fit.Finding {
	lag, subject := describePredictor(model, predictor)
	where := fmt.Sprintf("frames %d to %d", winner.firstFrame, lastFrame)
	if winner.firstFrame == lastFrame {
		where = fmt.Sprint("frame ", lastFrame)
	}
	r := winner.correlation()
	information := r * r / 2 / math.Ln2 // in bits, for a small correlation
	f := &fit.Finding{Kind: fit.Lag, Excess: information}
	f.Text = fmt.Sprintf("%s have a correlation of %.2g in %s, which makes %.2g bits a %s predictable",
		subject, r, where, information, phrase.Noun(model.Width))

	covering := model
	covering.Order = lag / model.Lanes
	if lag%model.Lanes == 0 && covering.Validate() == nil {
		f.Try = &covering
	}
	return f
}
