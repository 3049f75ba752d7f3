package cli

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/items"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream"
)

// readList reads a list, with its weights if it is weighted, and says how it was understood.
func readList(r *run, name string, isWeighted bool) (list *items.List, weights *stream.Weights, err error) {
	file, err := device.Open(r.interrupt.Context(), name, new(atomic.Int64))
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	name = device.DisplayName(name)
	list, err = items.Read(file, file.Contents().Size(), items.MaxBytes)
	if err != nil {
		return nil, nil, explainList(err, "the list, "+name+", ")
	}
	if isWeighted {
		weights, err = cutWeights(list, name)
		if err != nil {
			return nil, nil, err
		}
	}
	found := "read " + name + " as a list of " + ui.Counted(int64(list.Len()), "item")
	if list.Blanks > 0 {
		found += ", " + ui.Counted(list.Blanks, "blank line") + " skipped"
	}
	r.report.Remark(found)
	if list.Len() == 1 {
		r.report.Warn(name + " has only one item, so there is no choice; put each item on a line of its own")
	}
	if repeats, first := list.Repeats(); repeats > 0 {
		remedy := "sort -u removes them"
		if isWeighted {
			remedy = "give each one line, with the sum of its weights"
		}
		r.report.Warn(fmt.Sprintf("%s has %s, such as %.40q, and each is an item of its own, even under --distinct; %s",
			name, ui.Counted(repeats, "repeated line"), first, remedy))
	}
	return list, weights, nil
}

func explainList(err error, subject string) error {
	switch {
	case errors.Is(err, items.ErrTooLong):
		return ui.Failed(subject+"is longer than "+humanize.IBytes(items.MaxBytes), "draw line numbers instead: fairbits draw N --min 1")
	case errors.Is(err, items.ErrNotText):
		return ui.Failed(subject+err.Error(), "unpack it, or save it as UTF-8 text with one item a line")
	case errors.Is(err, items.ErrEmpty):
		return ui.Failed(subject+err.Error(), "give --items a text with one item a line")
	}
	return err
}
