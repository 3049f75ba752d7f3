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

// A history is the last bits of a text, with the latest highest.
type history uint16

const historyBits = 16

func (h history) then(bit byte) history { return h>>1 | history(bit)<<(historyBits-1) }

// places is the size of a table with a place for every context that a history holds.
const places = 2 << historyBits

// place returns that of the context of a length: its bits under a leading 1.
func (h history) place(length int) uint32 {
	return (1<<historyBits | uint32(h)) >> ((historyBits - length) & 31)
}
