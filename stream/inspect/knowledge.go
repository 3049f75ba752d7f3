package inspect

import (
	"sync"

	"github.com/fairbits/fairbits/stream/internal/fit"
	"github.com/fairbits/fairbits/stream/internal/predict"
)

// knowledge is what the predictors have made of one capture. It does not depend on
// any model, so it is worked out once, when it is first needed.
type knowledge struct {
	windows    []predictedWindow
	predicting sync.Once

	signal        *predict.Signal // in the first window
	seekingSignal sync.Once
}

// A predictedWindow is a part of one stretch, with the predictions for it.
type predictedWindow struct {
	fit.Stretch
	stretch     int
	predictions []predict.Prediction
}
