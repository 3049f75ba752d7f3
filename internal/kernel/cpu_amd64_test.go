//go:build amd64 && gc && !purego

package kernel

import (
	"testing"

	"github.com/klauspost/cpuid/v2"
)

func TestTierOfAProcessor(t *testing.T) {
	haswell := []cpuid.FeatureID{cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.MOVBE, cpuid.POPCNT}
	skylakeX := append(haswell[:6:6], cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512CD, cpuid.AVX512DQ, cpuid.AVX512VL)
	iceLake := append(skylakeX[:11:11], cpuid.AVX512VBMI, cpuid.AVX512VBMI2, cpuid.AVX512VPOPCNTDQ, cpuid.AVX512BITALG, cpuid.GFNI)
	for _, c := range []struct {
		name     string
		vendor   cpuid.Vendor
		family   int
		features []cpuid.FeatureID
		want     Tier
	}{
		{"no BMI2", cpuid.Intel, 6, haswell[:2], Portable},
		{"Haswell", cpuid.Intel, 6, haswell, AVX2},
		{"GFNI without AVX-512", cpuid.Intel, 6, append(haswell[:6:6], cpuid.GFNI), AVX2},
		{"Skylake-X", cpuid.Intel, 6, skylakeX, AVX2},
		{"Ice Lake", cpuid.Intel, 6, iceLake, AVX512},
		{"Zen 2", cpuid.AMD, 0x17, haswell, AVX2NoPEXT},
		{"Dhyana", cpuid.Hygon, 0x18, haswell, AVX2NoPEXT},
		{"Zen 4", cpuid.AMD, 0x19, iceLake, AVX512},
	} {
		cpu := cpuid.CPUInfo{VendorID: c.vendor, Family: c.family}
		cpu.Enable(c.features...)
		if got := Highest.bestOn(featuresOf(&cpu)); got != c.want {
			t.Errorf("%s gets %v, want %v", c.name, got, c.want)
		}
	}
}

func TestTierOfTheMultiplier(t *testing.T) {
	for want, features := range map[Tier][]cpuid.FeatureID{Portable: {}, AVX2: {cpuid.CLMUL}, AVX512: {cpuid.CLMUL, cpuid.VPCLMULQDQ}} {
		var cpu cpuid.CPUInfo
		cpu.Enable(features...)
		for _, tier := range []Tier{Portable, AVX2NoPEXT, AVX2, AVX512} {
			if got := tier.carrylessOn(featuresOf(&cpu) | tiers[AVX512].needs); got != min(tier, want) {
				t.Errorf("%v with %v gets %v", tier, features, got)
			}
		}
	}
}
