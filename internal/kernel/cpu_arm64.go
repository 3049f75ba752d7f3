//go:build gc && !purego

package kernel

import "golang.org/x/sys/cpu"

// detectFeatures counts on NEON, as Go itself does. A Raspberry Pi 4 has no PMULL
// of 64 bits, and GODEBUG=cpu.pmull=off makes any processor seem like that.
func detectFeatures() feature {
	if cpu.ARM64.HasPMULL {
		return featureNEON | featureCLMUL
	}
	return featureNEON
}
