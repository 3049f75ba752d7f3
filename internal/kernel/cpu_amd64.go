//go:build amd64 && gc && !purego

package kernel

import "github.com/klauspost/cpuid/v2"

// Best returns the highest tier that this processor and build support.
func Best() Tier { return bestFor(&cpuid.CPU) }

func bestFor(cpu *cpuid.CPUInfo) Tier {
	// Before Zen 3, PEXT runs in microcode and loses to the portable tables.
	slowPEXT := (cpu.VendorID == cpuid.AMD || cpu.VendorID == cpuid.Hygon) && cpu.Family < 0x19
	if slowPEXT || !cpu.Supports(cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.MOVBE, cpuid.POPCNT) {
		return Portable
	}
	if !cpu.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512CD, cpuid.AVX512DQ, cpuid.AVX512VL,
		cpuid.AVX512VBMI, cpuid.AVX512VBMI2, cpuid.AVX512VPOPCNTDQ, cpuid.AVX512BITALG, cpuid.GFNI) {
		return AVX2
	}
	return AVX512
}
