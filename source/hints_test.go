package source_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// advice returns the hint of an error, or else the warnings.
func (r reading) advice() string {
	if e, ok := errors.AsType[*source.InputError](r.message()); ok {
		return e.Hint
	}
	return strings.Join(r.Warnings(), "\n")
}

// Each case is given its first flags, must be told to type some, and then gets the right samples.
func TestEveryHintLeadsToTheSamples(t *testing.T) {
	flips, rolls, readings := coinFlips(t, 0.4, 64*30), uniform(90, 1, 6), uniform(90, 300, 900)
	dice, data := each(rolls, "%[1]d\n"), packed(flips)
	late := append(slices.Repeat(rolls, 50), 200)
	wide, signed := mapped(readings, func(v int) int { return v * 999 }), uniform(90, -900, 900)
	var times []int
	for i := range 91 {
		times = append(times, 1000*i+slices.Concat([]int{0}, rolls)[i])
	}
	gaps := selected(times, 1, 0, true, 0, 16)
	var transitions string
	for i, time := range times {
		transitions += fmt.Sprintf("%d,%d\n", time, i%2)
	}
	fewLetters := slices.Concat(slices.Repeat([]byte{0x12, 0x34, 0x25, 0x93}, 20), []byte{0x4b})
	for _, c := range []struct {
		data, first, told string
		then              string // if it is not first and told together
		want              []int
	}{
		{data: dice + "battery low\n" + dice, told: "--skip-lines", want: slices.Concat(rolls, rolls)},
		{data: "n,v\n" + each(rolls, "%[2]d,%[1]d\n") + "91,#N/A\n", told: "--skip-lines", want: rolls},
		{data: dice, first: "--from bits", told: "--from ints", want: rolls},
		{data: joined(wordsOf(flips, 8), "%b", "\n"), told: "--word-bits 8", want: flips},
		{data: each(readings, "%[1]b\n"), told: "--word-bits 10 --width 10", want: readings},
		{data: joined(wordsOf(flips, 16), "%b", "\n"), first: "--from bits", told: "--word-bits 16", want: flips},
		{data: joined(wordsOf(flips, 32), "%x", "\n"), told: "--word-bits 32", want: flips},
		{data: joined(wordsOf(flips, 16), "%x", " "), first: "--from hex", told: "--word-bits", then: "--from hex --word-bits 16", want: flips},
		{data: joined(wordsOf(flips, 32), "%d", "\n"), told: "--word-bits 32", want: flips},
		{data: joined(wordsOf(flips, 64), "%d", " "), told: "--word-bits 64", want: flips},
		{data: joined(wordsOf(flips, 24), "%d", "\n"), first: "--word-bits 32", told: "--word-bits 24", want: flips},
		{data: joined(wordsOf(flips, 32), "%d", "\n"), first: "--word-bits 16", told: "--word-bits", then: "--word-bits 32", want: flips},
		{data: string(data), first: "--word-bits 32", told: "--from u32", then: "--from u32be --word-bits 32", want: flips},
		{data: string(data), first: "--from u32be", told: "--word-bits 32", want: flips},
		{data: joined(fewLetters, "%02x", " "), first: "--from ints", told: "--from hex", want: flipsOf(string(fewLetters))},
		{data: each(wide, "%[1]d\n"), told: "--low-bits 4", want: masked(wide, 15)},
		{data: each(late, "%[1]d\n"), told: "--width 8", want: late},
		{data: each(append(late[:4500:4500], 9000), "%[1]d\n"), told: "--width 16", want: append(late[:4500:4500], 9000)},
		{data: each(mapped(readings, func(v int) int { return v << 6 }), "%[1]d\n"), first: "--low-bits 4", told: "--shift 6", want: masked(readings, 15)},
		{data: each(mapped(readings, func(v int) int { return v << 6 }), "%[1]d\n"), first: "--shift 1 --low-bits 4", told: "--shift 6", want: masked(readings, 15)},
		{data: dice + "2.5\n", told: "--step", then: "--step 1", want: append(slices.Clone(rolls), 3)},
		{data: "998\n1.023\n997\n1.004\n", told: "--step 0.001", then: "--step 0.001 --low-bits 16", want: masked([]int{998000, 1023, 997000, 1004}, 0xffff)},
		{data: each(times, "%[1]d\n"), told: "--diff", want: gaps},
		{data: "n,t\n" + each(times, "%[2]d,%[1]d\n"), told: "--column 2 --diff", want: gaps},
		{data: "t,level\n" + transitions, told: "--column 1 --diff", want: gaps},
		{data: "red,green,blue\n" + rows(rolls, 3, "%[1]d", ","), told: "--column 1,2,3", want: rolls},
		{data: "a,b,c,d,e,f,g,h,i\n" + rows(rolls, 9, "%[1]d", ","), told: "--from ints", want: rolls},
		{data: "roll,temp\n" + each(rolls, "%[1]d,2%[1]d\n"), told: "--column", then: "--column roll", want: rolls},
		{data: "n,v\n" + each(rolls, "%[2]d,%[1]d\n"), first: "--from ints", told: "--from auto", want: rolls},
		{data: dumps["sketch"].encode(data), first: "--from digits", told: "--from hex", want: flips},
		{data: recordForms(rolls)["API reply"].data, first: "--from ints", told: "--from json", want: rolls},
		{data: recordForms(flips)["JSON Lines"].data, first: "--from bits", told: "--from json", want: flips},
		{data: strings.ReplaceAll(rows(rolls, 3, "%[1]d", ""), "\n", " ")[:80], told: "--from digits", want: rolls[:60]},
		{data: "3 " + each(rolls, "%[1]d"), first: "--from ints", told: "--from digits", want: slices.Concat([]int{3}, rolls)},
		{data: "1,023\n1,019\n1,021\n", told: "--from ints", want: []int{1, 23, 1, 19, 1, 21}},
		{data: each(flips, "%[1]d"), first: "--from packed", told: "--from auto", want: flips},
		{data: string(littleEndian(signed, 2)), told: "--from u16le --low-bits 16", want: masked(signed, 0xffff)},
		{data: string(littleEndian(flips[:24], 2)), told: "u16le", then: "--from u16le", want: flips[:24]},
		{data: string(data), first: "--low-bits 2", told: "--from u8", want: masked(asInts(data), 3)},
		{data: string(data), first: "--shift 2", told: "--from packed --width", then: "--shift 2 --from packed --width 8", want: selected(asInts(data), 1, 0, false, 2, 6)},
		{data: string(wav{bits: 16, channels: 2}.encode(readings)), first: "--column 2", told: "--channel", then: "--channel 2", want: selected(readings, 2, 2, false, 0, 16)},
		{data: "\x1f\x8b\x08" + string(data), told: "--decompress off", want: slices.Concat(flipsOf("\x1f\x8b\x08"), flips)},
		{data: "II*\x00" + string(data), told: "--decompress off", want: slices.Concat(flipsOf("II*\x00"), flips)},
	} {
		name := fmt.Sprintf("%.30q %s", c.data, c.first)
		if advice := flagged(c.data, c.first).read().advice(); !strings.Contains(advice, c.told) {
			t.Errorf("%s is told %q, and not %s", name, advice, c.told)
		}
		if c.then == "" {
			c.then = c.first + " " + c.told
		}
		flagged(c.data, c.then).read().expect(t, name+", then "+c.then, c.want)
	}
}

func TestNoHintLeadsToOtherSamples(t *testing.T) {
	flips, rolls := coinFlips(t, 0.4, 64*30), uniform(90, 1, 6)
	for _, c := range []struct{ data, flags, never string }{
		{`{"a": [` + joined(rolls, "%d", ",\n") + ", null]}", "", "--skip-lines"},
		{recordForms(rolls)["JSON Lines"].data, "--from ints", "--skip-lines"},
		{joined(wordsOf(flips, 32), "%x", "\n"), "", "--skip-lines"},
		{joined(wordsOf(flips, 32), "%x", "\n"), "--from hex", "--skip-lines"},
		{joined(wordsOf(flips, 16), "%x", "\n"), "--from ints", "--skip-lines"},
		{joined(wordsOf(flips, 32), "%d", "\n"), "", "--from digits"},
		{joined(wordsOf(flips, 64), "S10B0000%016XFF", "\n"), "", "--skip-lines"},
		{"roll,temp\n" + each(rolls, "%[1]d,2%[1]d\n"), "", "--column 2"},
		{dumps["gdb"].encode(testkit.Flips(t, 0.4, 80)), "--from ints", "--skip-lines"},
	} {
		if advice := flagged(c.data, c.flags).read().advice(); advice == "" || strings.Contains(advice, c.never) {
			t.Errorf("%.30q %s is told %q", c.data, c.flags, advice)
		}
	}
}
