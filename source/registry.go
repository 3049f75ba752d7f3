package source

import (
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/fairbits/fairbits/source/internal/plan"
)

// A Format is a kind of capture that another package can read.
type Format struct {
	// Name is what [WithFormat] takes. Built-in names never have a dot, so
	// "example.name" cannot clash with a later one.
	Name string
	// Detect, unless nil, reports whether the input is of this format. It gets up
	// to 64 KiB of it, decompressed, and is asked before the built-in formats.
	Detect func(prefix []byte) bool
	// Open gets the whole input, and returns its packed flips. The result may be
	// a bitpack.BitReader, and may have a Layout method as [Reader] does. If that
	// states a width above 1, options take the samples for unsigned numbers.
	Open func(src io.Reader) (io.Reader, error)
}

var (
	registryMu sync.Mutex
	// The newest entry is first. The slice is replaced, never changed.
	registry = builtIn
)

// RegisterFormat makes a format known to [NewReader], usually from an init
// function. It panics if Open is nil, or if the name is empty or taken.
func RegisterFormat(f Format) {
	registryMu.Lock()
	defer registryMu.Unlock()
	taken := slices.ContainsFunc(registry, func(other *format) bool { return string(other.name) == f.Name })
	if f.Open == nil || f.Name == "" || f.Name == "auto" || taken {
		panic("source: cannot register the format " + strconv.Quote(f.Name))
	}
	entry := &format{name: plan.Format(f.Name), about: f.Name, holds: numbers, detect: f.Detect, plugIn: f.Open}
	registry = append([]*format{entry}, registry...)
}

// Formats returns the names of the registered formats, sorted.
func Formats() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, string(f.name))
	}
	slices.Sort(names)
	return names
}

func formats() []*format {
	registryMu.Lock()
	defer registryMu.Unlock()
	return registry
}

func formatNamed(name plan.Format) *format {
	for _, f := range formats() {
		if f.name == name {
			return f
		}
	}
	return nil
}

// detected returns the format that knows a prefix for its own, or nil.
func detected(prefix []byte) *format {
	for _, f := range formats() {
		if f.detect != nil && f.detect(prefix) {
			return f
		}
	}
	return nil
}
