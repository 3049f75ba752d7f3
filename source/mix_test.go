package source_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var mixes = flag.Int("mixes", 1200, "how many files TestNoMixIsMisreadInSilence writes")

// A mixer draws samples, and a way to save them.
type mixer struct{ *rand.Rand }

func oneOf[T any](m mixer, choices ...T) T { return choices[m.IntN(len(choices))] }

func nameIn[T any](m mixer, choices map[string]T) string {
	return oneOf(m, slices.Sorted(maps.Keys(choices))...)
}

// size is mostly small, as short files are the ambiguous ones.
func (m mixer) size() int { return int(20 * math.Pow(50, m.Float64()*m.Float64())) }

func (m mixer) draw(n int, one func() int) []int {
	return mapped(make([]int, n), func(int) int { return one() })
}

func (m mixer) flips(n int) []int {
	bias := oneOf(m, 0.5, 0.45, 0.3, 0.2, 0.7, 0.1)
	return m.draw(n, func() int { return int(m.Float64() + bias) })
}

func (m mixer) samples() (kind string, values []int) {
	switch n := m.size(); m.IntN(4) {
	case 0:
		return "flips", m.flips(n)
	case 1:
		sides, least := oneOf(m, 4, 6, 6, 8, 10, 20, 100), m.IntN(2)
		return "dice", m.draw(n, func() int { return least + m.IntN(sides) })
	case 2:
		level, spread := oneOf(m, 100.0, 512, 2048, 30000), oneOf(m, 1.0, 3, 15)
		return "readings", m.draw(n, func() int { return int(level + spread*m.NormFloat64()) })
	default:
		spread := oneOf(m, 2.0, 30, 900)
		return "signed", m.draw(n, func() int { return int(spread * m.NormFloat64()) })
	}
}

func (m mixer) list(values []int) string {
	format := oneOf(m, "%[1]d", "%[1]d", "%[1]d", "%6[1]d", "%[1]d.0", `"%[1]d"`)
	return rows(values, oneOf(m, 1, 1, 1, 4, 5, 8, 10, 16, len(values)), format, oneOf(m, " ", ",", ", ", "\t", ";", " | "))
}

// label returns one that may touch the first value of its line.
func (m mixer) label() string {
	return oneOf(m, "D0:", "CH1:", "bits=", "adc: ", "A:", "Reading #%d: ", "x[%d] = ", "[%02d] ", "12:00:%02d.250 -> raw:")
}

func (m mixer) table(values []int) string {
	separator := oneOf(m, ",", ", ", ";", "\t", " ", "|")
	cells := [][2]string{{oneOf(m, "value", "adc", "x", `"Wert (roh)"`), "%[1]d"}}
	others := [][2]string{{"n", "%[2]d"}, {"ms", "%[2]d50"}, {"t", "0.%05[2]d"}, {"when", "2026-03-04T10:00:00.%05[2]d"}, {"state", "ok"}}
	for _, i := range m.Perm(len(others))[:m.IntN(3)] {
		cells = slices.Insert(cells, m.IntN(len(cells)+1), others[i])
	}
	var names, formats []string
	for _, c := range cells {
		names, formats = append(names, c[0]), append(formats, c[1])
	}
	return oneOf(m, "", strings.Join(names, separator)+"\n") + each(values, strings.Join(formats, separator)+"\n")
}

// file returns samples, and a file that holds them.
func (m mixer) file() (name string, f form, want []int) {
	name, values := m.samples()
	pick := func(forms map[string]form) {
		form := nameIn(m, forms)
		name, f = name+", "+form, forms[form]
	}
	switch m.IntN(12) {
	case 10:
		name, f = name+", labels", plain(labelled(m.list(values), m.label()))
	case 11:
		name, values = "flips", m.flips(m.size()*8)
		groups := rows(asInts(packed(values)), oneOf(m, 2, 8, 16), oneOf(m, "%08[1]b", "%02[1]x"), " ")
		name, f = name+", labelled groups", plain(labelled(groups, m.label()))
	case 0, 1:
		name, f = name+", list", plain(m.list(values))
	case 2, 3:
		name, f = name+", table", plain(m.table(values))
	case 4:
		pick(recordForms(values))
	case 5:
		forms := map[string]form{"npy": plain(flatNPY(values, oneOf(m, "<i2", ">i2", "<i4", ">i8"))), "wav": plain(wav{bits: oneOf(m, 16, 24, 32), channels: 1}.encode(values))}
		if name == "flips" || name == "dice" {
			forms["u8"], forms["u16le"], forms["u32le"] = plain(littleEndian(values, 1)), plain(littleEndian(values, 2)), plain(littleEndian(values, 4))
		}
		pick(forms)
		return name, f, masked(values, 0xffff)
	case 6:
		name, values = "flips", m.flips(m.size()/4*32)
		pick(byteForms(packed(values)))
	case 7:
		name, values = "flips", m.flips(m.size()*64)
		pick(wordForms(values))
	case 8:
		name, values = "flips", m.flips(m.size()/5*40)
		forms := flipForms(values)
		delete(forms, "hex LSB") // which nothing can show
		pick(forms)
	default:
		name, values = "dice", m.draw(len(values), func() int { return 1 + m.IntN(6) })
		pick(tableForms(values))
	}
	data := oneOf(m, "", "", "", "Noise of run 7\n", "# 2026-03-04\n", "Messung 12, Gerät 3\n\n", "Starting...\nReady\n") + f.data
	lineEnd, encoding := oneOf(m, "as is", "CRLF", "CR", "no newline"), oneOf(m, "as is", "as is", "BOM", "UTF-16LE", "UTF-16BE", "UTF-32")
	return fmt.Sprint(name, ", ", lineEnd, ", ", encoding), form{rewritings[encoding](rewritings[lineEnd](data)), f.opts}, masked(values, 0xffff)
}

// message returns what the user is told, or nil.
func (r reading) message() error {
	switch {
	case r.err != nil:
		return r.err
	case len(r.Warnings()) > 0:
		return fmt.Errorf("warning %q", r.Warnings())
	}
	return r.Constant()
}

func TestNoMixIsMisreadInSilence(t *testing.T) {
	t.Parallel()
	var noFlag, warned, byFlag, explained int
	for seed := range *mixes {
		name, f, want := mixer{rand.New(rand.NewPCG(11, uint64(seed)))}.file()
		isRight := func(r reading) bool {
			if r.err == nil && slices.Equal(r.values, want) {
				return true
			} else if r.message() == nil {
				t.Errorf("seed %d, %s: %d values are read as %d of %s: %.150q", seed, name, len(want), len(r.values), r.Description(), strings.ReplaceAll(f.data, "\x00", ""))
			}
			return false
		}
		r := plain(f.data).read()
		right, rightByFlag := isRight(r), f.opts != nil && isRight(f.read())
		switch {
		case right && len(r.Warnings()) == 0:
			noFlag++
		case right:
			warned++
		case rightByFlag:
			byFlag++
		default:
			if explained++; testing.Verbose() {
				t.Logf("seed %d, %s: %v", seed, name, f.read().message())
			}
		}
	}
	t.Logf("of %d files, %d are read rightly with no flag and %d more with a warning; a message comes for %d that their form's flag reads, and for %d others",
		*mixes, noFlag, warned, byFlag, explained)
	if 4*noFlag < 3**mixes {
		t.Error("under three quarters need no flag")
	}
}
