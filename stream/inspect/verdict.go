package inspect

import (
	"fmt"
	"strings"

	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/advice"
)

// verdict words a decision.
func (d *decision) verdict() string {
	switch d.outcome {
	case noEntropy:
		return "The input is constant, a fixed pattern or very short: it holds next to no entropy. No model is recommended."
	case faultyCapture:
		return fmt.Sprintf("The capture is faulty: %s. No model is recommended. %s", d.fault.Text, advice.RemedySentence(d.fault.Kind))
	case noRoute:
		return d.wordNoRoute() + wordSilence(d.given.silence())
	case closeRoute:
		return d.wordCloseRoute() + d.wordDrift()
	default:
		return d.wordExactRoute() + d.wordDrift()
	}
}

func (d *decision) wordExactRoute() string {
	flags := strings.Join(d.flags(), " ")
	switch {
	case d.asGiven != nil:
		return fmt.Sprintf("Not independent: %s. Under %s no dependence is left to find.", d.asGiven.Text, flags)
	case d.needsFlags() && !d.drifts:
		return fmt.Sprintf("The samples fail as they are. Under %s no dependence is left to find.", flags)
	case d.needsFlags() && d.best.drift == nil:
		return fmt.Sprintf("The samples drift. Under %s no drift or dependence is left to find.", flags)
	case d.needsFlags():
		return fmt.Sprintf("The samples drift. Under %s they are plain flips, in which no dependence was found.", flags)
	case d.sensitivity == 1:
		return "No dependence was found, but so few samples could show none."
	case d.sensitivity > stream.ShortSensitivity:
		return fmt.Sprintf("No dependence was found, but so few samples could show only a correlation of about %.2f or more.", d.sensitivity)
	default:
		return "No dependence was found."
	}
}

func (d *decision) wordCloseRoute() string {
	const worth = "the output is not exact, although it passes its tests"
	switch {
	case d.asGiven == nil:
		return fmt.Sprintf("No dependence was found, but %s. No method bears that in such samples, so %s.", d.best.flaw().Text, worth)
	case !d.needsFlags():
		return fmt.Sprintf("Not quite independent: %s. No model does better, so %s.", d.asGiven.Text, worth)
	default:
		return fmt.Sprintf("Not independent: %s. The best model is %s. It leaves this unexplained, so %s: %s.",
			d.asGiven.Text, strings.Join(d.flags(), " "), worth, d.best.flaw().Text)
	}
}

func (d *decision) wordNoRoute() string {
	const none = "No model comes close, so none is recommended"
	flaw := d.best.flaw()
	if d.isClose(flaw) {
		flaw = d.best.objection // which is then the reason
	}
	switch {
	case d.asGiven == nil:
		return fmt.Sprintf("No dependence was found, but %s. %s.", flaw.Text, none)
	case flaw.Text == d.asGiven.Text:
		return fmt.Sprintf("Not independent: %s. %s.", d.asGiven.Text, none)
	default:
		return fmt.Sprintf("Not independent: %s. %s. Even the best leaves this: %s.", d.asGiven.Text, none, flaw.Text)
	}
}

func (d *decision) wordDrift() string {
	if d.best.drift == nil {
		return ""
	}
	return " As the bias drifts, avoid cascade and peres."
}

func wordSilence(s *silence) string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf(" From sample %d on, %d in a row stand still, and a capture without that part may do far better.", s.first, s.samples)
}

// wordFallback says what the fallback is worth, or why there is none.
func wordFallback(claim advice.Claim, refusal error) string {
	switch {
	case !claim.IsEnough():
		return " The samples hold too little min-entropy to be hashed."
	case refusal != nil:
		return " Hashing would fail its check too."
	}
	return fmt.Sprintf(" The fallback hashes the input. Its output is not exact: it is as good as SHA-256 if each sample holds "+
		"%s bits of min-entropy. That is %s.", claim.Stated(), claim.Origin())
}
