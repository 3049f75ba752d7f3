package cli

import (
	"errors"
	"io"
	"io/fs"
	"sync"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// An input is one open capture, as packed flips.
type input struct {
	name   string
	file   *device.File // nil if the bytes come from elsewhere, as typed ones do
	report *ui.Reporter
	// needsItsEnd makes an interrupt an error, where it would otherwise end the input.
	needsItsEnd bool

	capture *source.Reader
	health  *source.HealthReader // on the capture, or nil if those tests are off
	flow    ui.Flow
	warned  int // of the capture's warnings
	hangUp  sync.Once
}

// decode makes the input read its flips from data. A claim that is not nil turns on the health tests.
func (in *input) decode(data io.Reader, opts []source.Option, claim *source.Health) (err error) {
	in.capture, err = source.NewReader(data, opts...)
	if err != nil {
		return in.explain(err)
	}
	in.flow.Name = in.displayName()
	in.flow.Width, _ = in.Layout()
	if claim == nil {
		return nil
	}
	in.health, err = source.NewHealthReader(in.capture, *claim)
	switch {
	case err == nil:
		return nil
	case errors.As(err, new(*source.InputError)):
		return ui.AsUsage(err)
	}
	return ui.Usage(ui.ErrorText(err), "lower --min-entropy, or state the samples' --width")
}

func (in *input) close() {
	if in.file != nil {
		in.file.Close()
	}
}

func (in *input) displayName() string { return device.DisplayName(in.name) }

// isLive reports whether a read may wait for ever.
func (in *input) isLive() bool { return in.file == nil || in.file.MayBlock() }

// Packages stream and inspect ask a source for these facts.

func (in *input) Layout() (width, lanes int) { return in.capture.Layout() }
func (in *input) Format() string             { return in.capture.Format() }
func (in *input) Description() string        { return in.capture.Description() }
func (in *input) IsPlain() bool              { return in.capture.IsPlain() }
func (in *input) MayRegroup() bool           { return in.capture.MayRegroup() }

func (in *input) flips() bitpack.BitReader {
	if in.health != nil {
		return in.health
	}
	return in.capture
}

func (in *input) Read(p []byte) (int, error) { return in.endAtInterrupt(in.flips().Read(p)) }

func (in *input) ReadBits(p []byte) (int, error) {
	in.flow.BeginRead()
	n, err := in.flips().ReadBits(p)
	in.flow.EndRead(n)
	return in.endAtInterrupt(n, err)
}

// endAtInterrupt comes after the parsers, which must not take a token that was
// cut off for a whole one.
func (in *input) endAtInterrupt(n int, err error) (int, error) {
	if errors.Is(err, device.ErrInterrupted) && !in.needsItsEnd {
		err = io.EOF
	}
	return n, err
}

// showWait shows the wait for a slow file or device, until stop is called.
func (in *input) showWait(goal ui.Goal) (stop func()) {
	if in.file == nil {
		return func() {}
	}
	return in.report.ShowWait(&in.flow, goal)
}

// passOnWarnings gives the capture's warnings that are new since the last call.
func (in *input) passOnWarnings() {
	for _, warning := range in.capture.Warnings()[in.warned:] {
		in.report.Warn(in.displayName() + ": " + warning)
		in.warned++
	}
	if in.file != nil && in.file.HasHungUp() {
		in.hangUp.Do(func() {
			in.report.Warn(in.displayName() + " hung up, which ends the input; check the device and its cable")
		})
	}
}

// explain adds the input's name and a hint to an error of reading it.
func (in *input) explain(err error) error {
	if err == nil || errors.Is(err, device.ErrInterrupted) {
		return err
	}
	f := ui.Explain(err)
	if errors.As(err, new(*stream.StuckError)) {
		in.blameConstancy(f)
	}
	if namesFile := errors.As(err, new(*fs.PathError)); !namesFile {
		f.Text = in.displayName() + ": " + f.Text
	}
	return f
}

// blameConstancy gives samples that never change as the cause of a failure, if that is so.
func (in *input) blameConstancy(f *ui.Failure) {
	if e, ok := errors.AsType[*source.InputError](in.capture.Constant()); ok {
		f.Text += ": " + e.Reason
		f.Hints = []string{e.Hint}
	}
}
