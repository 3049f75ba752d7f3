package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
)

// A seedFile gives the same bytes to each method that is made from it. It may be a
// pipe or a device, so it is read once, and no further than needed. It stays open,
// since a wider input needs more of it.
type seedFile struct {
	name      string
	info      os.FileInfo
	file      *os.File
	interrupt *interrupt
	read      []byte
	err       error // of a read, other than its end
	// unfit says why the file is no seed whatever it holds. It then gives no bytes.
	unfit string
}

// openSeed takes "" for a seed that was not named.
func (all *inputs) openSeed(name string) (_ *seedFile, err error) {
	s := &seedFile{name: name, file: os.Stdin, interrupt: all.interrupt}
	if name == "" {
		s.unfit = "is missing, and none is built in"
		return s, nil
	}
	if s.info, err = statInput(name); os.IsNotExist(err) {
		s.unfit = "does not exist"
		return s, nil
	} else if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(all.infos, s.is) {
		s.unfit = "is also the input, of which it must be independent"
		return s, nil
	}
	if name != stdinName {
		if s.file, err = await(all.interrupt, func() (*os.File, error) { return os.Open(name) }); err != nil {
			return nil, err
		}
	}
	if isTerminal(s.file) {
		s.unfit = "is a terminal, not raw bytes"
	}
	return s, nil
}

func (s *seedFile) is(other os.FileInfo) bool { return os.SameFile(s.info, other) }

func (s *seedFile) fromStart() io.Reader { return io.MultiReader(bytes.NewReader(s.read), s) }

// Read gives the bytes after those that were read before.
func (s *seedFile) Read(p []byte) (int, error) {
	if s.unfit != "" {
		return 0, io.EOF
	}
	into := make([]byte, len(p)) // an interrupted read may outlive this call
	n, err := await(s.interrupt, func() (int, error) { return s.file.Read(into) })
	if s.read = append(s.read, into[:n]...); err != io.EOF {
		s.err = err
	}
	return copy(p, into[:n]), err
}

// refuse says how to make a seed of at least size bytes in place of this one.
func (s *seedFile) refuse(fault string, size int) error {
	const roundTo = 1024
	subject := "the seed"
	if s.name != "" {
		subject += " " + displayName(s.name)
	}
	if s.unfit != "" {
		fault = s.unfit
	}
	return usageError(subject+" "+fault, fmt.Sprintf("make one with: head -c %d /dev/urandom > %s; then give --seed-file %[2]s",
		(size+roundTo-1)/roundTo*roundTo, freeName("seed")))
}
