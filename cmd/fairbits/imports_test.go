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

// stages is where the packages are that the page calls by their last name.
const stages = "source/internal/"

func TestImportsAreThoseOfTheArchitecturePage(t *testing.T) {
	page := testkit.Must(os.ReadFile(filepath.Join(testkit.Root(), "docs", "architecture.md")))
	rows := regexp.MustCompile("(?m)^\\| `([a-z/]+)` \\|[^|]*\\|([^|\n]*)\\|$").FindAllStringSubmatch(string(page), -1)
	if len(rows) < 8 {
		t.Fatalf("the page lists only %d packages", len(rows))
	}
	imports := importsWithinTheModule(t)
	var allStages []string
	for name := range imports {
		if strings.HasPrefix(name, stages) {
			allStages = append(allStages, name)
		}
	}
	resolve := func(name string) []string {
		if name == stages+"..." {
			// The lexer serves only the stages.
			return slices.DeleteFunc(slices.Clone(allStages), func(stage string) bool { return stage == stages+"lex" })
		} else if slices.Contains(allStages, stages+name) {
			name = stages + name
		}
		return []string{name}
	}
	unlisted := slices.Clone(allStages)
	for _, row := range rows {
		name := resolve(row[1])[0]
		var want []string
		for imported := range strings.FieldsSeq(strings.NewReplacer("`", "", ",", "").Replace(row[2])) {
			want = append(want, resolve(imported)...)
		}
		got, exists := imports[name]
		if slices.Sort(want); !exists || !slices.Equal(got, want) {
			t.Errorf("%s imports %q, want %q", name, got, want)
		}
		unlisted = slices.DeleteFunc(unlisted, func(stage string) bool { return stage == name })
	}
	if len(unlisted) > 0 {
		t.Errorf("the page lacks the stages %q", unlisted)
	}
}

// importsWithinTheModule returns those of each package, sorted and without the module's path.
func importsWithinTheModule(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	for _, line := range goList(t, "-f", `{{.ImportPath}},{{join .Imports ","}}`, module+"/...") {
		path, imported, _ := strings.Cut(line, ",")
		var ours []string
		for other := range strings.SplitSeq(imported, ",") {
			if name, ok := strings.CutPrefix(other, module+"/"); ok {
				ours = append(ours, name)
			}
		}
		imports[strings.TrimPrefix(path, module+"/")] = slices.Sorted(slices.Values(ours))
	}
	return imports
}

func TestStreamCompilesNoDecompressorPlotterOrFlagParser(t *testing.T) {
	for _, path := range goList(t, "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", module+"/stream") {
		// On some systems cpuid needs x/sys.
		if !slices.Contains([]string{module, "github.com/klauspost/cpuid/v2", "golang.org/x/sys"}, path) {
			t.Errorf("stream needs %s", path)
		}
	}
}
