package source

import (
	"bytes"
	"io"

	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/sample"
	"github.com/fairbits/fairbits/source/internal/sniff"
	"github.com/fairbits/fairbits/source/internal/text"
	"github.com/fairbits/fairbits/source/internal/unwrap"
	"github.com/fairbits/fairbits/source/internal/window"
)

// transcode returns text in a wide encoding as UTF-8.
func (r *Reader) transcode(in *window.Reader, e *unwrap.Encoding) *window.Reader {
	if e == nil {
		return in
	}
	r.notes = append(r.notes, e.Name)
	r.cannotResume = true
	return e.Transcode(in)
}

// openNamedText waits for no more of the text than its format leaves open.
func (r *Reader) openNamedText(in *window.Reader) error {
	gauge := sniff.Gauge{Request: r.options.request}
	for {
		if n, ok := gauge.Enough(in.Held()); ok {
			return r.openText(in, sniff.Prefix{Data: in.Held()[:n]})
		}
		if !in.More() {
			return r.openText(in, prefixOf(in))
		}
	}
}

// openText opens UTF-8 text, as its prefix shows it to be.
func (r *Reader) openText(in *window.Reader, prefix sniff.Prefix) error {
	req := r.options.request
	p, err := sniff.Text(prefix, req)
	if err != nil {
		return err
	}
	if sniff.AwaitsKey(&p, req) {
		opening, err := text.SeekKey(in, &p.Text, &r.ledger)
		if err != nil {
			return err
		}
		in = r.newWindow(io.MultiReader(bytes.NewReader(opening), in))
		prefix = prefixOf(in)
		p, req, err = sniff.AtKey(p, prefix, req)
		if err != nil {
			return err
		}
	}
	decoder := func(out *sample.Sink, ledger *report.Ledger) window.Decoder {
		return text.NewDecoder(&p.Text, out, ledger)
	}
	inner := plan.Plan{Format: plan.Packed}
	if req.Format == "" && p.Text.Notation.IsBytes() {
		// Bytes may be samples as well as flips.
		trial := sample.NewSink(plan.Selection{})
		_, _ = decoder(trial, new(report.Ledger)).Decode(prefix.Data, prefix.Whole) // the real run meets any error again
		p, inner = sniff.Inner(p, trial.Bytes()[:trial.Len()/8], req)
	} else if req.Format != "" && req.Column == "" && p.Text.Layout == plan.InList && p.Text.Labels.Name == "" {
		in.Watch(sniff.ReviewedBytes, func(start []byte) { r.ledger.Warn(sniff.ReviewList(start, &p)...) })
	}

	r.format = formatNamed(p.Format)
	if p.Text.Notation.IsNumbers() {
		if err := suit(req, r.format, contentOf(p.Text.Notation)); err != nil {
			return err
		}
		return r.openNumbers(in, p, req, decoder)
	}
	p, err = sniff.OneColumn(p, req)
	if err != nil {
		return err
	}
	r.adopt(p)
	req.Channel, req.Column = 0, "" // the plan has dealt with both
	out := sample.NewSink(plan.Selection{})
	flips := window.NewPump(in, decoder(out, &r.ledger), &out.Buffer)
	if inner.Format != plan.Packed {
		r.notes = append(r.notes, "written in "+r.format.about)
		return r.openBinary(r.newWindow(flips), formatNamed(inner.Format), req)
	}
	if err := suit(req, r.format, contentOf(p.Text.Notation)); err != nil {
		return err
	}
	return r.openBytes(flips, req)
}
