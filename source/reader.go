package source

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/readerr"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
	"github.com/fairbits/fairbits/source/internal/window"
)

// A Reader reads the packed flips of a capture. An error comes after the last
// bit before it, and repeats on all later calls. Only a timeout of the source does
// not: the next read goes on with nothing lost, unless the input is compressed, is
// UTF-16 or UTF-32, or has a registered format.
//
// Its methods other than Read, ReadBits and Resume may be called at any time, also
// while another goroutine reads.
type Reader struct {
	options options
	src     io.Reader
	flips   window.Relay // the end of the line of stages
	out     byteAdapter

	windows []*window.Reader // of the stages, which keep a timeout until they are told
	// cannotResume is set where a library's reader is a stage, as those lose their place at any error.
	cannotResume bool
	finalErr     error
	trial        *trial // for the hints of errors, unless this Reader is one itself

	format       *format
	notes        []string // for Description, beyond the format
	wrappers     []string // the compressions, outermost first
	width, lanes int
	isSamples    bool         // the input holds numbers, even if only 0 and 1
	sink         *sample.Sink // the last that numbers pass, or nil

	ledger      report.Ledger
	constancy   sample.Constancy
	readPlainly bool
}

var _ bitpack.BitReader = (*Reader)(nil)

// NewReader returns a Reader on src. It reads as far as it must to know the
// format: 64 KiB to detect it, and with [WithFormat] only a header or the first
// few values. Input that it refuses gives an [*InputError].
func NewReader(src io.Reader, opts ...Option) (*Reader, error) {
	o, err := newOptions(opts)
	if err != nil {
		return nil, err
	}
	return newReader(src, o, &trial{options: o})
}

func newReader(src io.Reader, o options, hints *trial) (*Reader, error) {
	r := &Reader{options: o, src: src, lanes: 1, trial: hints}
	in := r.newWindow(src)
	if !o.keepCompressed {
		var err error
		in, err = r.unwrap(in)
		if err != nil {
			return nil, public(err)
		}
	}
	r.trial.watch(in)
	if err := r.open(in); err != nil {
		// Input that broke off can look like anything.
		return nil, r.explain(cmp.Or(in.Failure(), err))
	}
	r.constancy.Width, r.constancy.Lanes = r.width, r.lanes
	r.constancy.Sink = r.sink
	r.out.flips.Reset(bitsFunc(r.next))
	return r, nil
}

func (r *Reader) newWindow(src io.Reader) *window.Reader {
	in := window.NewReader(src)
	r.windows = append(r.windows, in)
	return in
}

func (r *Reader) next(p []byte) (int, error) {
	if r.finalErr != nil {
		return 0, r.finalErr
	}
	n, err := r.flips.Fill(p, 0, 8*len(p))
	r.constancy.See(bitpack.Bits{Data: p, Len: n})
	switch {
	case err == nil:
		return n, nil
	case r.cannotResume || !readerr.IsTimeout(err):
		r.finalErr = r.explain(err)
		return n, r.finalErr
	}
	for _, in := range r.windows {
		in.ForgetTimeout()
	}
	return n, err
}

// explain gives the error of a stage the type that callers know, and a hint that has been tried.
func (r *Reader) explain(err error) error { return public(r.trial.sift(err)) }

// Resume returns nil if reading may go on, as after a timeout, and otherwise the error that is final.
func (r *Reader) Resume() error {
	if r.finalErr != nil {
		return r.finalErr
	}
	return resume(r.src, r.out.err)
}

// Read implements [io.Reader]. It leaves out the last 1 to 7 flips, if there are
// any; package stream gets those too, through ReadBits.
//
// Bytes do not show the width of their samples, or their lanes. So if those are
// not 1, Read adds to [Reader.Warnings]: a wrapper such as [bufio.Reader] may be
// hiding them from package stream. [Join], [Limit] and [Tee] do not.
func (r *Reader) Read(p []byte) (int, error) {
	r.notePlainRead()
	return r.out.read(p)
}

func (r *Reader) notePlainRead() {
	if !r.readPlainly && (r.width > 1 || r.lanes > 1) {
		r.readPlainly = true
		r.ledger.Warn(fmt.Sprintf("samples of %s in %s are read through plain Read, which hides that layout, and taken for flips they give output that is not uniform; "+
			"give package stream the source itself, wrap it with source.Join, Limit or Tee, or state its layout with stream.WithWidth and WithLanes",
			report.Plural(r.width, "bit"), report.Plural(r.lanes, "lane")))
	}
}

// ReadBits implements [bitpack.BitReader].
func (r *Reader) ReadBits(p []byte) (int, error) { return r.out.readBits(p) }

// Layout returns the bits in a sample, and the number of interleaved channels.
// Package stream takes them as its model's width and lanes.
func (r *Reader) Layout() (width, lanes int) { return r.width, r.lanes }

// Format returns the name of the format that is read, as [WithFormat] takes it.
func (r *Reader) Format() string { return string(r.format.name) }

// IsPlain reports whether the flips are the bytes of the input, unchanged and from
// its first byte on. Then the input itself may stand in for the Reader, given the
// same [Reader.Layout], and a file can be read by several threads.
func (r *Reader) IsPlain() bool {
	isChanged := len(r.wrappers) > 0 || r.options.request.LSBFirst || r.sink != nil
	return r.format.name == plan.Packed && !isChanged
}

// MayRegroup reports whether the samples are single flips that [WithWidth] would
// join into wider samples. It is false for numbers, whose size a width only
// states, and for bits that were cut from wider samples. Package stream suggests
// another width only if it is true.
func (r *Reader) MayRegroup() bool {
	isCut := r.options.request.LowBits != 0 || r.options.request.Shift != 0
	return r.width == 1 && !isCut && HoldsFlips(r.Format())
}

// Description says in words, which may change between releases, how the input is read.
func (r *Reader) Description() string {
	phrases := append([]string{r.format.about}, r.notes...)
	switch {
	case r.options.request.LowBits != 0:
		phrases = append(phrases, "the low "+report.Plural(r.width, "bit")+" of each")
	case r.width > 1 || r.isSamples:
		phrases = append(phrases, report.Plural(r.width, "bit")+" a sample")
	}
	if r.lanes > 1 {
		phrases = append(phrases, report.Plural(r.lanes, "channel"))
	}
	phrases = append(phrases, r.ledger.Phrases()...)
	for _, wrapper := range slices.Backward(r.wrappers) {
		phrases = append(phrases, "in "+wrapper)
	}
	return strings.Join(phrases, ", ")
}

// SkippedLines returns the number of lines that [WithSkipLines] has dropped so far.
func (r *Reader) SkippedLines() int64 { return r.ledger.Count(report.Skipped) }

// Warnings returns the doubts so far that the input is read rightly.
func (r *Reader) Warnings() []string { return r.ledger.Warnings() }

// Constant returns an [*InputError] if the samples so far never change, so that no
// method can take anything from them, and otherwise nil. Its hint tells a dead
// source from one of which only constant low bits are kept.
func (r *Reader) Constant() error { return public(r.constancy.Explain()) }
