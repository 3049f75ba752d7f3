package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// longestStem is in bytes, and leaves room for a suffix within a name's 255.
const longestStem = 200

// A temporaryFile lies beside its target, and takes the target's name in one step.
type temporaryFile struct {
	*os.File
	path    string // as the user gave it
	target  string // the path, with its links followed
	replace bool
}

func createTemporary(path string, replace bool) (*temporaryFile, error) {
	target := path
	if replace {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			target = resolved
		}
	}
	stem := filepath.Base(target)
	stem = stem[:min(len(stem), longestStem)]
	f, err := os.CreateTemp(filepath.Dir(target), stem+".*.partial")
	if err != nil {
		return nil, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	return &temporaryFile{File: f, path: path, target: target, replace: replace}, nil
}

// commit gives the closed file the target's name.
func (t *temporaryFile) commit() error {
	defer t.syncFolder()
	if !t.replace {
		// A link, unlike a rename, fails on a file that has appeared since the start.
		err := os.Link(t.Name(), t.target)
		if err == nil {
			return os.Remove(t.Name())
		}
		if errors.Is(err, fs.ErrExist) {
			return fmt.Errorf("%q exists", t.path)
		}
	}
	return os.Rename(t.Name(), t.target)
}

// syncFolder makes the new name last, on systems that can.
func (t *temporaryFile) syncFolder() {
	if folder, err := os.Open(filepath.Dir(t.target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
