package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// A seedFile gives the same bytes to each method that is made from it.
type seedFile struct {
	name  string
	info  os.FileInfo
	bytes *device.Replay // nil if the file is unfit
	// unfit says why the file is no seed whatever it holds. It is reported only
	// once a method asks for a seed, as the hint needs that seed's size.
	unfit string
}

// openSeed takes "" for a seed that was not named.
func openSeed(name string, all *inputs) (*seedFile, error) {
	if name == "" {
		return &seedFile{unfit: "is missing, and none is built in"}, nil
	}
	info, err := statInput(name)
	if os.IsNotExist(err) {
		return &seedFile{name: name, unfit: "does not exist"}, nil
	} else if err != nil {
		return nil, err
	}
	s := &seedFile{name: name, info: info}
	if slices.ContainsFunc(all.infos, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
		s.unfit = "is also the input, of which it must be independent"
		return s, nil
	}
	replay, err := device.OpenReplay(all.interrupt.Context(), name)
	if err != nil {
		return nil, err
	}
	if replay.IsTerminal() {
		s.unfit = "is a terminal, not raw bytes"
		return s, nil
	}
	s.bytes = replay
	return s, nil
}

// fromStart returns the seed's bytes. An unfit seed has none.
func (s *seedFile) fromStart() io.Reader {
	if s.bytes == nil {
		return strings.NewReader("")
	}
	return s.bytes.FromStart()
}

// readErr returns the error of the last read, unless that was the end of the file.
func (s *seedFile) readErr() error {
	if s.bytes == nil {
		return nil
	}
	return s.bytes.Err()
}

// refuse says how to make a seed of at least size bytes in place of this one.
func (s *seedFile) refuse(fault string, size int) error {
	const roundTo = 1024
	subject := "the seed"
	if s.name != "" {
		subject += " " + device.DisplayName(s.name)
	}
	if s.unfit != "" {
		fault = s.unfit
	}
	rounded := (size + roundTo - 1) / roundTo * roundTo
	hint := fmt.Sprintf("make one with: head -c %d /dev/urandom > %s; then give --seed-file %[2]s", rounded, ui.FreeName("seed"))
	return ui.Usage(subject+" "+fault, hint)
}
