package assess

// A favourite is the symbol that has most often followed some context. Of several
// it is the highest.
type favourite struct {
	count  int32
	symbol byte
}

// consider takes the new count of a symbol.
func (f *favourite) consider(symbol byte, count int32) {
	if count > f.count || count == f.count && symbol > f.symbol {
		*f = favourite{count, symbol}
	}
}

// pairKey joins the number of a context, below 2^24, and a symbol.
func pairKey(context int32, symbol byte) uint32 { return uint32(context)<<8 | uint32(symbol) }

// bitCounts are how often a 0 and a 1 have followed some context.
type bitCounts [2]int32

// places is the size of a table with a place for every context of up to 16 bits.
const places = 2 << 16

// place returns that of the last bits of recent: those bits under a leading 1.
func place(recent uint16, length int) uint32 {
	leadingOne := uint32(1) << (length & 31)
	return (leadingOne | uint32(recent)&(leadingOne-1)) % places
}
