// Package sniff makes a plan from a prefix of the input and the user's options,
// or says what is in doubt and which flag settles it. Its functions are pure: they
// read nothing, and decode nothing for output.
//
// Text is tokenised once. Then phases find its layout, which says where the values
// stand, and their notation. Three rules hold throughout:
//
//  1. What counts or labels is never data. A field that rises in equal steps, in any radix, is
//     an address or an index.
//  2. Separated tokens are numbers unless they are shown to be runs of flips. Unequal
//     lengths with no leading zero mean dropped padding.
//  3. Every byte is a value, a separator, or in a part that the plan names. A line
//     that is passed over and has the shape of data draws a warning.
//
// Where two interpretations remain, and the likelier needs no flag, the plan takes
// that one and warns. Otherwise the doubt is an error.
package sniff

import (
	"bytes"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/unwrap"
)

// A Prefix is the start of an input.
type Prefix struct {
	Data  []byte
	Whole bool // nothing follows it
}

const (
	// unlikely is the chance below which an interpretation that needs such luck is dropped.
	unlikely = 1e-3
	// minText is the length from which bytes that are all printable are not so by chance.
	minText = 16
)

// A Kind says whether input is text.
type Kind struct {
	IsText   bool
	Encoding *unwrap.Encoding // nil unless it is a wide one
	// Format is that of input that is not text.
	Format   plan.Format
	Warnings []string
	// Offers are for any error that reading it so leads to.
	Offers []report.Offer
}

// KindOf tells text from packed flips and binary samples.
func KindOf(p Prefix, req plan.Request) Kind {
	encoding, isText := textEncoding(p)
	switch {
	case !isText || isOnePattern(p.Data):
		binary := binaryPlan(p.Data, req)
		if binary.Format != plan.Packed && mayBeWideBase64(p.Data) {
			binary.Warnings = append(binary.Warnings, "the samples spell letters, as text in UTF-16 would; --from base64 or --from "+string(binary.Format)+" settles it")
		}
		return Kind{Format: binary.Format, Warnings: binary.Warnings}
	case encoding == nil && len(p.Data) < minText && !mayBeShortText(tokenise(p)):
		return Kind{Format: plan.Packed, Warnings: []string{"the input is too short to tell from text, and is read as packed flips; --from settles it"}}
	}
	return doubtText(Kind{IsText: true, Encoding: encoding}, p.Data)
}

// mayBeShortText reports values, or a header that has a line end or a comma to show it.
func mayBeShortText(d *document) bool {
	return d.plausible() || isHeaderAlone(d) && bytes.ContainsAny(d.text, ",;\t\r\n")
}

// doubtText adds the doubt about text that may be quiet readings instead.
func doubtText(k Kind, prefix []byte) Kind {
	format := quietFormat(prefix)
	if format == "" {
		return k
	}
	words := wordsOf(prefix, format)
	if !isNarrow(words) {
		return k
	}
	offer := report.OfferFormat("if the bytes are readings of 16 bits, add %s", format)
	k.Offers = []report.Offer{offer}
	if k.Encoding == nil && !spellValues(words) {
		k.Warnings = []string{"the input is read as text, but every other byte hardly changes; " + offer.String()}
	}
	return k
}

// isOnePattern reports whether data is one byte over and over. That is a pattern
// of flips, unless the byte is a flip itself, or a blank.
func isOnePattern(data []byte) bool {
	return bytes.Count(data, data[:1]) == len(data) && !lex.Is(data[0], lex.Separator|lex.Stop) && !lex.ResemblesFlips(data)
}
