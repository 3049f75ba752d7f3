package plan

// Text says where the values of a text stand, and how each is written.
type Text struct {
	Layout   Layout
	Notation Notation
	Radix    int // of Numbers; at 10, a 0x still means hex
	// Fractions is set if Numbers may have some, so that a step must be found.
	Fractions bool
	// Begun is set if the values are known to start at FirstLine, from 0. Otherwise
	// titles may stand above them.
	Begun     bool
	FirstLine int64
	Titles    int // those above FirstLine
	SkipLines bool
	// Origin is the place of the text's first byte, if a part of the input came before it.
	Origin struct{ Line, Column int64 }
	// MostlyStray is set if most lines hold more than values, so that skipping those is no cure.
	MostlyStray bool
	// MayBeNumbers is set if HexBytes are in tokens that could each be a number.
	MayBeNumbers bool
	// WholeBytes is set where half a byte of hex at the end would mean nothing.
	WholeBytes bool

	Labels Labels
	Table  Table
	Fields Fields
	Dump   Dump
	Keys   Keys
}

// Labels say which label starts the lines of a list or a table. The zero value has none.
type Labels struct {
	Name string
	// AreNumbered is set if each line has its own digits in the name, which Name then lacks.
	AreNumbered bool
	// HasOthers is set if lines with other digits in the name belong to other channels.
	HasOthers bool
}

// A Layout is a way to arrange values in a text.
type Layout int

// The layouts.
const (
	InList   Layout = iota // every token is a value
	InTable                // see Table
	InFields               // see Fields
	InDump                 // see Dump
	InJSON                 // see Keys
	InArray                // between the braces of a C array
	InIntelHex
)

// A Notation is a way to write values.
type Notation int

// The notations.
const (
	FlipRuns Notation = iota
	HexBytes
	Base64Bytes
	DigitRuns
	Numbers
	Clocks // times of day, with or without a date, which stand for their seconds
)

// IsBytes reports whether a notation is only a way to write bytes, which may be
// samples as well as flips.
func (n Notation) IsBytes() bool { return n == HexBytes || n == Base64Bytes }

// IsNumbers reports whether each value of a notation is a number.
func (n Notation) IsNumbers() bool { return n == DigitRuns || n == Numbers || n == Clocks }

// A Table says which cells of each row hold the values. Columns count from 0.
type Table struct {
	Separator byte
	Width     int // cells in a row
	Columns   []int
	// Complete is set if no row may lack one of Columns, not even the last.
	Complete bool
	// What a row must have in other columns, so that a message of the same
	// width is not taken for one.
	Numbered []int
	Labels   []Label
}

// A Label is the word that a column has in every row.
type Label struct {
	Column int
	Text   string
}

// Fields says which key:value fields of each line hold the values.
type Fields struct {
	Keys, Units []string
	// Sparse is set if some lines have only other fields.
	Sparse bool
}

// A Dump has an address at the start of each line, and then words.
type Dump struct {
	AddressRadix int
	Radix        int // of the words
	// A word has WordBytes bytes, and takes up WordStep addresses. If it has one
	// byte, several may be run together.
	WordBytes, WordStep int
	LittleEndian        bool
	// Numbers is set if each word is a number of any length, and not bytes.
	Numbers bool
}

// Keys says which values of a JSON text to read. A path is the keys that lead to
// a value, with dots between them.
type Keys struct {
	Paths []string
	// Unseen is set if Paths were not in the prefix, and are only the ends of paths.
	Unseen bool
	// IsLate is set if no value of theirs was in the prefix either.
	IsLate bool
	// Chosen is set if sniffing chose Paths, among Known, so that a long list
	// elsewhere is a doubt.
	Chosen bool
	Known  []string
	// DropsIndexes is set for a data frame, whose keys that are numbers only count its rows.
	DropsIndexes bool
}
