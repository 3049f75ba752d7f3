//go:build amd64 && gc && !purego

package kernel

import "github.com/klauspost/cpuid/v2"

func detectFeatures() feature { return featuresOf(&cpuid.CPU) }

func featuresOf(cpu *cpuid.CPUInfo) (found feature) {
	if cpu.Supports(cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.MOVBE, cpuid.POPCNT) {
		found |= featureAVX2
	}
	// Before Zen 3, PEXT runs in microcode and loses to the portable tables.
	slowPEXT := (cpu.VendorID == cpuid.AMD || cpu.VendorID == cpuid.Hygon) && cpu.Family < 0x19
	if cpu.Supports(cpuid.BMI2) && !slowPEXT {
		found |= featureFastPEXT
	}
	if cpu.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512CD, cpuid.AVX512DQ, cpuid.AVX512VL,
		cpuid.AVX512VBMI, cpuid.AVX512VBMI2, cpuid.AVX512VPOPCNTDQ, cpuid.AVX512BITALG, cpuid.GFNI) {
		found |= featureAVX512
	}
	if cpu.Supports(cpuid.CLMUL) {
		found |= featureCLMUL
	}
	if cpu.Supports(cpuid.VPCLMULQDQ) {
		found |= featureVectorCLMUL
	}
	return found
}
