//go:build gc && !purego

package kernel

import (
	"os"
	"strings"
	"testing"
)

// CI counts on both, to test each way of hashing.
func TestNEONRunsAndPMULLCanBeTurnedOff(t *testing.T) {
	if Best() != NEON {
		t.Errorf("the best tier is %v", Best())
	}
	if strings.Contains(os.Getenv("GODEBUG"), "cpu.pmull=off") && NEON.carrylessOn(processor) != Portable {
		t.Error("PMULL is used although it was turned off")
	}
}
