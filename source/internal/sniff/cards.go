package sniff

import (
	"bytes"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// Playing cards are refused by name. Half of them, such as 9C and AD, would pass for hex.

const (
	cardRank = `(?:10|[2-9tjqka])`
	cardSuit = `([cdhs♣♦♥♠♧♢♡♤])\x{fe0f}?`
)

var (
	cardToken = compiled(`(?i)^(?:` + cardRank + cardSuit + `|` + cardSuit + cardRank + `)$`)
	suitWord  = compiled(`(?i)^(club|diamond|heart|spade)s$`)
)

// cardShare returns the share of the first tokens that are cards, or 0 unless those have several suits.
func cardShare(d *document) float64 {
	const mostTokens, fewestCards, fewestSuits = 256, 5, 3
	const wordsInAName = 3 // as in "ace of spades"
	var tokens, cards int
	suits := map[string]bool{}
	for _, l := range d.lines {
		for token, rest := lex.CutToken(l.text); len(token) > 0 && tokens < mostTokens; token, rest = lex.CutToken(rest) {
			tokens++
			if lex.All(token, lex.Digit) || len(token) > len("diamonds") {
				continue
			}
			if match := cardToken().FindSubmatch(token); match != nil {
				cards++
				suits[string(bytes.ToLower(bytes.Join(match[1:], nil)))] = true
			} else if suitWord().Match(token) {
				cards += wordsInAName
				suits[string(bytes.ToLower(token))] = true
			}
		}
		if tokens == mostTokens {
			break
		}
	}
	if cards < fewestCards || len(suits) < fewestSuits {
		return 0
	}
	return float64(cards) / float64(tokens)
}

func cardsError() error {
	return report.Refuse("the input is playing cards, which are not independent unless each is put back and the deck shuffled",
		"write each card as a number, from 1 to 52; if they were dealt, fairbits inspect then gives a command that hashes them")
}

// refuseCards is a layout that refuses a text of little else.
func refuseCards(d *document, _ plan.Request) (*finding, error) {
	const most = 0.75
	if cardShare(d) >= most {
		return nil, cardsError()
	}
	return nil, nil
}

// blameCards returns the error for cards, if they are many in a text that cannot be read anyway.
func blameCards(d *document, req plan.Request) error {
	const many = 0.25
	if req.Column == "" && cardShare(d) >= many {
		return cardsError()
	}
	return nil
}
