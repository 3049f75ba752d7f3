package source_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// outcome sums up what a Reader gives, as far as a limit that repeats and
// compression could otherwise pass by any amount.
func outcome(t *testing.T, src io.Reader, opts []source.Option) string {
	r, err := source.NewReader(src, opts...)
	flips, n := make([]byte, 1<<14), 0
	for in := bitpack.NewReader(r); err == nil && n < 8*len(flips); {
		var more int
		more, err = in.Fill(flips, n, 8*len(flips))
		n += more
	}
	if e, ok := errors.AsType[*source.InputError](err); ok && (e.Hint == "" || strings.ContainsAny(e.Error(), "\x1b\n\r")) || !ok && err != nil && err != io.EOF {
		t.Fatalf("%#v is no clear refusal", err)
	}
	if n%8 != 0 {
		flips[n/8] &^= 0xff >> (n % 8)
	}
	return fmt.Sprintf("%d %x %v", n, flips[:(n+7)/8], err)
}

// fuzz holds that any input is read, or refused with a hint, the same in any chunks.
func fuzz(f *testing.F, seeds []string, opts ...source.Option) {
	for i, seed := range seeds {
		f.Add(seed, uint8(i))
	}
	f.Fuzz(func(t *testing.T, data string, choice uint8) {
		opts := slices.Clone(opts)
		if choice&1 != 0 {
			opts = append(opts, source.WithSkipLines())
		}
		whole, chunked := outcome(t, strings.NewReader(data), opts), outcome(t, testkit.Chunked(strings.NewReader(data), int(choice>>1)+1), opts)
		if whole != chunked {
			t.Errorf("whole: %.300s\nchunks: %.300s", whole, chunked)
		}
	})
}

func FuzzBits(f *testing.F) {
	fuzz(f, []string{"Title\n0101 1\r\n# 2\n01x", "HeadsTailsht\ntrue", "\xff\xfe1\x000\x00", "\ufeff" + strings.Repeat("01", 40)}, source.WithFormat("bits"))
}

func FuzzHex(f *testing.F) {
	fuzz(f, []string{"0x1f, 0xA\nde:ad", "0123456789abcdef012\n30x45", "00000000: 6162 63  abc\n", dumped(make([]byte, 70), true)}, source.WithFormat("hex"))
}

func FuzzInts(f *testing.F) {
	fuzz(f, []string{"1 -2,0x3ff\n4.0e+00", "dice\n123456123456123456123456\n12", "70000", "1,2\n2,2\n3,1\n"}, source.WithFormat("ints"))
}

func FuzzTable(f *testing.F) {
	fuzz(f, []string{"a,v\n1,\"0\"\n2,1\n", "T\n\n# n;v\n1,5;H\n;\n2;T", "\"v\"\n\"1\" 3\n\"2\" 4\n", "n\tv\n\"x\ny\"\t7\n"}, source.WithColumn("v"))
}

func FuzzWAV(f *testing.F) {
	fuzz(f, []string{
		string(wav{bits: 16, channels: 2, after: chunk("LIST", []byte("a"))}.encode([]int{1, -2, 3, 4})),
		string(wav{bits: 32, channels: 1, extensible: true, validBits: 24, length: 0xffffffff}.encode([]int{256, 512})),
	}, source.WithFormat("wav"))
}

func FuzzXZGuard(f *testing.F) {
	fuzz(f, []string{string(testkit.Compress(f, "xz", []byte("0101 0011")))}, source.WithFormat("packed"))
}

func seedsOf(forms map[string]form) (seeds []string) {
	for _, form := range forms {
		seeds = append(seeds, form.data)
	}
	slices.Sort(seeds)
	return seeds
}

func FuzzDump(f *testing.F) {
	fuzz(f, seedsOf(byteForms([]byte("some bytes \xff\x00 of a longer dump....."))))
}

func FuzzIntelHex(f *testing.F) {
	fuzz(f, []string{intelHex([]byte("some bytes \xff\x00 of it"), 8), intelRecord(2, 0, []byte{1, 0}) + intelRecord(0, 8, []byte{7})}, flags("--from hex")...)
}

func FuzzArray(f *testing.F) {
	fuzz(f, []string{cArray([]int{1, 20, 300}, "%[1]du"), "int a[2][2] = {{1, 2}, // x\n{3, 4}};"}, flags("--from ints")...)
}

func FuzzWords(f *testing.F) {
	fuzz(f, []string{"101\n0b11 1", "ff 0x1A3", "12,-7\n", "0010: 12 ab\n0012: 3 4\n", dieharder([]uint64{7, 300}, 12)}, flags("--word-bits 12")...)
}

func FuzzBase64(f *testing.F) {
	fuzz(f, []string{"title!\nmZk=\nmZmZ-_8", "AAAA\r\nAA==", inBase64([]byte("some bytes \xff\x00 of it"), 8)}, flags("--from base64")...)
}

func FuzzJSON(f *testing.F) {
	fuzz(f, append(seedsOf(recordForms([]int{1, 0, -4})), `["01", "1\"0"] # end`, `{"0": 3, "1": 4}`, "[[true, false]]"), flags("--from json")...)
}

func FuzzFields(f *testing.F) {
	fuzz(f, append(seedsOf(recordForms([]int{1, 0, -4})), "v: 1,5 V; w=2\nv: 2 V\nw=3\n"), flags("--column v")...)
}

func FuzzDecimals(f *testing.F) {
	fuzz(f, []string{"0.08 -1.6e-1\n.24", "1700000000.000000001\n1700000000.5\n", "t,v\n0.1,1\n0.35,0\n", "1e288 1e-500"}, flags("--diff --shift 1")...)
}

func FuzzNPY(f *testing.F) {
	fuzz(f, []string{string(npy([]int{1, 0, 0, 1}, "|b1", "2, 2")), string(flatNPY([]int{-1, 9}, ">i8")), string(flatNPY([]int{1 << 30, 3 << 28}, "<f4"))}, flags("--from npy")...)
}

func FuzzPadding(f *testing.F) {
	fuzz(f, []string{string(testkit.Compress(f, "gzip", []byte("0101"))) + "\x00\x00", "BZh9\x17rE8P\x90\x00\x00\x00\x00\x00", "\x78\x9c\x03\x00\x00\x00\x00\x01"}, flags("--from packed")...)
}

func FuzzDetect(f *testing.F) {
	seeds := []string{"", "\x00\x01\x01\x00\x01", "\x01\x00\x06\x00", dumped([]byte("some bytes \xff of a dump"), false), "de ad be ef 01"}
	fuzz(f, slices.Concat(seeds, seedsOf(tableForms([]int{1, 0, 0, 1, 1})), seedsOf(recordForms([]int{1, 0, 5}))))
}

func FuzzLabels(f *testing.F) {
	fuzz(f, []string{"D0:0110 1001\nD0:1100 0101\nD1:0 1\n", "Reading #1: 5\nReading #2: 7\n", "$1 = {1, 2,\n3}\n", "[00] 0c24\n[01] 12ab\nffee\n"})
}

func FuzzClocks(f *testing.F) {
	fuzz(f, []string{"23:59:59.5 a\n00:00:01.25 b\n", "t\n2026-03-04T10:00:00Z\n2026-03-04T10:00:02.5+01:00\n"}, source.WithColumn("1"), source.WithDiff())
}

func FuzzDataFrame(f *testing.F) {
	rows := strings.TrimSuffix(each(uniform(20, 1, 6), `"%[2]d":%[1]d,`), ",")
	fuzz(f, []string{`{"\u0076":{` + rows + "}}", `{"a":"` + strings.Repeat("x", 1<<16) + `","v":["01","10"]}`}, source.WithColumn("v"))
}
