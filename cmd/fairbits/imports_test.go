package main

import (
	"os"
	"os/exec"
	"path"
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

// unlisted are the packages that are no part of the library or the command, and the command's main.
var unlisted = []string{"fairbits", "docplots", "oracle", "testkit"}

func TestImportsAreThoseOfTheArchitecturePage(t *testing.T) {
	page := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "architecture.md")))
	rows := regexp.MustCompile("(?m)^\\| `([a-z]+)` \\|[^|\n]*\\|([^|\n]*)\\|$").FindAllStringSubmatch(string(page), -1)
	imports := importsWithinTheModule(t)
	for _, row := range rows {
		name := row[1]
		want := strings.Fields(strings.NewReplacer("`", "", ",", "").Replace(row[2]))
		got, exists := imports[name]
		if !exists || !slices.Equal(got, want) {
			t.Errorf("%s imports %q, and the page says %q", name, got, want)
		}
		delete(imports, name)
	}
	for name := range imports {
		if !slices.Contains(unlisted, name) {
			t.Errorf("the page lacks package %s", name)
		}
	}
}

// importsWithinTheModule returns those of each package, sorted. Packages go by their last name.
func importsWithinTheModule(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	for _, line := range goList(t, "-f", `{{.ImportPath}},{{join .Imports ","}}`, module+"/...") {
		importer, imported, _ := strings.Cut(line, ",")
		var ours []string
		for other := range strings.SplitSeq(imported, ",") {
			if strings.HasPrefix(other, module+"/") {
				ours = append(ours, path.Base(other))
			}
		}
		slices.Sort(ours)
		imports[path.Base(importer)] = ours
	}
	return imports
}

func TestStreamCompilesNoDecompressorPlotterOrFlagParser(t *testing.T) {
	for _, needed := range goList(t, "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", module+"/stream") {
		// On some systems cpuid needs x/sys.
		if !slices.Contains([]string{module, "github.com/klauspost/cpuid/v2", "golang.org/x/sys"}, needed) {
			t.Errorf("stream needs %s", needed)
		}
	}
}
