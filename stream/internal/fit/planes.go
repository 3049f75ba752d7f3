package fit

import "github.com/fairbits/fairbits/internal/kernel"

// planes holds each column of some rows as a string of its own. The columns are
// the bits of wide samples, or the lanes of flips.
type planes struct {
	bits   [][]byte
	memory []byte
}

// cut fills the planes from so many rows. Each may have any bits after those.
func (p *planes) cut(data []byte, columns, rows int) {
	p.bits = p.bits[:0]
	if columns == 1 {
		p.bits = append(p.bits, data[:kernel.Bytes(rows)])
		return
	}
	size := (rows + 63) / 64 * 8
	p.memory = sized(p.memory, columns*size)
	for column := range columns {
		p.bits = append(p.bits, p.memory[column*size:][:size])
	}
	const atOnce = 64
	for first := 0; first < columns; first += atOnce {
		kernel.Active().Columns(p.bits[first:min(first+atOnce, columns)], data, first, columns, rows)
	}
}
