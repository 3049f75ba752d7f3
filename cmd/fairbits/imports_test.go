package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

const module = "github.com/fairbits/fairbits"

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	return slices.Compact(slices.Sorted(strings.FieldsSeq(string(testkit.Must(exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output())))))
}

func TestImportsAreThoseOfTheArchitecturePage(t *testing.T) {
	page := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "architecture.md")))
	rows := regexp.MustCompile("(?m)^\\| `([a-z/]+)` \\|[^|]*\\|([^|\n]*)\\|$").FindAllStringSubmatch(string(page), -1)
	if len(rows) < 8 {
		t.Fatalf("the page lists only %d packages", len(rows))
	}
	for _, row := range rows {
		var got []string
		for _, path := range goList(t, "-f", `{{join .Imports " "}}`, module+"/"+row[1]) {
			if name, ours := strings.CutPrefix(path, module+"/"); ours {
				got = append(got, name)
			}
		}
		if want := slices.Sorted(strings.FieldsSeq(strings.NewReplacer("`", "", ",", "").Replace(row[2]))); !slices.Equal(got, want) {
			t.Errorf("%s imports %q, want %q", row[1], got, want)
		}
	}
}

func TestStreamCompilesNoDecompressorPlotterOrFlagParser(t *testing.T) {
	for _, path := range goList(t, "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", module+"/stream") {
		// On some systems cpuid needs x/sys.
		if !slices.Contains([]string{module, "github.com/klauspost/cpuid/v2", "golang.org/x/sys"}, path) {
			t.Errorf("stream needs %s", path)
		}
	}
}
