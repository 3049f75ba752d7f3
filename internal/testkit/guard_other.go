//go:build !unix

package testkit

import "testing"

// Fenced returns size bytes. This system has no fence to put around them.
func Fenced(_ testing.TB, size int) []byte { return make([]byte, size) }
