package kernel

import (
	"fmt"
	"testing"
)

// RunsLinesKernel reports whether AppendLines has assembly to take its shortcut with.
func (t Tier) RunsLinesKernel() bool { return t.isa(linesKernel) != noAssembly }

// EachPartialTier runs body on the best tier cut down to each one of its kernels,
// and then to all but that one.
func EachPartialTier(t *testing.T, body func(*testing.T)) {
	t.Helper()
	if Best() == Portable {
		t.Skip("this processor or build has no kernels")
	}
	defer Use(Active())
	Use(Best())
	row := &tiers[Best()]
	whole := row.kernels
	defer func() { row.kernels = whole }()
	for bit := 0; whole>>bit != 0; bit++ {
		row.kernels = whole & (1 << bit)
		t.Run(fmt.Sprint("only kernel ", bit), body)
		row.kernels = whole &^ (1 << bit)
		t.Run(fmt.Sprint("without kernel ", bit), body)
	}
}
