// Package plan holds the plain data that passes between the stages: what the
// user asked for, and how the input is to be read.
package plan

// MaxWidth is the most bits that a sample may have.
const MaxWidth = 16

// MaxWordBits is the most flips that a number may stand for.
const MaxWordBits = 64

// A Format is a name that --from takes.
type Format string

// The built-in formats.
const (
	Packed Format = "packed"
	Bits   Format = "bits"
	Hex    Format = "hex"
	Ints   Format = "ints"
	Digits Format = "digits"
	Base64 Format = "base64"
	JSON   Format = "json"
	U8     Format = "u8"
	U16LE  Format = "u16le"
	U16BE  Format = "u16be"
	U32LE  Format = "u32le"
	U32BE  Format = "u32be"
	U64LE  Format = "u64le"
	U64BE  Format = "u64be"
	WAV    Format = "wav"
	NPY    Format = "npy"
)

// A Request is the user's options. Zero values stand for those not given.
type Request struct {
	Format                    Format
	Column                    string
	Step                      float64
	Width, LowBits, WordBits  int
	Channel, Shift            int
	Diff, LSBFirst, SkipLines bool
}

// WantsNumbers reports whether an option was given that only numbers can obey.
func (r Request) WantsNumbers() bool { return r.Step != 0 || r.Diff || r.Shift != 0 }

// ChangesNumbers is WantsNumbers, or low bits.
func (r Request) ChangesNumbers() bool { return r.LowBits != 0 || r.WantsNumbers() }

// ForFlips returns what is left of a request once its words have become flips.
func (r Request) ForFlips() Request {
	return Request{Width: r.Width, Diff: r.Diff, Shift: r.Shift, LowBits: r.LowBits}
}

// A Plan says how to read an input.
type Plan struct {
	Format Format
	Text   Text // for text
	Type   Type // for binary samples
	Select Selection
	// Notes are phrases for the description of the input.
	Notes    []string
	Warnings []string
}

// A Type is the form of a number in a binary file.
type Type struct {
	Size                     int // in bytes
	BigEndian, Signed, Float bool
	LowPadding, HighPadding  int // bits that are not part of the number
}

// A Selection says how numbers become samples. Its steps apply in this order.
type Selection struct {
	Step    Step
	Lanes   int // series that take turns, or 0 for one
	Channel int // the only one to keep, from 1
	Diff    bool
	Shift   int
	// WordBits, unless 0, makes each number that many flips, and not one sample.
	WordBits int
	Width    int
	Masks    bool // a sample is the low Width bits of a number, which need not fit
	// LikelyWordBits, unless 0, is the WordBits to suggest for a number that does not fit.
	LikelyWordBits int
}

// A Step is the size of one count. The zero Step takes only whole numbers.
type Step struct {
	Size float64
	// Slack is how far from a whole multiple a number may lie, in steps.
	Slack float64
}

// AnySlack lets every number go to its nearest multiple.
const AnySlack = 0.5
