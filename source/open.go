package source

import (
	"cmp"
	"fmt"
	"io"

	"github.com/fairbits/fairbits/internal/readerr"
	"github.com/fairbits/fairbits/source/internal/binary"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
	"github.com/fairbits/fairbits/source/internal/sniff"
	"github.com/fairbits/fairbits/source/internal/unwrap"
	"github.com/fairbits/fairbits/source/internal/window"
)

// This file and open_text.go join the stages into a line:
//
//	bytes -> unwrap -> sniff => plan -> decode -> select -> packed samples

// unwrap decompresses the input. What a plug-in reads, it leaves to that plug-in.
func (r *Reader) unwrap(in *window.Reader) (_ *window.Reader, err error) {
	named := r.options.format
	isClaimed := func(in *window.Reader) bool {
		f := named
		if f == nil {
			f = detected(in.Peek(window.Size))
		}
		return f != nil && f.plugIn != nil
	}
	in, r.wrappers, err = unwrap.Decompress(in, &r.ledger, isClaimed)
	if err != nil {
		return nil, err
	}
	r.cannotResume = len(r.wrappers) > 0
	err = unwrap.RefuseContainer(in, named == nil)
	if err != nil && !isClaimed(in) {
		return nil, err
	}
	return in, nil
}

func (r *Reader) open(in *window.Reader) error {
	switch f := r.options.format; {
	case f == nil:
		return r.detect(in)
	case f.text:
		return r.openNamedText(r.transcode(in, unwrap.EncodingOf(in)))
	case f.plugIn == nil && f.header == nil:
		in.Watch(sniff.ReviewedBytes, func(start []byte) { r.ledger.Warn(sniff.ReviewBinary(start, f.about)...) })
	}
	return r.openBinary(in, r.options.format, r.options.request)
}

// detect chooses the format from a fixed prefix, and opens it.
func (r *Reader) detect(in *window.Reader) error {
	prefix, req := prefixOf(in), r.options.request
	if len(prefix.Data) == 0 {
		r.format, r.width = formatNamed(plan.Packed), max(req.Width, 1)
		r.flips.Reset(in)
		return in.Failure()
	}
	if f := detected(prefix.Data); f != nil {
		return r.openBinary(in, f, req)
	}
	kind := sniff.KindOf(prefix, req)
	r.ledger.Warn(kind.Warnings...)
	r.trial.addOffers(kind.Offers)
	if kind.IsText {
		in = r.transcode(in, kind.Encoding)
		return r.openText(in, prefixOf(in))
	}
	return r.openBinary(in, formatNamed(kind.Format), req)
}

func prefixOf(in *window.Reader) sniff.Prefix {
	data := in.Peek(window.Size)
	return sniff.Prefix{Data: data, Whole: in.Whole()}
}

func (r *Reader) openBinary(in *window.Reader, f *format, req plan.Request) (err error) {
	r.format = f
	if err := suit(req, f, f.holds); err != nil {
		return err
	}
	body := binary.Body{Type: f.typ}
	switch {
	case f.plugIn != nil:
		return r.openPlugIn(in, req)
	case f.holds&numbers == 0:
		return r.openBytes(in, req)
	case f.header != nil:
		body, err = f.header(in, &r.ledger)
		if err != nil {
			return err
		}
		in = r.newWindow(body)
	}
	p := plan.Plan{Format: f.name, Type: body.Type, Select: plan.Selection{Lanes: body.Lanes}, Notes: body.Notes}
	r.lanes = max(body.Lanes, 1)
	return r.openNumbers(in, p, req, func(out *sample.Sink, _ *report.Ledger) window.Decoder { return body.NewDecoder(out) })
}

// openPlugIn takes the samples that a registered format states as numbers.
func (r *Reader) openPlugIn(in *window.Reader, req plan.Request) error {
	flips, err := r.format.plugIn(publicErrors{in})
	if err != nil {
		return err
	}
	r.cannotResume = true
	width, lanes := layoutOf(flips)
	if width == 1 {
		if err := suit(req, r.format, 0); err != nil {
			return err
		}
	}
	r.lanes = lanes
	return r.openPacked(flips, width, req)
}

func (r *Reader) openBytes(bytes io.Reader, req plan.Request) error {
	if req.LSBFirst {
		bytes, r.notes = binary.LSBFirst(bytes), append(r.notes, "LSB first")
	}
	return r.openPacked(bytes, 1, req)
}

// openPacked reads flips, or samples that are already packed at some width.
func (r *Reader) openPacked(src io.Reader, width int, req plan.Request) error {
	if width == 1 {
		width, req.Width = max(req.Width, 1), 0
	}
	s, err := sniff.Repacking(width, r.lanes, req)
	if err != nil {
		return err
	}
	r.width = s.Width
	picksChannel := s.Channel != 0 && r.lanes > 1
	if s.Width != width || picksChannel || req.ChangesNumbers() {
		r.choose(s)
		src = sample.NewRepacker(src, width, r.sink, &r.ledger)
	}
	r.flips.Reset(src)
	return nil
}

// A newDecoder makes a decoder for a trial, or for the real run.
type newDecoder func(*sample.Sink, *report.Ledger) window.Decoder

// openNumbers completes a plan from the first numbers, and reads them all.
func (r *Reader) openNumbers(in *window.Reader, p plan.Plan, req plan.Request, decoder newDecoder) (err error) {
	p, err = sniff.Selection(p, req)
	if err != nil {
		return err
	}
	if want := sniff.Wanted(&p, req); want > 0 {
		probe := sample.NewProbe(want)
		all := in.Try(decoder(&probe.Sink, new(report.Ledger)), probe.Progress)
		if _, isEnough := probe.Progress(); !isEnough && readerr.IsTimeout(in.Failure()) {
			p = sniff.Widest(p)
		}
		p = sniff.Scale(p, req, probe.Kept(), all)
	}
	r.adopt(p)
	r.choose(p.Select)
	pump := window.NewPump(in, decoder(r.sink, &r.ledger), &r.sink.Buffer)
	if size := p.Select.WordBits; size != 0 {
		r.notes = append(r.notes, report.Plural(size, "flip")+" a number")
		r.lanes = lanesOfWords(r.lanes, size, cmp.Or(req.Width, 1))
		return r.openPacked(pump, 1, req.ForFlips())
	}
	r.width, r.isSamples = p.Select.Width, true
	r.flips.Reset(pump)
	return nil
}

// lanesOfWords gives each sample of a row a lane, as each word had one.
func lanesOfWords(lanes, wordBits, width int) int {
	if lanes == 1 || lanes*wordBits%width != 0 {
		return 1
	}
	return lanes * wordBits / width
}

func (r *Reader) adopt(p plan.Plan) {
	r.notes = append(r.notes, p.Notes...)
	r.ledger.Warn(p.Warnings...)
}

// choose settles on a selection, and notes its steps.
func (r *Reader) choose(s plan.Selection) {
	r.sink = sample.NewSink(s)
	if s.Step.Size != 0 {
		r.notes = append(r.notes, fmt.Sprintf("in steps of %g", s.Step.Size))
	}
	if s.Channel != 0 && s.Lanes > 1 {
		r.notes, r.lanes = append(r.notes, fmt.Sprintf("channel %d of %d", s.Channel, s.Lanes)), 1
	}
	if s.Diff {
		r.notes = append(r.notes, "their differences")
	}
	if s.Shift != 0 {
		r.notes = append(r.notes, "without the lowest "+report.Plural(s.Shift, "bit"))
	}
}
