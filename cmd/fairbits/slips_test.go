//go:build linux

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestTheHintForEachUsualSlipDoesWhatWasMeant(t *testing.T) {
	t.Parallel()
	f := folderOf(t, map[string][]byte{"in": testkit.Flips(t, 0.4, 3000), "empty": nil})
	for _, c := range []struct {
		status      int
		slip, meant string
	}{
		{2, "draw 20 -n 7 in", "draw 20 --count 7 in"},
		{2, "draw -n3 20 in", "draw 20 --count 3 in"},
		{1, "draw 5 12 in --count 9", "draw 8 --min 5 --count 9 in"},
		{2, "draw 0 99 in", "draw 100 in"},
		{2, "draw 10-15 in --count 9", "draw 6 --min 10 --count 9 in"},
		{2, "draw in --count 9", "draw 6 --min 1 --count 9 in"},
		{2, "simulate -n 9 --bias 12.5%", "simulate -n 9 --bias 0.125"},
		{2, "assess in empty --json", "assess in --json"},
	} {
		_, messages := f.run(c.status, "fairbits "+c.slip)
		got, _ := f.run(0, f.find(`hint: .*: (fairbits .*)`, messages)[0])
		if want, _ := f.run(0, "fairbits "+c.meant); got != want {
			t.Errorf("%s is told:\n%s", c.slip, messages)
		}
	}

	_, messages := f.run(1, "fairbits extract in 'fair bytes'")
	f.run(0, f.find(`output, try: (.*)`, messages)[0]+" && fairbits extract in | cmp - 'fair bytes'")
	_, messages = f.run(1, "fairbits extract empty")
	f.run(0, f.find(`(?s)"empty" is empty.*pipe from: ([^\n]*)`, messages)[0]+" | fairbits extract -o tried")
}

func TestASignalInARegularFileLeavesTheOldOutput(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"extract -m hoeffding", "draw 1000003 --count 0 --recycle -m hoeffding"} {
		f := folderOf(t, map[string][]byte{"in": testkit.Flips(t, 0.4, 1<<20), "out": []byte("old")})
		in, out := filepath.Join(f.dir, "in"), filepath.Join(f.dir, "out")
		// What follows the flips is a hole, which takes no room and long to read.
		if err := os.Truncate(in, 1<<40); err != nil {
			t.Skip("needs sparse files:", err)
		}
		p := fairbits(t, append(strings.Fields(command), in, "--stuck-limit", "0", "-f", "-o", out)...).start(t)
		eventually(t, "there is output", func() bool { return partialSize(out) > 0 })
		p.end(t, syscall.SIGTERM, 1, "interrupted before the end of")
		if contents(f.dir, "out") != "old" || !regexp.MustCompile(`is kept in ".*partial"`).Match(p.stderr.Bytes()) || partialSize(out) <= 0 {
			t.Errorf("%s: the old file changed, or the output so far is gone:\n%s", command, &p.stderr)
		}
	}
}

func TestASignalInAPipeFailsIfARegularFileWasToFollow(t *testing.T) {
	t.Parallel()
	f := folderOf(t, map[string][]byte{"later": testkit.Flips(t, 0.4, 100)})
	out := filepath.Join(f.dir, "out")
	p := fairbits(t, "extract", "--from", "packed", "-", filepath.Join(f.dir, "later"), "-o", out)
	stdin := testkit.Must(p.StdinPipe())
	p.start(t)
	testkit.Must(stdin.Write(testkit.Chain(t, 0.4, 0, 2, 1000)))
	eventually(t, "there is output", func() bool { return partialSize(out) > 0 })
	p.end(t, syscall.SIGINT, 1, `later"`)
}

func TestAPortThatHangsUpWarns(t *testing.T) {
	master, slave := terminal(t)
	out := filepath.Join(t.TempDir(), "out")
	p := fairbits(t, "extract", "--from", "packed", slave.Name(), "-q", "-o", out).startOnPort(t, master, slave)
	testkit.Must(master.Write(testkit.Flips(t, 0.4, 1000)))
	eventually(t, "there is output", func() bool { return partialSize(out) > 0 })
	if err := master.Close(); err != nil {
		t.Fatal(err)
	}
	p.end(t, nil, 0, "warning: \""+slave.Name()+"\" hung up")
}
