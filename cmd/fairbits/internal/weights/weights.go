// Package weights reads decimal weights, exactly, from a flag or from the lines of a list.
package weights

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/stream"
)

// The ways in which a text is no weight.
var (
	ErrNegative  = errors.New("is negative")
	ErrNotNumber = errors.New("is no number, written as in 3, 2.5 or 1e-6")
)

// A decimal is digits × 10^exponent.
type decimal struct {
	digits   uint64
	exponent int16
}

// A leading zero marks a group of thousands, or an identifier.
var decimalPattern = regexp.MustCompile(`^([-+−]?)(0|[1-9]\d*)?(?:\.(\d*))?(?:[eE]([-+]?\d{1,3}))?$`)

// A List gathers weights. The zero value is empty.
type List struct{ all []decimal }

// Add appends the weight that a text spells.
func (l *List) Add(text string) error {
	const longest = 1000
	parts := decimalPattern.FindStringSubmatch(text)
	if parts == nil || parts[2]+parts[3] == "" || len(text) > longest {
		return fmt.Errorf("%.40q %w", text, ErrNotNumber)
	}
	sign, whole, fraction := parts[1], parts[2], parts[3]
	exponent, _ := strconv.Atoi(parts[4]) // 0 if there is none
	significant := strings.TrimRight(whole+fraction, "0")
	exponent += len(whole) - len(significant)
	digits, err := strconv.ParseUint("0"+significant, 10, 64)
	switch {
	case digits > 0 && sign != "" && sign != "+":
		return fmt.Errorf("%.40q %w", text, ErrNegative)
	case err != nil:
		return stream.ErrWeightTooLarge
	}
	l.all = append(l.all, decimal{digits, int16(exponent)})
	return nil
}

// Weights scales all to whole numbers, by one power of ten. Its errors are those of [stream.NewWeights].
func (l *List) Weights() (*stream.Weights, error) {
	finest := int16(math.MaxInt16)
	for _, d := range l.all {
		if d.digits > 0 {
			finest = min(finest, d.exponent)
		}
	}
	whole := make([]uint64, len(l.all))
	for i, d := range l.all {
		whole[i] = d.digits
		for exponent := d.exponent; exponent > finest && d.digits > 0; exponent-- {
			overflow, tenfold := bits.Mul64(whole[i], 10)
			if overflow != 0 {
				return nil, stream.ErrWeightTooLarge
			}
			whole[i] = tenfold
		}
	}
	return stream.NewWeights(whole)
}
