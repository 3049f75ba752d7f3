package inspect

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/internal/advice"
	"github.com/fairbits/fairbits/stream/internal/fit"
)

// An Assessment is a source's min-entropy by SP 800-90B, and the way to hash it.
type Assessment struct {
	// Result is what the standard's estimators give for the first samples.
	Result *assess.Result
	// Hashing is nil for a source that has no noise, is sorted, or would fail the check
	// of hashing. Command is the command for it, which reads standard input.
	Hashing *Hashing
	Command string
	// Warnings say why the estimate is rough, or why less than it is claimed.
	Warnings []string
}

// Assess estimates the min-entropy of the first count samples, or of all if they
// are fewer. The claim for hashing also heeds the predictors and the rest of the
// samples, by the same rules as [Samples.Report].
func (s *Samples) Assess(count int, opts ...assess.Option) (*Assessment, error) {
	claim, result, err := s.capture.claim(count, opts...)
	if err != nil {
		return nil, err
	}
	a := &Assessment{Result: result, Warnings: wordWarnings(claim)}
	if claim.MinEntropy == 0 {
		if result.MinEntropy > 0 {
			a.Warnings = append(a.Warnings, "no command is given, since the least estimate is 0, which is "+claim.Origin()+"; check the device")
		}
		return a, nil
	}
	if refusal := s.capture.refusalToHash(claim); refusal != "" {
		a.Warnings = append(a.Warnings, refusal)
		return a, nil
	}
	a.Hashing, a.Command = s.capture.hashing(claim)
	return a, nil
}

// refusalToHash returns why a claim cannot be trusted, or "".
func (c *capture) refusalToHash(claim advice.Claim) string {
	if fault := c.sorting(); fault != nil {
		return wordRefusal(fault.Text, advice.Remedy(fault.Kind))
	}
	err := c.tryHashing(claim)
	if misfit, ok := errors.AsType[*stream.MisfitError](err); ok {
		return wordRefusal(misfit.Finding, cmp.Or(misfit.Hint, "check the device"))
	}
	if err != nil {
		return fmt.Sprintf("no command is given, since hashing at %s bits a sample fails: %v", claim.Stated(), err)
	}
	return ""
}

func wordRefusal(fault, remedy string) string {
	return fmt.Sprintf("the capture is faulty, so no command is given: %s; %s", fault, remedy)
}

// sorting returns the finding for samples that are sorted, or nil.
func (c *capture) sorting() *fit.Finding {
	f := test(c.windows(c.layout.Width)[0], c.layout)
	if f == nil || !f.Name(c.stretches[0], c.layout) || f.Kind != fit.Sorted {
		return nil
	}
	return f
}

// wordWarnings returns what a user should know of a claim.
func wordWarnings(c advice.Claim) (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	samples := humanize.Comma(int64(c.Samples))
	if c.Samples < assess.StandardSamples {
		warn("SP 800-90B asks for %s samples; from %s samples the estimate is rough, and may miss a pattern",
			humanize.Comma(assess.StandardSamples), samples)
	}
	if c.MinEntropy > 0 && !c.IsEnough() {
		warn("these %s samples hold about %s bits in all, and hashing takes %d for its first bytes; "+
			"capture more, and if they are many already, check that the source does not repeat itself",
			samples, phrase.RoundDown(c.Total()), advice.HashedEntropy)
	}
	if c.Period > 0 {
		warn("the samples nearly repeat every %s, which the standard's estimators miss; "+
			"the command claims only the %s bits a sample that this leaves", humanize.Comma(int64(c.Period)), c.Stated())
	}
	return warnings
}
