package extract_test

import (
	"testing"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/kernel"
)

func TestKernelTierNamesTheActiveTierAndReportsABadSetting(t *testing.T) {
	defer kernel.Use(kernel.Active())
	kernel.Use(kernel.Portable)
	for setting, isBad := range map[string]bool{"": false, "portable": false, "fastest": true} {
		t.Setenv(kernel.TierVariable, setting)
		name, err := extract.KernelTier()
		if name != "portable" || (err != nil) != isBad {
			t.Errorf("the setting %q gives %q and %v", setting, name, err)
		}
	}
}
