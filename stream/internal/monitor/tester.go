package monitor

import (
	"sync"

	"github.com/fairbits/fairbits/stream/internal/fit"
)

// testers pools the memory of the full test, which is large and seldom needed.
var testers = sync.Pool{New: func() any { return new(fit.Tester) }}

// withTester calls use with a pooled Tester that has the default settings.
func withTester[T any](use func(*fit.Tester) T) T {
	t, _ := testers.Get().(*fit.Tester)
	defer testers.Put(t)
	t.Thorough = false
	return use(t)
}
