package inspect

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/internal/phrase"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream/internal/advice"
)

// Claim returns the command that hashes assessed samples, and what to warn of.
func Claim(samples assess.Samples, result *assess.Result, format string, width int) (command string, warnings []string) {
	count := humanize.Comma(int64(result.Samples)) + " samples"
	if result.Samples < assess.StandardSamples {
		warnings = append(warnings, fmt.Sprintf("SP 800-90B asks for %s samples; from %s the estimate is rough, and may miss a pattern",
			humanize.Comma(assess.StandardSamples), count))
	}
	if total := result.MinEntropy * float64(result.Samples); total > 0 && total < advice.HashedEntropy {
		warnings = append(warnings, fmt.Sprintf("these %s hold about %s bits in all, and hashing takes %d for its first bytes; "+
			"capture more, and if they are many already, check that the source does not repeat itself", count, phrase.RoundDown(total), advice.HashedEntropy))
	}
	claim, period := advice.Capped(result.MinEntropy, samples.Bits, samples.Width)
	if period > 0 {
		warnings = append(warnings, fmt.Sprintf("the samples nearly repeat every %s, which the standard's estimators miss; "+
			"the command claims only the %s bits a sample that this leaves", humanize.Comma(int64(period)), phrase.RoundDown(claim)))
	}
	return advice.Command(claim, format, width), warnings
}
