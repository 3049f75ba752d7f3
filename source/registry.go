package source

import (
	"io"
	"slices"
	"strconv"
	"sync"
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
	// a bitpack.BitReader, and may have a Layout method as [Reader] does.
	Open func(src io.Reader) (io.Reader, error)
}

// A format is an entry of the registry.
type format struct {
	name    string
	about   string
	packs   bool // its bytes hold eight flips
	samples bool // it holds numbers
	detect  func(prefix []byte) bool
	// Text has a grammar, and anything else has open.
	grammar func(*sink) grammar
	open    func(*Reader, *peeker) error
}

var (
	packedFormat = &format{name: "packed", about: "packed flips", packs: true, open: (*Reader).openPacked}
	bitsFormat   = &format{name: "bits", about: "flips as text", grammar: newFlipGrammar}
	hexFormat    = &format{name: "hex", about: "hex", packs: true, grammar: newHexGrammar}
	intsFormat   = &format{name: "ints", about: "integers as text", samples: true, grammar: newIntGrammar}
	digitsFormat = &format{name: "digits", about: "digits as text", samples: true, grammar: newDigitGrammar}
	u8Format     = sampleFormat("u8", "one sample a byte", sampleType{size: 1})
	u16leFormat  = sampleFormat("u16le", "16-bit little-endian samples", sampleType{size: 2})
	u16beFormat  = sampleFormat("u16be", "16-bit big-endian samples", sampleType{size: 2, bigEndian: true})
	wavFormat    = &format{name: "wav", about: "PCM WAV", samples: true, detect: isWAV, open: (*Reader).openWAV}

	registryMu sync.Mutex
	// The newest entry is first. The slice is replaced, never changed.
	registry = []*format{packedFormat, bitsFormat, hexFormat, intsFormat, digitsFormat, u8Format, u16leFormat, u16beFormat, wavFormat}
)

// RegisterFormat makes a format known to [NewReader], usually from an init
// function. It panics if Open is nil, or if the name is empty or taken.
func RegisterFormat(f Format) {
	registryMu.Lock()
	defer registryMu.Unlock()
	taken := slices.ContainsFunc(registry, func(other *format) bool { return other.name == f.Name })
	if f.Open == nil || f.Name == "" || f.Name == "auto" || taken {
		panic("source: cannot register the format " + strconv.Quote(f.Name))
	}
	entry := &format{name: f.Name, about: f.Name, detect: f.Detect, open: func(r *Reader, in *peeker) error {
		flips, err := f.Open(in)
		if err != nil {
			return err
		}
		r.width, r.lanes = layoutOf(flips)
		r.flips.Reset(flips)
		return nil
	}}
	registry = append([]*format{entry}, registry...)
}

// Formats returns the names of the registered formats, sorted.
func Formats() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func formats() []*format {
	registryMu.Lock()
	defer registryMu.Unlock()
	return registry
}

func formatNamed(name string) *format {
	for _, f := range formats() {
		if f.name == name {
			return f
		}
	}
	return nil
}

// layoutOf returns the layout that src states, or else that of plain flips.
func layoutOf(src io.Reader) (width, lanes int) {
	if s, ok := src.(interface{ Layout() (width, lanes int) }); ok {
		width, lanes = s.Layout()
	}
	return max(width, 1), max(lanes, 1)
}
