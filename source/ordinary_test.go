package source_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fairbits/fairbits/internal/testkit"
)

func TestQuietReadingsAreReadOrNamedAtEveryLevel(t *testing.T) {
	for level := 20; level < 1<<16-20; level += 53 {
		readings := testkit.Tone(uint64(level), 400, float64(level), 0, 1, []float64{1.5, 5}[level%2])
		for format, data := range map[string][]byte{"u16le": littleEndian(readings, 2), "u16be": bigEndian16(readings)} {
			r := plain(data).read()
			if r.err == nil && sameUpToNames(r.values, readings) {
				continue // they may be the text of single digits too
			}
			if !strings.Contains(r.advice()+strings.Join(warningsOf(r), ""), format) {
				t.Errorf("%s at level %d: %d values and %v", format, level, len(r.values), r.message())
			}
		}
	}
}

func warningsOf(r reading) []string {
	if r.Reader == nil {
		return nil
	}
	return r.Warnings()
}

// sameUpToNames reports whether two series are equal where each other is.
func sameUpToNames(a, b []int) bool {
	inA, inB := map[int]int{}, map[int]int{}
	for i := range min(len(a), len(b)) {
		if inA[a[i]] != inB[b[i]] {
			return false
		}
		inA[a[i]], inB[b[i]] = i+1, i+1
	}
	return len(a) == len(b)
}

func TestSignedSamplesAreToldTheirOwnSize(t *testing.T) {
	for _, noise := range []float64{1, 4, 12} {
		values := testkit.Tone(1, 600, 0, 0, 1, noise)
		for size, told := range map[int]string{1: "--from u8 --low-bits 8", 2: "--from u16le --low-bits 16"} {
			data := littleEndian(values, size)
			if advice := plain(data).read().advice(); !strings.Contains(advice, told) {
				t.Errorf("noise %v in %d bytes is told %q", noise, size, advice)
			}
			flagged(data, told).read().expect(t, told, masked(values, 1<<(8*size)-1))
		}
	}
}

func TestEventTimesAreToldTheirGaps(t *testing.T) {
	gaps := uniform(300, 1, 40_000)
	times := []time.Time{time.Date(2026, 3, 4, 23, 30, 0, 0, time.UTC)} // they pass midnight
	for _, gap := range gaps {
		times = append(times, times[len(times)-1].Add(time.Duration(gap)*time.Millisecond))
	}
	saved := func(row, layout string) (text string) {
		for i, at := range times {
			stamp := fmt.Sprint(at.UnixMilli())
			if layout != "" {
				stamp = at.Format(layout)
			}
			text += fmt.Sprintf(row+"\n", stamp, i*i/3%2)
		}
		return text
	}
	for _, c := range []struct{ data, told string }{
		{saved("3,%[1]s", ""), "--column 2 --diff"},
		{"t,a,b\n" + saved("%[1]s,%[2]d,1%[2]d", ""), "--column 1 --diff"},
		{saved("ch=1 time=%[1]s", ""), "--column time --diff"},
		{saved(`{"channel": 2, "t": %[1]s}`, ""), "--column t --diff"},
		{saved("%[1]s", "15:04:05.000"), "--column 1 --diff"},
		{saved("%[1]s -> click", "15:04:05.000"), "--column 1 --diff"},
		{"when;count\n" + saved("%[1]s;1", "2006-01-02 15:04:05,000"), "--column 1 --diff"},
		{saved(`{"at": "%[1]s"}`, time.RFC3339Nano), "--column at --diff"},
	} {
		if advice := plain(c.data).read().advice(); !strings.Contains(advice, c.told) {
			t.Errorf("%.40q is told %q", c.data, advice)
		}
		expectEach(t, gaps, map[string]form{c.data[:40]: flagged(c.data, c.told)})
	}
}

func TestAHintThatWouldFailIsNotGiven(t *testing.T) {
	rolls := uniform(300, 1, 6)
	fine := each(uniform(300, 0, 999_999), "1.%06[1]d\n")
	for _, c := range []struct{ data, flags, never string }{
		{each(rolls, "%[1]d mV\n"), "--from ints", "--skip-lines"},
		{"3\n4\n" + each(rolls, "%[1]dx\n"), "--from ints", "--skip-lines"},
		{"a,b\n" + each(rolls, "%[1]d,%[1]d\n") + "3,\n" + "4,4\n", "", "--column 1,2"},
		{each(uniform(20, 0, 400_000), "%[1]d.5\n") + fine, "--from ints", "add --low-bits"},
	} {
		if advice := flagged(c.data, c.flags).read().advice(); advice == "" || strings.Contains(advice, c.never) {
			t.Errorf("%.30q %s is told %q", c.data, c.flags, advice)
		}
	}
	if advice := plain(each(rolls, "%[1]d\n%[1]d\nbattery 3712 mV\n")).read().advice(); !strings.Contains(advice, "--skip-lines") {
		t.Errorf("many messages are told %q", advice)
	}
}

func TestJSONAsLibrariesSaveIt(t *testing.T) {
	rolls, flips := uniform(300, 1, 6), coinFlips(t, 0.4, 64*30)
	column := func(values []int, from int, format string) string {
		var cells []string
		for i, v := range values {
			cells = append(cells, fmt.Sprintf(`"%d":`+format, from+i, v))
		}
		return "{" + strings.Join(cells, ",") + "}"
	}
	list, filler := "["+joined(rolls, "%d", ",")+"]", `{"note":"`+strings.Repeat("x", 70_000)+`",`+"\n"
	expectEach(t, rolls, map[string]form{
		"an escaped key":         flagged(`{"n":`+list+`,"d\u00e9\/\ud83c\udfb2":`+list+"}", "--column dé/🎲"),
		"as it is in the file":   flagged(`{"n":`+list+`,"d\u00e9":`+list+"}", `--column d\u00e9`),
		"a series":               plain(column(rolls, 0, "%d")),
		"a data frame":           plain(`{"who":` + column(rolls, 0, `"p%d"`) + `,"roll":` + column(rolls, 0, "%d") + "}"),
		"by its rows":            plain(column(rolls, 0, `{"roll":%d}`)),
		"rows that were cut out": flagged(`{"roll":`+column(rolls, 17, "%d")+"}", "--column roll"),
		"a late column":          flagged(`{"a":`+column(slices.Repeat(rolls, 30), 0, "%d")+`,"b":`+column(rolls, 0, "%d")+"}", "--column b"),
		"late numbers":           flagged(filler+`"v":`+list+"}", "--column v"),
	})
	expectEach(t, flips, map[string]form{
		"late shots": flagged(filler+`"a\"b":[{"memory":[`+joined(wordsOf(flips, 16), `"%016b"`, ",")+"]}]}", "--column memory"),
		"late hex":   flagged(filler+fmt.Sprintf(`"raw":"%x"}`, packed(flips)), "--column raw"),
		"late bools": flagged(filler+`"v":[`+strings.TrimSuffix(spelt(flips, "*,", "false", "true"), ",")+"]}", "--column v"),
	})
	expectRefusal(t, flagged(filler+`"v":[1,2,oops]}`, "--column v"), "line 2, column 10", "mend")
	expectRefusal(t, flagged(filler+`"v":[1]}`, "--column w"), `no key "w"`, "--column")
	expectRefusal(t, plain(`{"counts":`+column(rolls, 0, "%d")+"}"), "counts of outcomes", "memory=True")
	expectRefusal(t, plain(`{"v":`+column(rolls[:256], 0, "%d")+"}"), "counts of outcomes", "data frame, add --column v")
	expectRefusal(t, plain(`[{"__type__":"BitArray","__value__":{"array":"eJyb7Bfq","num_bits":2}}]`), "Qiskit", "get_bitstrings")
}

func TestTextAsToolsWriteIt(t *testing.T) {
	signed, below := uniform(200, -500, 500), uniform(200, -90, -70)
	typeset := func(text string) string { return strings.ReplaceAll(text, "-", "\u2212") }
	expectEach(t, masked(signed, 0xffff), map[string]form{
		"minus signs":      plain(typeset(each(signed, "%[1]d\n"))),
		"in an exponent":   plain(typeset("n;v\n" + each(signed, "%[2]d;%[1]de-2\n"))),
		"in a log's field": plain(typeset(each(signed, "level=%[1]d dB\n"))),
	})
	expectEach(t, masked(below, 0xffff), map[string]form{"on every line": plain(typeset(each(below, "%[1]d\n")))})

	flips := coinFlips(t, 0.4, 24*50)
	expectEach(t, flips, map[string]form{"dieharder with no count": plain("numbit: 24\ntype: x\n" + joined(wordsOf(flips, 24), "%x", "\n"))})

	for spare := 1; spare < 4; spare++ {
		data := []byte("The last word is padded.xyz"[:24+spare])
		var dump string
		for at := 0; at < len(data); at += 16 {
			line := data[at:min(at+16, len(data))]
			words := ""
			for word := range slices.Chunk(line, 4) {
				words += fmt.Sprintf(" %08x", binary.LittleEndian.Uint32(slices.Concat(word, make([]byte, 3))))
			}
			dump += fmt.Sprintf("%07o%-36s  >%s<\n", at, words, line)
		}
		expectEach(t, flipsOf(string(data)), map[string]form{"od -tx4z": flagged(dump+fmt.Sprintf("%07o\n", len(data)), "--from hex")})
	}
}

func TestWhatHoldsNoSamplesIsNamed(t *testing.T) {
	for _, header := range []string{"t,v\n", "a,b,c\n", "A0,A1,A2\r\n", "roll\n", "Time [s];Channel one;Channel two\n\n"} {
		expectRefusal(t, plain(header), "no rows of values", "saved it")
	}
	dealt := testkit.Draws(1, 52, 52, 1)
	cards := func(format string, suits ...string) (text string) {
		for i, card := range dealt {
			text += fmt.Sprintf(format, strings.Fields("2 3 4 5 6 7 8 9 10 J Q K A")[card%13], suits[card/13], i+1)
		}
		return text
	}
	for _, text := range []string{
		cards("%[1]s%[2]s ", "c", "d", "h", "s"), cards("%[2]s%[1]s\n", "♣", "♦", "♥", "♠"),
		cards("%[3]d,%[1]s%[2]s\n", "C", "D", "H", "S"), cards("%[1]s of %[2]s\n", "Clubs", "Diamonds", "Hearts", "Spades"),
	} {
		expectRefusal(t, plain(text), "playing cards", "as a number")
	}
}
