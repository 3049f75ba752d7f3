package ui

import (
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// No file does this, so it cannot be shown through the command.
func TestASourceThatNeverAnswersIsAFailedInput(t *testing.T) {
	_, err := source.NewReader(testkit.ReaderFunc(func([]byte) (int, error) { return 0, nil }))
	if f := Explain(err); f.Status != StatusFailed || !strings.Contains(f.Text, "no data") {
		t.Errorf("got %+v", f)
	}
}
