package kernel

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"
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

// A kernel with a PEXT runs a hundred times slower on Zen 2, and no test there would notice.
func TestNoKernelWithPEXTIsInTheTierWithout(t *testing.T) {
	text, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	kernelOf := map[string]capability{
		"pairBlocksAVX2": pairBlocksKernel, "quadBlocksAVX2": quadBlocksKernel, "blockLanesAVX2": blockLanesKernel,
		"smallBlocksAVX2": smallBlocksKernel, "selectAVX2": selectKernel, "pext": selectWordKernel, "divideAVX2": divideKernel,
		"vonNeumannAVX2": vonNeumannKernel, "peresWord": peresWordKernel, "columnsAVX2": columnsKernel,
		"flipLinesAVX2": linesKernel, "hexLinesAVX2": linesKernel,
	}
	slow := regexp.MustCompile(`\b(PEXT|PDEP)[LQ]\b`)
	var found capability
	for _, function := range strings.Split(string(text), "\nTEXT ·")[1:] {
		name, _, _ := strings.Cut(function, "(")
		if strings.HasSuffix(name, "AVX512") || !slow.MatchString(function) {
			continue
		}
		if kernelOf[name] == 0 {
			t.Errorf("%s uses PEXT or PDEP, so its kernel belongs in pextKernels", name)
		}
		found |= kernelOf[name]
	}
	if left := allKernels &^ tiers[AVX2NoPEXT].kernels; left != found {
		t.Errorf("the tier leaves out the kernels %b, and %b need PEXT", left, found)
	}
}

func TestEachNEONEncodingIsTheInstructionThatItNames(t *testing.T) {
	header, err := os.ReadFile("neon_arm64.h")
	if err != nil {
		t.Fatal(err)
	}
	macro := regexp.MustCompile(`(?m)^#define (\w+)\(.*\) (TWO|THREE)\(0x(\w{8}), (?:m, )?n, d\) // (.+)$`)
	macros := macro.FindAllStringSubmatch(string(header), -1)
	for _, m := range macros {
		name, operands, want := m[1], m[2], m[4]
		word, _ := strconv.ParseUint(m[3], 16, 32)
		word |= 2<<5 | 1
		if operands == "THREE" {
			word |= 3 << 16
		}
		instruction, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(word)))
		if got := arm64asm.GNUSyntax(instruction); err != nil || got != want {
			t.Errorf("%s is %q, not %q (%v)", name, got, want, err)
		}
	}
	if all := regexp.MustCompile(`(TWO|THREE)\(0x`).FindAll(header, -1); len(macros) == 0 || len(macros) != len(all) {
		t.Errorf("%d of %d encodings were read", len(macros), len(all))
	}

	files, _ := filepath.Glob("*_arm64.s")
	for _, file := range files {
		if text, err := os.ReadFile(file); err != nil || regexp.MustCompile(`\b(WORD|TWO|THREE)\b`).Match(text) {
			t.Errorf("%s has an encoding of its own, or cannot be read: %v", file, err)
		}
	}
}

func TestTierOfAnARMProcessor(t *testing.T) {
	for limit := NEON; limit <= Highest; limit++ {
		if got := limit.bestOn(featureNEON); got != NEON {
			t.Errorf("under the limit %v it gets %v", limit, got)
		}
	}
	if with, without := NEON.carrylessOn(featureNEON|featureCLMUL), NEON.carrylessOn(featureNEON); with != NEON || without != Portable {
		t.Errorf("it hashes on %v with PMULL, and on %v without", with, without)
	}
	if got := NEON.bestOn(tiers[AVX512].needs); got != Portable {
		t.Errorf("an x86 processor gets %v under the limit neon", got)
	}
}
