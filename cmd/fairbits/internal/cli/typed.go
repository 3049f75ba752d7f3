package cli

import (
	"io"
	"slices"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/prompt"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/stream"
)

// A typist gives the batches that are typed at the terminal, each as an input.
//
// With one, a command holds back an output of a set size until it is whole: someone
// who saw a part might go on or give up by how they like it, and the prompts would cut it up.
type typist struct {
	all      *inputs
	keyboard *prompt.Keyboard
}

// findTypist returns nil unless the only input is typed, in a format that people type.
func findTypist(all *inputs) (*typist, error) {
	flags, name := all.flags, all.names[0]
	settings := prompt.Settings{Format: flags.format(), Sides: int(flags.sides.value), Width: int(flags.width.value)}
	arePlainValues := settings.AreTypable() && len(flags.refinements()) == 0
	var screen io.Writer
	if arePlainValues && len(all.names) == 1 && device.NamesOwnTerminal(name, all.infos[0]) {
		screen = prompt.Screen(all.report)
	}
	if screen == nil {
		if flags.sides.given {
			return nil, ui.Usage("--sides is only for rolls that are typed at the terminal, as digits or numbers",
				"leave out --sides, or give - as the only input, with no other input flag")
		}
		return nil, nil
	}
	keys, err := device.Open(all.interrupt.Context(), name, &all.count)
	if err != nil {
		return nil, err
	}
	return &typist{all: all, keyboard: prompt.NewKeyboard(settings, keys, screen, all.report)}, nil
}

// An opener opens an input, once its command is ready to read.
type opener func() (*input, error)

// soleInput returns the opener of the one input of a command: a file, or one typed batch.
func soleInput(all *inputs) (opener, error) {
	t, err := findTypist(all)
	switch {
	case err != nil:
		return nil, err
	case t != nil:
		return t.open, nil
	}
	return func() (*input, error) { return all.open(all.names[0]) }, nil
}

// open returns the present batch.
func (t *typist) open() (*input, error) {
	all := t.all
	in := &input{name: all.names[0], report: all.report}
	text, opts, err := t.keyboard.Batch()
	if err != nil {
		return nil, in.explain(err)
	}
	if err := in.decode(text, slices.Concat(all.options, opts), all.flags.health()); err != nil {
		return nil, err
	}
	all.latest = in
	return in, nil
}

// fixWidth gives every batch one width, as hashing needs, and returns it.
func (t *typist) fixWidth() (int, error) {
	width := t.keyboard.FixWidth()
	if width == 0 {
		return 0, ui.Usage("hashing must know what will be typed", "add --sides 6 for a die of 6 sides, or --from bits for a coin")
	}
	return width, nil
}

// announce says how much to type for a job, and returns the options for its streams.
func (t *typist) announce(job forecast.Job, wantedBits float64) []stream.Option {
	job.Options = append(slices.Clip(job.Options), stream.WithConcurrency(1)) // a worker would prompt ahead
	t.keyboard.Announce(job, wantedBits)
	return job.Options
}

// askForMore starts another batch, and reports false if the user gives up.
func (t *typist) askForMore(madeBits int64, lackingBits float64) bool {
	return !t.all.interrupt.Happened() && t.keyboard.AskForMore(madeBits, lackingBits)
}
