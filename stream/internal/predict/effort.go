package predict

// An Effort limits the search for XOR rules within records, whose time grows with
// the fourth power of their length. Its zero value searches none.
type Effort struct {
	// alignedBytes is the longest record that is searched if the samples start with one.
	alignedBytes int
	// unalignedBytes is the longest that is searched wherever in a record they start.
	unalignedBytes int
}

// Each effort takes about ten times as long as the one before.
var (
	Light    = Effort{alignedBytes: 16, unalignedBytes: 8}
	Ordinary = Effort{alignedBytes: 64, unalignedBytes: 20}
	Deep     = Effort{alignedBytes: 64, unalignedBytes: 64}
)
