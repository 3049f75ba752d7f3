package kernel

// weights[i][b] describes byte b as byte i of a word: its number of heads,
// above the 16-bit sum of their positions.
var weights = func() (table [8][256]uint32) {
	for i := range table {
		for position := 7; position >= 0; position-- {
			bit := 0x80 >> position
			for rest := range bit {
				table[i][bit+rest] = table[i][rest] + 1<<16 + uint32(8*i+position)
			}
		}
	}
	return table
}()

// weigh describes a word as weights does a byte.
func weigh(w uint64) uint32 {
	return weights[0][w>>56] + weights[1][uint8(w>>48)] + weights[2][uint8(w>>40)] + weights[3][uint8(w>>32)] +
		weights[4][uint8(w>>24)] + weights[5][uint8(w>>16)] + weights[6][uint8(w>>8)] + weights[7][uint8(w)]
}

// RankSum returns the number of heads among the n flips from bit pos of src on,
// and the sum of their positions, which count from 0.
func RankSum(src []byte, pos, n int) (heads, sum uint64) {
	if n == 0 {
		return 0, 0
	}
	// Whole bytes are weighed, and the flips on either side taken off again.
	src = src[pos>>3 : Bytes(pos+n)]
	phase, lastAt := uint64(pos&7), 8*uint64(len(src)-1)
	before, after := weights[0][src[0]&^(0xff>>phase)], weights[0][src[len(src)-1]&^(0xff<<(-(pos+n)&7))]
	var at uint64
	for ; len(src) >= 8; src, at = src[8:], at+64 {
		both := weights[0][src[0]] + weights[1][src[1]] + weights[2][src[2]] + weights[3][src[3]] +
			weights[4][src[4]] + weights[5][src[5]] + weights[6][src[6]] + weights[7][src[7]]
		heads += uint64(both >> 16)
		sum += uint64(uint16(both)) + uint64(both>>16)*at
	}
	var both uint32
	for i, b := range src {
		both += weights[i&7][b]
	}
	heads += uint64(both>>16) - uint64((before+after)>>16)
	return heads, sum + uint64(uint16(both)) - uint64(uint16(before+after)) + uint64(both>>16)*at - uint64(after>>16)*lastAt - heads*phase
}

// rankSumLabel returns the digit of a block of up to 64 flips, read as a number.
func rankSumLabel(block uint64, p int) uint64 {
	return uint64(uint32(uint16(weigh(block<<(64-p)))) % uint32(p))
}
