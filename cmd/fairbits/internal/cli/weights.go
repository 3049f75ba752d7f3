package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/items"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/weights"
	"github.com/fairbits/fairbits/stream"
)

// parseWeights reads the value of --weights, and also returns how many it has.
func parseWeights(text string) (*stream.Weights, uint64, error) {
	var list weights.List
	fields := strings.Split(text, ",")
	for _, field := range fields {
		if err := list.Add(strings.TrimSpace(field)); err != nil {
			return nil, 0, ui.Usage(explainWeights("--weights", err))
		}
	}
	w, err := list.Weights()
	if err != nil {
		return nil, 0, ui.Usage(explainWeights("--weights", err))
	}
	return w, uint64(len(fields)), nil
}

// cutWeights takes the last field off each item of a list, as its weight.
func cutWeights(list *items.List, name string) (*stream.Weights, error) {
	separator, err := weights.SeparatorOf(list.All())
	if err != nil {
		return nil, ui.Failed(name+" "+err.Error(), "put a tab or a semicolon before each weight, and write it as in 1500 or 2.5")
	}
	var all weights.List
	number := 0
	err = list.Shorten(func(line []byte) ([]byte, error) {
		number++
		item, field, err := separator.Cut(line)
		if err != nil {
			return nil, err
		}
		return item, all.Add(field)
	})
	if err != nil {
		text, hint := explainWeights(fmt.Sprintf("item %d of %s", number, name), err)
		if number == 1 && errors.Is(err, weights.ErrNotNumber) {
			hint = "if that line is a header, take it out, as with: tail -n +2"
		}
		return nil, ui.Failed(text, hint)
	}
	w, err := all.Weights()
	if err != nil {
		return nil, ui.Failed(explainWeights(name, err))
	}
	return w, nil
}

func explainWeights(where string, err error) (text, hint string) {
	text = "in " + where + ", "
	switch {
	case errors.Is(err, stream.ErrNoWeight):
		return text + "every weight is 0", "give at least one a weight above 0"
	case errors.Is(err, stream.ErrWeightTooLarge):
		return text + "the weights add up to more than 2^53 of their finest step", "round them to fewer digits"
	case errors.Is(err, weights.ErrNegative):
		return text + "the weight " + err.Error(), "give 0 to an item that must not be drawn"
	}
	return text + err.Error(), "write each weight as in 3 or 2.5, with a point and no groups of thousands"
}
