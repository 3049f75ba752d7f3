package main

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream/auto"
)

// The command follows a route by its flags, and the library by its options.
func TestAutoGivesTheBytesOfTheLibraryAndOfItsOwnFlags(t *testing.T) {
	for guarantee, data := range map[auto.Guarantee][]byte{
		auto.Exact:         testkit.Pack(16, testkit.Tone(1, 12_000, 30_000, 9000, 77.7, 40)),
		auto.Computational: testkit.WithCRC(1, 12, 900),
	} {
		t.Run(string(guarantee), func(t *testing.T) {
			t.Parallel()
			extract := func(flags ...string) (stdout, stderr []byte, status int) {
				var said bytes.Buffer
				cmd := exec.CommandContext(t.Context(), "fairbits", append([]string{"extract"}, flags...)...)
				cmd.Stdin, cmd.Stderr = bytes.NewReader(data), &said
				stdout, _ = cmd.Output()
				return stdout, said.Bytes(), cmd.ProcessState.ExitCode()
			}
			var want bytes.Buffer
			testkit.Must(testkit.Must(auto.NewReader(bytes.NewReader(data))).WriteTo(&want))
			got, said, _ := extract("--auto", "--json")
			var summary struct {
				Auto struct {
					Guarantee auto.Guarantee
					Flags     []string
				}
			}
			if err := json.Unmarshal(said, &summary); err != nil || summary.Auto.Guarantee != guarantee || len(got) == 0 || !bytes.Equal(got, want.Bytes()) {
				t.Fatalf("%d bytes for the library's %d, and %s", len(got), want.Len(), said)
			}
			if again, said, _ := extract(summary.Auto.Flags...); !bytes.Equal(again, got) {
				t.Errorf("%v give other bytes: %s", summary.Auto.Flags, said)
			}
			_, said, status := extract("--auto", "--exact")
			if isRefused := status == 3 && strings.Contains(string(said), "leave out --exact"); isRefused != (guarantee == auto.Computational) {
				t.Errorf("--exact gives status %d and %s", status, said)
			}
		})
	}
}
