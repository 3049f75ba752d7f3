//go:build linux

package main

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/fairbits/fairbits/internal/testkit"
)

// onSlowPort runs a line at a terminal. /dev/ttyUSB0 in it is a port that sends flips at 9600 baud.
func onSlowPort(t *testing.T, line string) *session {
	t.Helper()
	master, slave := terminal(t)
	s := atTerminal(t, t.TempDir(), "exec "+strings.ReplaceAll(line, "/dev/ttyUSB0", slave.Name()))
	flips := testkit.Flips(t, 0.3, 1<<16)
	go func() {
		for start, sent := time.Now(), 0; t.Context().Err() == nil && sent < len(flips); time.Sleep(20 * time.Millisecond) {
			due := min(int(960*time.Since(start).Seconds()), len(flips))
			n, _ := master.Write(flips[sent:due]) // which fails only once the test is over
			sent += n
		}
	}()
	return s
}

// These only wait, so they all do that at once, however few the cores.
func TestASlowDeviceIsNotWaitedForInSilence(t *testing.T) {
	t.Parallel()
	const (
		example = "fairbits extract --from packed --order 8 -m cascade /dev/ttyUSB0 -n 32 --to hex"
		bar     = `filling a frame [1-9]\d* / 524288 flips`
		advice  = `gives about [\d,]+ flips a second, and output waits for a frame of 524,288, which takes \w+s; (--frame \d+Ki) would take \ds, and keep about \d+% of the yield`
	)
	if help := string(testkit.Must(fairbits(t, "extract", "--help").Output())); !strings.Contains(help, example) {
		t.Fatalf("the example is not in:\n%s", help)
	}
	inHelp := onSlowPort(t, example)
	_, silent := terminal(t)
	others := map[*session][]string{
		onSlowPort(t, "fairbits extract --from packed --strict /dev/ttyUSB0 -o out"):                     {bar, advice},
		onSlowPort(t, "fairbits draw 6 --from packed --strict /dev/ttyUSB0"):                             {bar, advice},
		onSlowPort(t, "fairbits extract --from u8 --width 8 /dev/ttyUSB0 -o out"):                        {`filling a frame \d+ / 524288 samples`, `samples a second.*--frame \d+Ki`},
		onSlowPort(t, "fairbits extract --from packed -m peres /dev/ttyUSB0 -o out 2> >(cat)"):           {advice},
		onSlowPort(t, "fairbits extract /dev/ttyUSB0 --to hex"):                                          {`detecting the format [1-9].* / 65.54 kB`},
		onSlowPort(t, "fairbits extract --auto --from packed /dev/ttyUSB0 -o out"):                       {`reading the start [1-9]\d* / \d+ flips`, `--auto first inspects 8,388,608, which takes \w+s; --auto-samples \d+Ki would take`},
		onSlowPort(t, "fairbits inspect --from packed /dev/ttyUSB0"):                                     {`reading [1-9]\d* / \d+ flips`, `take \w+s; Ctrl-C inspects those that have come; .* --frame \d+Ki`},
		atTerminal(t, t.TempDir(), "exec fairbits extract --from packed -m peres -o out "+silent.Name()): {`nothing has come from`},
	}

	inHelp.expect(bar)
	followed := onSlowPort(t, example+" "+inHelp.expect(advice)[1])
	inHelp.expect(bar + `.* \w+s left`)
	inHelp.press(ctrlC)
	inHelp.expect(`[0-9a-f]{64}\n`)
	inHelp.finish(0)
	for s, patterns := range others {
		for _, pattern := range patterns {
			s.expect(pattern)
		}
		if s.Process.Signal(os.Kill) == nil {
			_ = s.Wait()
		}
	}
	if screen := followed.finish(0); strings.Contains(screen, "--frame") {
		t.Errorf("the advice was followed, and came again")
	}
	followed.seen = 0
	followed.expect(` [0-9a-f]{64}\n`) // after the blanks that cleared the bar
}
