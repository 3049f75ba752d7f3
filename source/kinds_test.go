package source_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

func expectEach(t *testing.T, want []int, forms map[string]form) {
	t.Helper()
	for name, f := range forms {
		f.read().expect(t, name, want)
		f.readChunked(7).expect(t, name+", in chunks", want)
	}
}

func expectRewritten(t *testing.T, want []int, forms map[string]form) {
	t.Helper()
	for name, f := range forms {
		for change, rewrite := range rewritings {
			form{rewrite(f.data), f.opts}.read().expect(t, name+", "+change, want)
		}
		f.readChunked(1).expect(t, name+", byte by byte", want)
	}
}

func TestDumpsAndWordsGiveTheirFlips(t *testing.T) {
	t.Parallel()
	forms := func(flips []int) map[string]form {
		all := byteForms(packed(flips))
		maps.Copy(all, wordForms(flips))
		return all
	}
	flips := coinFlips(t, 0.4, 64*13)
	expectRewritten(t, flips, forms(flips))
	for _, n := range []int{64 * 5, 64 * 3000} {
		flips := coinFlips(t, 0.6, n)
		expectEach(t, flips, forms(flips))
	}
}

func TestWordsInBinaryFiles(t *testing.T) {
	flips := coinFlips(t, 0.3, 32*30)
	var words []int
	for _, word := range wordsOf(flips, 32) {
		words = append(words, int(int32(word)))
	}
	expectEach(t, flips, map[string]form{
		"u32le":         flagged(littleEndian(words, 4), "--from u32le --word-bits 32"),
		"u32be":         flagged(packed(flips), "--from u32be --word-bits 32"),
		"u64be":         flagged(packed(flips), "--from u64be --word-bits 64"),
		"signed text":   flagged(each(words, "%[1]d\n"), "--word-bits 32"),
		"packbits":      flagged(flatNPY(asInts(packed(flips)), "|u1"), "--word-bits 8"),
		"octal digits":  flagged(joined(wordsOf(flips, 3), "%d", ""), "--from digits --word-bits 3"),
		"flips as u32":  plain(littleEndian(flips, 4)),
		"flips as u64":  plain(littleEndian(flips, 8)),
		"URL base64":    flagged(base64.RawURLEncoding.EncodeToString(packed(flips)), "--from base64"),
		"od -tx4":       plain(dump{address: "%07o ", word: "%08x", gap: " ", lineBytes: 16, wordBytes: 4, littleEndian: true, od: true}.encode(packed(flips))),
		"Qiskit memory": plain(`{"shots": 120, "memory": [` + joined(wordsOf(flips, 8), `"%08b"`, ", ") + "]}"),
		"hex memory":    flagged(`{"memory": [`+joined(wordsOf(flips, 5), `"%#x"`, ", ")+"]}", "--word-bits 5"),
		"hex in JSON":   plain(fmt.Sprintf(`{"status": "ok", "random": "%x"}`, packed(flips))),
	})
	expectEach(t, flipsOf("abcdefgh"), map[string]form{
		"xxd -e": plain("00000000: 64636261 68676665  abcdefgh\n"),
		"xxd -b": plain("00000000: 01100001 01100010 01100011 01100100  abcd\n00000004: 01100101 01100110 01100111 01101000  efgh\n"),
	})
}

func TestThePrefixMayEndInsideAWord(t *testing.T) {
	flips := coinFlips(t, 0.5, 14_000)
	for blanks := range 5 {
		text := strings.Repeat(" ", blanks) + spelt(flips, "*", "tails", "HEADS")
		expectEach(t, flips, map[string]form{"UTF-8": plain(text), "UTF-16": plain(rewritings["UTF-16BE"](text))})
	}
}

func TestRecordsGiveTheirValues(t *testing.T) {
	t.Parallel()
	for _, values := range [][]int{coinFlips(t, 0.3, 90), uniform(70, 1, 6), uniform(40, -300, 300)} {
		expectRewritten(t, masked(values, 0xffff), recordForms(values))
	}
	long := uniform(25_000, 500, 530)
	expectEach(t, long, recordForms(long))
}

func TestSeveralColumnsAreReadRowByRow(t *testing.T) {
	rolls := uniform(90, 1, 6)
	record := func(format string) (text string) {
		for i := 0; i < len(rolls); i += 2 {
			text += fmt.Sprintf(format, i, rolls[i], rolls[i+1])
		}
		return text
	}
	expectEach(t, rolls, map[string]form{
		"names":       flagged("n,b,a\n"+record("%[1]d,%[3]d,%[2]d\n"), "--column a,b"),
		"numbers":     flagged(record("%d;%d;%d\n"), "--column 2,3"),
		"fields":      flagged(record("t=%d a=%d b=%d\n"), "--column a,b"),
		"keys":        flagged(record(`{"t": %d, "a": %d, "b": %d}`+"\n"), "--column a,b"),
		"a name wins": flagged("a;b;a,b\n"+each(rolls, "7;1%[1]d;%[1]d\n"), "--column a,b"),
	})
}

func TestDecimalsAreCountedInSteps(t *testing.T) {
	counts := uniform(400, -120, 120)
	volts := func(format string, step float64) string {
		return joined(mapped(counts, func(v int) float64 { return float64(v) * step }), format, "\n") + "\n"
	}
	scope := "Model,DS1054\nTime,Ampl\n" + numberLines(volts("%.6e", 0.04), "%d.0e-9,")
	expectEach(t, masked(counts, 0xffff), map[string]form{
		"a grid":          plain(volts("%.2f", 0.08)),
		"a scope":         plain(scope),
		"settings beside": plain("Source,CH1,,0.0," + strings.Replace(numberLines(volts("%.5f", 0.08), ",,,%d.0,"), ",,,1.0,", "", 1)),
		"binary noise":    plain(volts("%v", 0.08)),
		"rounded":         plain(volts("%.5f", 3.3/1024)),
		"last place":      plain(volts("%.3f", 0.001)),
		"decimal commas":  plain("t;U\n" + numberLines(strings.ReplaceAll(volts("%.2f", 0.02), ".", ","), "%d;")),
		"a given step":    flagged(volts("%.3f", 3.3/1024), fmt.Sprint("--step ", 3.3/1024)),
		"a whole step":    flagged(volts("%.0f", 16), "--step 16"),
		"float WAV":       plain(floatWAV(counts, 1)),
		"floats of NumPy": plain(flatNPY(mapped(counts, func(v int) int { return int(math.Float32bits(float32(v) / 4)) }), "<f4")),
	})
	flagged("0.24 0.25 -0.25 0.76", "--step 0.5").read().expect(t, "halves", []int{0, 1, 0xffff, 2})
}

func TestEventTimesGiveTheirGaps(t *testing.T) {
	gaps, times := uniform(300, 1, 5000), []int64{1_700_000_000_000_000_000}
	var seconds, transitions []string
	for _, gap := range gaps {
		times = append(times, times[len(times)-1]+int64(gap))
	}
	for i, ns := range times {
		seconds = append(seconds, fmt.Sprintf("%d.%09d", ns/1e9, ns%1e9))
		transitions = append(transitions, fmt.Sprintf("0.%09d,%d", ns%1e9, i%2))
	}
	expectEach(t, gaps, map[string]form{
		"nanoseconds":       flagged(joined(times, "%d", "\n"), "--diff"),
		"beyond a float64":  flagged(strings.Join(seconds, "\n"), "--diff"),
		"a logic analyser":  flagged("Time [s],Channel 0\n"+strings.Join(transitions, "\n"), "--diff"),
		"beside an index":   flagged("n,t\n"+numberLines(joined(times, "%d", "\n"), "%d,"), "--column t --diff"),
		"under a JSON key":  flagged(`{"t": [`+joined(times, "%d", ",")+"]}", "--diff"),
		"with a named type": flagged(joined(times, "%d", " "), "--from ints --diff --width 13"),
	})
}

func TestNumPyArrays(t *testing.T) {
	small, signed := uniform(600, 0, 100), uniform(600, -100, 100)
	for _, descr := range []string{"|u1", "<u2", ">u2", "<u4", ">u4", "<u8", ">u8", "<i2", ">i4", "<i8"} {
		plain(flatNPY(small, descr)).readChunked(5).expect(t, descr, small)
	}
	for descr, mask := range map[string]int{"|i1": 0xff, ">i2": 0xffff, "<i4": 0xffff, ">i8": 0xffff} {
		plain(flatNPY(signed, descr)).read().expect(t, descr, masked(signed, mask))
	}
	flips := coinFlips(t, 0.3, 600)
	for shape, want := range map[string]int{"600,": 1, "120, 5": 5, "600, 1": 1, "1, 600": 1, "100, 2, 3": 6} {
		r := plain(npy(flips, "|b1", shape)).read()
		if r.expect(t, shape, flips); r.err == nil {
			if width, lanes := r.Layout(); width != 1 || lanes != want {
				t.Errorf("the shape %s gives width %d and %d lanes", shape, width, lanes)
			}
		}
	}
	plain(npyFile(2, `{"shape": (3L,), "fortran_order": True, "descr": "|u1"}`, []byte{4, 5, 6})).read().expect(t, "version 2", []int{4, 5, 6})

	file := flatNPY(small, "<i2")
	expectRefusal(t, plain(bytes.Replace(npy(flips, "|b1", "120, 5"), []byte("False"), []byte("True "), 1)), "Fortran order", "ascontiguousarray")
	expectRefusal(t, plain(flatNPY(small, "<c8")), `type "<c8"`, "astype")
	expectRefusal(t, plain(file[:len(file)-3]), "cut short", "again")
	expectRefusal(t, plain(slices.Concat(file, file)), "goes on after", "of its own")
}

func TestSoundAsToolsWriteIt(t *testing.T) {
	values := uniform(301, -2000, 2000)
	inFour := wav{bits: 32, channels: 1}.encode(values)
	inFour[34] = 24
	piped := wav{bits: 24, channels: 1, length: 0x7ffff000}.encode(values)
	expectEach(t, masked(values, 0xffff), map[string]form{
		"24 bits in 4 bytes": plain(inFour),
		"a pad byte":         plain(piped),
		"16 bits in 24":      flagged(wav{bits: 24, channels: 1}.encode(mapped(values, func(v int) int { return v << 8 })), "--shift 8"),
	})
}

func TestZerosAfterACompressedFileArePadding(t *testing.T) {
	flips := coinFlips(t, 0.3, 8000)
	for _, codec := range []string{"gzip", "bzip2"} {
		t.Run(codec, func(t *testing.T) {
			file := testkit.Compress(t, codec, packed(flips))
			for _, zeros := range []int{1, 511, 70_000} {
				r := plain(slices.Concat(file, make([]byte, zeros))).readChunked(100)
				if r.expect(t, fmt.Sprint(zeros), flips); r.err == nil && !strings.Contains(r.Description(), fmt.Sprint(zeros, " padding byte")) {
					t.Errorf("%d zeros are not counted in %q", zeros, r.Description())
				}
			}
			expectRefusal(t, flagged(slices.Concat(file, make([]byte, 9), []byte("more")), "--from packed"), "corrupt", "again")
		})
	}
}

func TestDamagedRecordsAreRefused(t *testing.T) {
	data, rolls := testkit.Flips(t, 0.5, 96), uniform(60, 1, 6)
	records := strings.SplitAfter(intelHex(data, 16), "\n")
	lines := strings.SplitAfter(dumps["od -tx1"].encode(data), "\n")
	list := joined(rolls, "%d", ",")
	for _, c := range []struct {
		form
		want, hint string
	}{
		{plain(strings.Replace(intelHex(data, 16), ":100020", ":100021", 1)), "line 4, column 1", "again"},
		{plain(strings.Join(records[:4], "")), "no end record", "again"},
		{plain(strings.Join(slices.Delete(lines, 5, 6), "")), "is not the next address, 120", "again"},
		{plain(cArray(rolls, "%[1]d")[:200]), "no closing brace", "again"},
		{plain(cArray(rolls, "%[1]d") + cArray(rolls, "%[1]d")), "second array", "only the array"},
		{plain(`{"v": [` + list), "cut short", "again"},
		{plain(`{"v": [` + list + ",null," + list + "]}"), `"null"`, "remove"},
		{plain(`{"a": [` + list + `], "b": [` + list + "]}"), `"a", "b"`, "--column"},
		{flagged(`{"a": [`+list+"]}", "--column b"), `no key "b"`, "--column"},
		{plain(`{"000": 131, "001": 120, "010": 118, "111": 140}`), "keep no order", "memory=True"},
		{plain(`{'counts': {'0x0': 31, '0x1': 20, '0x3': 18}, 'shots': 69}`), "keep no order", "memory=True"},
		{plain("outcome,count\n00,240\n01,261\n10,255\n11,268\n"), "keep no order", "memory=True"},
		{plain(each(rolls, "gap: %[1]d us\n") + "gap: 2 ms\n"), `is not in "us"`, "one unit"},
		{plain("n,v\n" + each(rolls, "%[2]d,%[1]d\n") + "61,#DIV/0!\n"), "line 62", "--skip-lines"},
	} {
		expectRefusal(t, c.form, c.want, c.hint)
	}
}

func TestWhatIsPassedOverDrawsAMessage(t *testing.T) {
	rolls := uniform(60, 1, 6)
	dice, table := each(rolls, "%[1]d\n"), each(rolls, "%[2]d,%[1]d\n")
	records := strings.SplitAfter(intelHex(testkit.Flips(t, 0.5, 96), 16), "\n")
	for name, c := range map[string]struct {
		form
		want string
	}{
		"NaN first":         {plain("NaN\n" + dice), "line 1"},
		"NaN in a row":      {plain("0,NaN\n" + table), "line 1"},
		"NaN under names":   {plain("n,v\n0,nan\n" + table), "line 2"},
		"a row for names":   {plain("about 1,6\n" + table), "line 1"},
		"wide digits":       {plain("v\n６\n" + dice), "line 2"},
		"a key in capitals": {flagged("A=1 B=2\n"+each(rolls, "a=%[1]d b=%[1]d\n"), "--column b"), "line 1"},
		"#N/A":              {plain(dice + "#N/A\n" + dice), "line 61"},
		"a cell with #":     {plain("n,v\n" + table + "#61,4\n"), "line 62"},
		"a column of gaps":  {plain("n,a,b\n" + strings.NewReplacer("1,1\n", "1,\n", "2,2\n", "2,\n", "3,3\n", "3,\n").Replace(each(rolls, "%[2]d,%[1]d,%[1]d\n"))), "several columns"},
		"a lost record":     {plain(strings.Join(slices.Delete(records, 3, 4), "")), "jumps from address"},
		"a late list":       {plain(`{"a": [` + strings.Repeat(joined(rolls, "%d", ",")+",", 600) + `1], "b": [` + joined(rolls, "%d", ",") + "]}"), "another long list"},
		"addresses":         {flagged(dump{address: "%08d ", word: "%d", gap: " ", lineBytes: 8}.encode(testkit.Flips(t, 0.5, 96)), "--from ints"), "--from auto"},
		"JSON as lines":     {flagged("{\"v\": [3,\n"+strings.ReplaceAll(dice, "\n", ",\n")+"4]}", "--from ints"), "--from json"},
		"a dead source":     {plain(strings.Repeat("512\n", 50)), "every one is 512"},
		"dead channels":     {plain(wav{bits: 16, channels: 3}.encode(slices.Repeat([]int{7, 9, 8}, 999))), "each channel never change"},
	} {
		if got := fmt.Sprint(c.readChunked(7).message()); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %q", name, got, c.want)
		}
	}
	if err := plain(strings.Repeat("512\n", 9999) + "513\n").readChunked(100).message(); err != nil {
		t.Errorf("samples that change at last give %v", err)
	}
}

func TestLimitsAreRefusedAtOnce(t *testing.T) {
	for _, c := range []struct{ start, endless, flags, want string }{
		{`{"v": `, "[", "", "more than 64 deep"},
		{"", `{"k":`, "--from json", "more than 64 deep"},
		{`{"v": [1, 2], "`, "k", "", "key of more than 1024 bytes"},
		{"", `{"` + strings.Repeat("k", 40) + `":`, "", "path of more than 1024 bytes"},
		{`{"v": [1, 2, `, "7", "", "80 bytes or more"},
		{"\x93NUMPY\x02\x00\xff\xff\xff\x7f", " ", "", "more than 10000 bytes"},
		{"1 2 ", "7", "--from ints", "too long for one number"},
		{"int a[] = {1, 2, ", "7", "--from ints", "too long for an item"},
		{strings.Repeat("a=1 b=2\na=2 b=1\n", 30), "a", "--column a", "longer than 64 KiB"},
	} {
		rest := strings.NewReader(strings.Repeat(c.endless, 1<<20/len(c.endless)))
		err := readFrom(io.MultiReader(strings.NewReader(c.start), rest), flags(c.flags)...).err
		if taken := rest.Size() - int64(rest.Len()); err == nil || !strings.Contains(err.Error(), c.want) || taken > 128<<10 {
			t.Errorf("%.20q gives %v after %d bytes, want %q", c.start, err, taken, c.want)
		}
	}
}
