package kernel

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// When avo runs short of registers it takes those that only AVX-512 has. Such a
// kernel passes every test on a processor with AVX-512, and faults on the others.
func TestAVX2KernelsUseNoRegisterOfAVX512(t *testing.T) {
	text, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	wide, checked := regexp.MustCompile(`\b(Z\d+|K[0-7]|[XY](1[6-9]|[23]\d))\b`), 0
	for _, function := range strings.Split(string(text), "\nTEXT ·")[1:] {
		name, _, _ := strings.Cut(function, "(")
		if strings.HasSuffix(name, "AVX512") {
			continue
		}
		checked++
		body, _, _ := strings.Cut(function, "\n// func ")
		if register := wide.FindString(body); register != "" {
			t.Errorf("%s uses %s", name, register)
		}
	}
	if checked == 0 {
		t.Error("no kernel was found")
	}
}
