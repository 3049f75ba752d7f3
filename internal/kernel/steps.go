//go:build (amd64 || arm64) && gc && !purego

package kernel

// stepsWithin returns how many steps fit in size bytes, if each reads reach bytes.
func stepsWithin(size, stride, reach int) int { return max(0, size-reach+stride) / stride }
