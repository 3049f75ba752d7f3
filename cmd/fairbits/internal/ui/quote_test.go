package ui

import (
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestOnlyWhatATerminalMightObeyIsEscaped(t *testing.T) {
	for text, want := range map[string]string{
		`é "骰子" \x 🎲` + "\u00a0\ufffd": `é "骰子" \x 🎲` + "\u00a0\ufffd",
		"\x1b[2J\a\r\n\t\x7f":          `\x1b[2J\a\r\n\t\x7f`,
		"\u009b\u202e\U000e0041":       `\u009b\u202e\U000e0041`,
		"\x9b\xe9":                     `\x9b\xe9`,
	} {
		if got := Printable(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
		text = strings.ToValidUTF8(text, "")
		encoded, back := printableJSON(string(testkit.Must(json.Marshal(text)))), ""
		if err := json.Unmarshal([]byte(encoded), &back); err != nil || back != text || Printable(encoded) != encoded {
			t.Errorf("%q gives the JSON %q, which reads as %q and %v", text, encoded, back, err)
		}
	}
}

func TestAShellReadsEveryQuotedWordBack(t *testing.T) {
	words := []string{"", "plain.txt", "it's é", "-\x1b[31m1", "\u009b%s\\n'\"$(x)`y`!z", "a\nb\u202e"}
	for c := 1; c < 256; c++ {
		words = append(words, string([]byte{byte(c), '7'}))
	}
	for shell, words := range map[string][]string{"sh": words, "bash": slices.Concat(words, []string{"\n", "a\x1b\n\n"})} {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			line := `printf '%s\0'`
			for _, word := range words {
				line += " " + ShellWord(word)
			}
			got := testkit.Must(exec.CommandContext(t.Context(), shell, "-c", line).Output())
			if Printable(line) != line || string(got) != strings.Join(words, "\x00")+"\x00" {
				t.Errorf("%q gives %q", line, got)
			}
		})
	}
}

func TestAFreeOutputNameIsNoFileOrLink(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		want string
		take func(name string) error
	}{
		{"fair.bin", func(name string) error { return os.WriteFile(name, nil, 0o600) }},
		{"fair-2.bin", func(name string) error { return os.Mkdir(name, 0o700) }},
		{"fair-3.bin", func(name string) error { return os.Symlink("nothing", name) }},
		{"fair-4.bin", func(string) error { return nil }},
	} {
		if got := FreeOutputName(); got != c.want {
			t.Fatalf("got %s, want %s", got, c.want)
		}
		if err := c.take(c.want); err != nil {
			t.Skip(err) // Windows lets few users make links
		}
	}
}
