package source

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

// trialBytes bounds the output of a trial, as a few lines of a dump can stand for any amount.
const trialBytes = 16 * window.Size

// errPrefixEnds ends a prefix that is not the whole input, so that its last token counts for nothing.
var errPrefixEnds = errors.New("source: the prefix ends")

// A trial runs the flags that an error offers on the start of the input. A nil one keeps every offer.
type trial struct {
	options options
	start   *window.Start
	offers  []report.Offer // that go with any error
}

func (t *trial) watch(in *window.Reader) {
	if t != nil {
		t.start = in.KeepStart()
	}
}

func (t *trial) addOffers(offers []report.Offer) {
	if t != nil {
		t.offers = append(t.offers, offers...)
	}
}

// sift returns an error without the offers that would not help.
func (t *trial) sift(err error) error {
	e, ok := err.(*report.Error)
	if t == nil || !ok {
		return err
	}
	sifted := *e
	sifted.Offers = nil
	for _, offer := range slices.Concat(t.offers, e.Offers) {
		candidates := []plan.Request{offer.Flags, offer.Else}
		if i := slices.IndexFunc(candidates, t.helps); i >= 0 {
			offer.Flags = candidates[i]
			sifted.Offers = append(sifted.Offers, offer)
		}
	}
	if detect := report.OfferFormat("try %s", plan.Auto); sifted.Hint == "" && sifted.Offers == nil && t.helps(detect.Flags) {
		sifted.Offers = []report.Offer{detect}
	}
	return &sifted
}

// helps reports whether some more flags read the start of the input, and keep most of its values.
func (t *trial) helps(flags plan.Request) bool {
	o := options{request: t.options.request.With(flags), keepCompressed: true}
	o.format = formatNamed(o.request.Format)
	if o.request == t.options.request || o.check() != nil {
		return false
	}
	prefix := io.Reader(bytes.NewReader(t.start.Data))
	if !t.start.IsWhole {
		prefix = io.MultiReader(prefix, failingReader{errPrefixEnds})
	}
	r, err := newReader(prefix, o, nil)
	if err != nil {
		return false
	}
	bits := 0
	for spare := make([]byte, window.Size); err == nil && bits < 8*trialBytes; {
		var n int
		n, err = r.ReadBits(spare)
		bits += n
	}
	isRead := err == nil || err == io.EOF || err == errPrefixEnds
	keepsMost := 2*r.ledger.Count(report.LostValue) <= int64(lex.CountValues(t.start.Data))
	isGuess := flags.Format == plan.Auto && len(r.Warnings()) > 0
	return bits > 0 && isRead && keepsMost && !isGuess && r.Constant() == nil
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }
