package predict

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/fairbits/fairbits/bitpack"
)

// The parity predictor finds records in which some bits are the XOR of others, as
// those of a CRC or a parity bit are. It takes the records as the rows of a matrix
// over GF(2). A column without a pivot is then the sum of earlier ones.

func byRecordParity(v *view, effort Effort) *code {
	if v.width != 1 {
		return nil
	}
	flips := v.packed
	if heads := flips.Ones(); min(heads, flips.Len-heads) < flips.Len/lopsidedOneIn {
		return nil
	}
	var m matrix
	found, mostRuled := recordShape{}, 0.0
	for _, shape := range shapesToSearch(flips.Len, effort) {
		ruled := float64(m.eliminate(flips, shape)) / float64(shape.length)
		if ruled > mostRuled {
			found, mostRuled = shape, ruled
		}
	}
	if mostRuled == 0 {
		return nil
	}

	// What was found may be several records, of which one is cheaper to describe.
	for length := 2; length < found.length; length++ {
		shape := recordShape{length: length, lead: min(found.lead, length)}
		if found.length%length == 0 && float64(m.eliminate(flips, shape))/float64(length) >= mostRuled {
			found = shape
			break
		}
	}
	m.eliminate(flips, found)
	rules := m.rules(found)
	c := scoreRecords(flips, found, rules)
	c.bits += rulesBits(found, rules)
	c.text = fmt.Sprintf("in each record of %d bits, the others determine %d, as for a CRC or a parity bit", found.length, len(rules))
	return c
}

// shapesToSearch returns those for which n bits have enough rows. It leaves out a
// length whose double is searched, as the rules of one record also hold in two.
func shapesToSearch(n int, effort Effort) (shapes []recordShape) {
	add := func(unit, longest, leadRecords int) {
		fits := func(length int) bool {
			shape := recordShape{length, leadRecords * length}
			return length <= longest && shape.rowsIn(n) >= shape.span()+2*spareRows
		}
		for length := max(unit, 2); fits(length); length += unit {
			if !fits(2 * length) {
				shapes = append(shapes, recordShape{length, leadRecords * length})
			}
		}
	}
	add(8, 8*effort.alignedBytes, 0)
	add(8, 8*effort.unalignedBytes, 1)
	add(1, min(8*effort.unalignedBytes, longestOddRecord), 1)
	return shapes
}

// rulesBits returns the price of naming a shape and its rules.
func rulesBits(shape recordShape, rules []parityRule) float64 {
	sum := math.Log2(2*longestRecordBits) + subsetBits(len(rules), shape.length)
	for _, rule := range rules {
		earlier := -1
		for _, word := range rule.columns {
			earlier += bits.OnesCount64(word)
		}
		sum += subsetBits(earlier, rule.last)
	}
	return sum
}

// scoreRecords codes whether each rule is broken, and all other bits as flips with one bias.
func scoreRecords(flips bitpack.Bits, shape recordShape, rules []parityRule) *code {
	rows := shape.rowsIn(flips.Len)
	r := make(row, shape.rowWords())
	breaches, freeHeads := 0, flips.Ones()
	for number := range rows {
		shape.load(r, flips, number)
		for _, rule := range rules {
			if rule.isBrokenBy(r) {
				breaches++
			}
			if r.has(rule.last) {
				freeHeads--
			}
		}
	}
	ruled := rows * len(rules)
	free := flips.Len - ruled
	c := &code{bits: flipBits(breaches, ruled) + flipBits(freeHeads, free)}
	c.guesses.Made = flips.Len
	c.guesses.Right = ruled - breaches + max(freeHeads, free-freeHeads)
	return c
}
