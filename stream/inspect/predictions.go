package inspect

import (
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

func (c *capture) samplesIn(window fit.Stretch) predict.Samples {
	return predict.Samples{Bits: window.Bits, Width: c.layout.Width, Channels: c.layout.Lanes}
}

// predicted returns all windows of the capture. The last of a stretch reaches back
// into the one before it, as a short one would show little.
func (c *capture) predicted() []predictedWindow {
	c.known.predicting.Do(func() { c.known.windows = c.predict() })
	return c.known.windows
}

func (c *capture) predict() (windows []predictedWindow) {
	size := fit.Window(c.layout.Width)
	for i, s := range c.stretches {
		for at := 0; at < s.Len; at += size {
			windows = append(windows, predictedWindow{Stretch: s.Part(max(min(at, s.Len-size), 0), size), stretch: i})
		}
	}
	task := func(i int) []predict.Prediction {
		effort := predict.Ordinary
		if windows[i].Start == 0 && !c.isRange { // a range has its records from the whole samples
			effort = predict.Deep
		}
		return predict.All(c.samplesIn(windows[i].Stretch), effort)
	}
	inOrder(allThreads(), len(windows), task, func(i int, predictions []predict.Prediction) bool {
		windows[i].predictions = predictions
		return true
	})
	return windows
}

// signal returns the one in the first window, or nil.
func (c *capture) signal() *predict.Signal {
	c.known.seekingSignal.Do(func() {
		c.known.signal = predict.SignalIn(c.samplesIn(c.stretches[0].Part(0, fit.Window(c.layout.Width))))
	})
	return c.known.signal
}

// refutation sets the predictions for a capture against a model of c, which is that
// capture or was derived from it. A code for whole samples bounds any part of them.
func (c *capture) refutation(whole *capture, model extract.Model, allowsDrift bool, alpha float64) (*fit.Finding, *predict.Prediction) {
	tester := fit.Borrow()
	defer tester.Release()
	for _, w := range whole.predicted() {
		shortest := predict.Shortest(w.predictions)
		part := c.partOf(whole, w).FromSample(model.Width)
		rivalry := fit.Rivalry{Prediction: shortest, Samples: part.Bits, Model: model, AllowsDrift: allowsDrift}
		if f := tester.Refute(rivalry, alpha); f != nil {
			return f, shortest
		}
	}
	return nil, nil
}

// partOf returns the samples of c that were made from nothing but a window of whole.
func (c *capture) partOf(whole *capture, w predictedWindow) fit.Stretch {
	if whole == c {
		return w.Stretch
	}
	unit := int64(c.spent/whole.spent*float64(whole.layout.Width) + 0.5) // the bits of whole in a sample of c
	first, end := (w.Start+unit-1)/unit, (w.Start+int64(w.Len))/unit
	s, width := c.stretches[w.stretch], int64(c.layout.Width)
	return s.Part(int(first*width-s.Start), int(max(end-first, 0)*width))
}
