package sniff

import (
	"fmt"
	"math"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A verdict says how well an interpretation explains the tokens.
type verdict int

const (
	ruledOut verdict = iota
	possible         // it explains them, but another does so better
	likely
)

func verdictOf(isLikely, isPossible bool) verdict {
	switch {
	case isLikely:
		return likely
	case isPossible:
		return possible
	}
	return ruledOut
}

// An interpretation is one candidate for what the tokens mean.
type interpretation struct {
	about    string
	format   plan.Format
	notation plan.Notation
	// wordRadix, unless 0, makes it an interpretation as words, whose size only the user knows.
	wordRadix int
	judge     func(*evidence) verdict
}

var (
	flipRuns    = &interpretation{about: "runs of flips", format: plan.Bits, notation: plan.FlipRuns, judge: judgeFlipRuns}
	binaryWords = &interpretation{about: "binary words", format: plan.Bits, notation: plan.Numbers, wordRadix: 2, judge: judgeBinaryWords}
	hexBytes    = &interpretation{about: "bytes in hex", format: plan.Hex, notation: plan.HexBytes, judge: judgeHexBytes}
	hexWords    = &interpretation{about: "hex words", format: plan.Hex, notation: plan.Numbers, wordRadix: 16, judge: judgeHexWords}
	digitRuns   = &interpretation{about: "single digits", format: plan.Digits, notation: plan.DigitRuns, judge: judgeDigitRuns}
	numbers     = &interpretation{about: "decimal numbers", format: plan.Ints, notation: plan.Numbers, judge: judgeNumbers}

	// interpretations ends with the one that needs no showing.
	interpretations = []*interpretation{flipRuns, binaryWords, hexBytes, hexWords, digitRuns, numbers}
)

func (e *evidence) isBareBinary() bool { return e.isBare() && e.isBinary() && !e.isSmallBytes() }

func judgeFlipRuns(e *evidence) verdict {
	return verdictOf(e.isSpelt() || e.isBareBinary() && e.padding(plan.MaxWordBits) != dropped, e.isBareBinary())
}

func judgeBinaryWords(e *evidence) verdict {
	if !e.isBareBinary() {
		return verdictOf(e.most(e.binaryPrefixed), false)
	}
	p := e.padding(plan.MaxWordBits)
	return verdictOf(p == dropped, p == perhapsDropped)
}

// isPrefixedNumbers tells readings with 0x from bytes, which have pairs of digits.
func (e *evidence) isPrefixedNumbers() bool {
	return e.isPrefixed() && (e.odd > 0 && e.longest < lex.HexRun || e.hexPadding() == dropped)
}

func judgeHexBytes(e *evidence) verdict {
	switch {
	case !e.isBare():
		return verdictOf(!e.isSpelt() && e.isPrefixed() && !e.isPrefixedNumbers(), false)
	case e.isHex():
		return verdictOf(e.hexPadding() != dropped, false)
	case e.smallBytes() > 0:
		// Pairs such as 03 05 are the same samples in decimal.
		const suspicious = 7
		return verdictOf(false, e.smallBytes() >= suspicious && (e.isBinary() || e.longest > 2) || e.isBinary() && e.isPaddedPairs())
	}
	evenAndPadded := e.odd == 0 && e.shortWithin() == 0 && (e.leadingZero > 0 || e.longest > lex.MaxDigits)
	return verdictOf(false, !e.isBinary() && evenAndPadded && e.mayLackLetters())
}

func judgeHexWords(e *evidence) verdict {
	if e.isPrefixed() {
		return verdictOf(false, !e.isPrefixedNumbers() && e.hexPadding() != kept)
	}
	p := e.hexPadding()
	return verdictOf(e.isBare() && e.isHex() && p == dropped, e.isBare() && e.isHex() && p == perhapsDropped)
}

func (e *evidence) isBareDecimal() bool { return e.isBare() && !e.isBinary() && !e.isHex() }

func judgeDigitRuns(e *evidence) verdict {
	// Numbers would keep to a die's faces in each digit with a chance of 0.6.
	const fewestFirsts = 2
	faces := e.isFaces(fewestFirsts) && e.digits[0] == 0 && math.Pow(0.6, float64(e.total())) < unlikely
	return verdictOf(e.isBareDecimal() && e.isDigitRuns(), e.isBareDecimal() && faces && (e.longest > 3 || e.isFaces(fewestFirsts+1)))
}

func judgeNumbers(e *evidence) verdict {
	marked := !e.isSpelt() && (e.isPrefixedNumbers() || !e.isPrefixed() && e.isSigned())
	return verdictOf(marked || e.isBareDecimal() && !e.isDigitRuns(), e.isBareBinary() && e.longest <= maxGroup && e.padding(plan.MaxWordBits) != kept)
}

// weighInterpretations returns the likeliest interpretation, and the others that remain.
func weighInterpretations(e *evidence) (best *interpretation, rivals []*interpretation) {
	for _, r := range interpretations {
		if v := r.judge(e); v == likely && best == nil {
			best = r
		} else if v != ruledOut {
			rivals = append(rivals, r)
		}
	}
	if best == nil {
		best = numbers // whose decoder names the first token that it cannot read
	}
	return best, rivals
}

// findNotation completes the plan.
func (f *finding) findNotation(d *document, req plan.Request) error {
	e := gather(f.values)
	switch {
	case req.WordBits != 0 && req.Format != plan.Digits:
		return f.findRadix(e, req)
	case req.Format != "" && req.Format != plan.JSON:
		f.takeNamed(req.Format)
		return nil
	case len(f.values) == 0 && f.Text.Layout != plan.InList:
		f.take(numbers)
		return nil
	case e.isSigned() && req.Step == 0 && e.hasGroupedThousands():
		return report.Refuse("numbers such as 1.023 beside 998 may have a fraction or a separator of thousands", "save them without thousands separators",
			report.Offer{Words: "if those are fractions, add %s", Flags: plan.Request{Step: 0.001}, Else: plan.Request{Step: 0.001, LowBits: plan.MaxWidth}})
	}
	best, rivals := weighInterpretations(e)
	if areSingleFlips := best == flipRuns && e.longest == 1 && !e.isSpelt(); areSingleFlips && wantsReadings(req) {
		best = numbers
	}
	f.take(best)
	switch paddedPrefixed := best == binaryWords && e.most(e.binaryPrefixed) && e.short() == 0 && len(e.tokens) >= slip; {
	case best.wordRadix != 0 && req.ChangesNumbers():
	case paddedPrefixed && e.longest-len("0b") <= plan.MaxWordBits:
		f.Select.WordBits = e.longest - len("0b")
	case best.wordRadix != 0:
		return f.refuseWords(d, e, best, rivals)
	case len(rivals) > 0:
		f.Warnings = append(f.Warnings, fmt.Sprintf("the values are read as %s, which --from %s confirms; %s", best.about, best.format, report.Worded(alternatives(e, rivals))))
	case best == numbers && f.Text.Layout != plan.InTable && f.Text.Layout != plan.InFields:
		f.Warnings = append(f.Warnings, doubtCounting(f.values, req)...)
	}
	f.Text.MayBeNumbers = best == hexBytes && e.longest < lex.HexRun
	return nil
}

func (f *finding) take(r *interpretation) {
	f.Format = r.format
	f.Text.Notation = r.notation
	f.Text.Radix = r.wordRadix
	f.Text.Fractions = r == numbers
}

// takeNamed goes by the first values only for what the format leaves open.
func (f *finding) takeNamed(format plan.Format) {
	f.Format, f.Text.Notation = format, plan.Base64Bytes
	if i := slices.IndexFunc(interpretations, func(r *interpretation) bool { return r.format == format }); i >= 0 {
		f.take(interpretations[i])
	}
	if format != plan.Ints {
		return
	}
	f.Text.Fractions = slices.ContainsFunc(f.values, func(t token) bool { return t.class.Has(lex.Decimal) && !t.class.Has(lex.HexDigits) })
	if len(f.values) > 0 && lex.Span(f.values[0].text, lex.Digit) > lex.MaxDigits {
		f.Text.Notation, f.Text.Fractions = plan.DigitRuns, false
	}
}

var wordFormats = map[plan.Format]int{plan.Bits: 2, plan.Hex: 16, plan.Ints: 10}

// findRadix is for words whose size the user gave.
func (f *finding) findRadix(e *evidence, req plan.Request) error {
	f.Format = req.Format
	switch fitsAsHex := 4*e.longest <= req.WordBits+3 && e.longest > 1; {
	case wordFormats[req.Format] != 0:
	case e.most(e.binaryPrefixed) || e.isBare() && e.isBinary():
		f.Format = plan.Bits
	case e.isPrefixed() || e.isBare() && (e.isHex() || slices.ContainsFunc(e.tokens, isDigitAndLetter)):
		f.Format = plan.Hex
	case e.isBare() && fitsAsHex && e.mayLackLetters():
		return report.Refuse("the words have no letter, and may be decimal or hex", "add --from ints or --from hex")
	default:
		f.Format = plan.Ints
	}
	f.Text.Notation, f.Text.Radix = plan.Numbers, wordFormats[f.Format]
	return nil
}

// refuseWords names a token that the interpretation without a flag cannot explain.
func (f *finding) refuseWords(d *document, e *evidence, best *interpretation, rivals []*interpretation) error {
	shortest := slices.MinFunc(e.tokens, func(a, b token) int { return len(a.text) - len(b.text) })
	reason := "is shorter than other values, and none starts with 0, so they seem to have lost their leading zeros"
	if e.short() == 0 {
		reason = "is not whole bytes, so the values seem to be " + best.about
	}
	offers := alternatives(e, append([]*interpretation{best}, rivals...))
	if f.Text.Layout == plan.InList {
		return d.refuseAt(shortest, reason, "", offers...)
	}
	return report.Refuse(fmt.Sprintf("%q %s", report.Excerpt(shortest.text), reason), "", offers...)
}

// alternatives offers the flags that choose each interpretation.
func alternatives(e *evidence, all []*interpretation) (offers []report.Offer) {
	for _, r := range all {
		if r.wordRadix == 0 {
			offers = append(offers, report.OfferFormat("if they are "+r.about+", add %s", r.format))
			continue
		}
		var words []lex.Number
		for _, t := range e.tokens {
			if n, ok := lex.ParseNumber(t.text, r.wordRadix); ok {
				words = append(words, n)
			}
		}
		size := likelyWordBits(words)
		offers = append(offers, report.Offer{Words: "if they are " + r.about + " of " + report.Plural(size, "flip") + ", add %s", Flags: plan.Request{WordBits: size}})
		if size <= plan.MaxWidth {
			offers = append(offers, report.Offer{Words: "if each is one reading, add %s", Flags: plan.Request{WordBits: size, Width: size}})
		}
	}
	return offers
}
