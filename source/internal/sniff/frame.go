package sniff

import (
	"errors"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// pandas saves each column of a data frame as an object whose keys number the rows.
// A histogram has that shape too, and keeps no order. This file tells the two apart.

// An index sums up the keys of one object that are numbers.
type index struct {
	keys, first, last int
	rises             bool // from each key to the next
}

// indexes has one for the path of each such object.
type indexes map[string]*index

func (all indexes) see(path, key []byte) {
	if !lex.All(key, lex.Digit) {
		return
	}
	number, err := strconv.Atoi(string(key))
	x := all[string(path)]
	if x == nil {
		x = &index{first: number, last: number - 1, rises: true}
		all[string(path)] = x
	}
	isPadded := len(key) > 1 && key[0] == '0' // as a string of flips may be
	x.rises = x.rises && err == nil && !isPadded && number > x.last
	x.keys++
	x.last = number
}

// mayBeRows reports a long index whose name does not say that it counts outcomes.
func (x *index) mayBeRows(path string) bool {
	name := strings.ToLower(path[strings.LastIndexByte(path, '.')+1:])
	return x.rises && x.keys >= lex.LongList && !slices.Contains(countNames, name) && !strings.Contains(name, "hist")
}

// isPlainlyRows reports keys that count from 0, to a number that the outcomes of some bits would not reach.
func (x *index) isPlainlyRows() bool {
	return x.first == 0 && x.last == x.keys-1 && bits.OnesCount(uint(x.keys)) > 1
}

// areRows reports whether the keys that are numbers are those of rows. To name a column settles a doubt.
func (all indexes) areRows(req plan.Request) bool {
	for path, x := range all {
		if x.mayBeRows(path) && (x.isPlainlyRows() || req.Column != "") {
			return true
		}
	}
	return false
}

// offerRows adds to an error the offer of a column that may be rows after all.
func (all indexes) offerRows(err error) error {
	e, ok := errors.AsType[*report.Error](err)
	for _, path := range slices.Sorted(maps.Keys(all)) {
		if ok && path != "" && all[path].mayBeRows(path) && !all[path].isPlainlyRows() {
			e.Offers = append(e.Offers, report.Offer{Words: "if the keys only number the rows of a data frame, add %s", Flags: plan.Request{Column: path}})
			break
		}
	}
	return err
}
