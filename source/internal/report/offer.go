package report

import (
	"fmt"
	"strings"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// An Offer is advice to add some flags. It is data, so that those can be tried before they are given.
type Offer struct {
	Words string // with a %s for the flags
	Flags plan.Request
	// Else takes the place of flags that fail their trial, unless it is empty.
	Else plan.Request
}

// OfferFormat advises to name a format.
func OfferFormat(words string, format plan.Format) Offer {
	return Offer{Words: words, Flags: plan.Request{Format: format}}
}

func (o Offer) String() string { return fmt.Sprintf(o.Words, o.Flags.Flags()) }

// Worded joins some offers into one sentence.
func Worded(offers []Offer) string {
	var clauses []string
	for _, offer := range offers {
		clauses = append(clauses, offer.String())
	}
	return strings.Join(clauses, "; ")
}

// Advice returns the hint, followed by the offers.
func (e *Error) Advice() string {
	switch {
	case e.Hint == "" && len(e.Offers) == 0:
		return "no flag was found that reads the input, so mend it there, or convert it to plain flips, hex or numbers"
	case e.Hint == "" || len(e.Offers) == 0:
		return e.Hint + Worded(e.Offers)
	}
	return e.Hint + "; " + Worded(e.Offers)
}
