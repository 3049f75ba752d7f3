package monitor

import "github.com/fairbits/fairbits/stream/internal/fit"

// withTester calls use with a borrowed Tester.
func withTester[T any](use func(*fit.Tester) T) T {
	t := fit.Borrow()
	defer t.Release()
	return use(t)
}
