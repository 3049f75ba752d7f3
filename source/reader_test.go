package source_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
)

// A reading is all that a Reader gave.
type reading struct {
	*source.Reader
	values []int
	err    error
}

func readFrom(src io.Reader, opts ...source.Option) (r reading) {
	if r.Reader, r.err = source.NewReader(src, opts...); r.err != nil {
		return r
	}
	bits, err := testkit.ReadBits(r.Reader)
	width, _ := r.Layout()
	r.values, r.err = oracle.Samples(oracle.Unpack(bits.Data, bits.Len), width), err
	return r
}

func (f form) read() reading { return readFrom(strings.NewReader(f.data), f.opts...) }

func (f form) readChunked(size int) reading {
	return readFrom(iotest.DataErrReader(testkit.Chunked(strings.NewReader(f.data), size)), f.opts...)
}

func (r reading) expect(t *testing.T, name string, want []int) {
	t.Helper()
	if r.Reader == nil {
		t.Errorf("%s: %v", name, r.err)
	} else if r.err != nil || !slices.Equal(r.values, want) || len(r.Warnings()) > 0 {
		t.Errorf("%s: read as %s: %d values, %v and %q, want %d", name, r.Description(), len(r.values), r.err, r.Warnings(), len(want))
	}
}

func expectEveryForm(t *testing.T, want []int, text map[string]form) {
	t.Helper()
	for name, f := range text {
		for change, rewrite := range rewritings {
			form{rewrite(f.data), f.opts}.read().expect(t, name+", "+change, want)
		}
		f.readChunked(1).expect(t, name+", byte by byte", want)
	}
	for name, f := range binaryForms(want) {
		f.read().expect(t, name, want)
		f.readChunked(3).expect(t, name+", in chunks", want)
	}
}

func TestFlipsAreTheSameInEveryForm(t *testing.T) {
	flips := coinFlips(t, 0.3, 400)
	forms := tableForms(flips)
	maps.Copy(forms, flipForms(flips))
	expectEveryForm(t, flips, forms)
	plain(packed(flips)).read().expect(t, "packed", flips)
}

func TestDiceAreTheSameInEveryForm(t *testing.T) {
	for _, least := range []int{0, 1} {
		rolls := uniform(300, least, least+5)
		expectEveryForm(t, rolls, tableForms(rolls))
	}
}

func TestFormsLongerThanThePrefix(t *testing.T) {
	t.Parallel()
	flips, rolls := coinFlips(t, 0.3, 300_000), uniform(70_000, 1, 6)
	for name, f := range flipForms(flips) {
		f.readChunked(9973).expect(t, name, flips)
	}
	for _, forms := range []map[string]form{tableForms(rolls), binaryForms(rolls)} {
		for name, f := range forms {
			f.readChunked(9973).expect(t, name, rolls)
		}
	}
}

func TestLopsidedFlipsAreNotTakenForSamplesOrText(t *testing.T) {
	for _, bias := range []float64{0.001, 0.01, 0.1, 0.2, 0.8, 0.99, 0.999} {
		flips := coinFlips(t, bias, 40_000)
		forms := flipForms(flips)
		forms["packed"], forms["u8"], forms["text"] = plain(packed(flips)), plain(littleEndian(flips, 1)), plain(each(flips, "%[1]d"))
		for _, name := range []string{"packed", "u8", "text", "hex", "hex spaced", "hex wrapped", "hexdump"} {
			forms[name].read().expect(t, name, flips)
		}
	}
	for _, bias := range []float64{0.001, 0.05, 0.3, 0.5, 0.9, 0.999} {
		for seed := range uint64(300) {
			data := testkit.Chain(t, bias, 0, seed, 32+int(seed*seed/40))
			if r := plain(data).read(); r.err != nil || r.Format() != "packed" {
				t.Fatalf("bias %v, seed %d: %v, or another format", bias, seed, r.err)
			}
		}
	}
	marked := append([]byte{0xff, 0xfe}, testkit.Flips(t, 0.999, 5000)...)
	for _, data := range []string{string(marked), strings.Repeat("\x66", 100), "\x99\x99\x99\x99", "UUUV", "\x55\x99", "\xaa", ""} {
		if r := plain(data).read(); r.err != nil || r.Format() != "packed" {
			t.Errorf("%.8q gives %v, or another format", data, r.err)
		}
	}
}

func TestReadings(t *testing.T) {
	signed, high := uniform(500, -300, 300), uniform(500, 2000, 2100)
	wide := uniform(500, -1<<23, 1<<23-1)
	for name, c := range map[string]struct {
		form
		want []int
	}{
		"negative":       {plain(each(signed, "%[1]d\n")), masked(signed, 0xffff)},
		"plus signs":     {plain(each(signed, "%+[1]d ")), masked(signed, 0xffff)},
		"negative wav":   {plain(wav{bits: 24, channels: 1}.encode(signed)), masked(signed, 0xffff)},
		"narrow":         {plain(each(signed, "%[1]d\n"), source.WithWidth(10)), masked(signed, 0x3ff)},
		"12 bits":        {plain(each(high, "%[1]d\n")), high},
		"12 bits u16":    {plain(littleEndian(high, 2)), high},
		"0x":             {plain(each(high, "%#[1]x\n")), high},
		"high bytes":     {plain(littleEndian(uniform(500, 128, 140), 1)), uniform(500, 128, 140)},
		"low bits":       {plain(each(wide, "%[1]d\n"), source.WithLowBits(3)), masked(wide, 7)},
		"low bit of wav": {plain(wav{bits: 24, channels: 1}.encode(wide), source.WithLowBits(1)), masked(wide, 1)},
		"low bit of u8":  {plain(littleEndian(wide, 1), source.WithFormat("u8"), source.WithLowBits(1)), masked(wide, 1)},
		"64 bits":        {plain("18446744073709551615 9223372036854775810", source.WithFormat("ints"), source.WithLowBits(2)), []int{3, 2}},
		"named run":      {plain(each(uniform(45, 1, 6), "%[1]d"), source.WithFormat("ints")), uniform(45, 1, 6)},
		"digits":         {plain("31 4\n15", source.WithFormat("digits")), []int{3, 1, 4, 1, 5}},
		"grouped flips":  {plain("001 110 011", source.WithWidth(3)), []int{1, 6, 3}},
		"short hex":      {plain("A 1F 3", source.WithFormat("hex"), source.WithWidth(8)), []int{10, 31, 3}},
		"three flips":    {plain("101"), []int{1, 0, 1}},
		"only comments":  {plain("# 1 0 1 and nothing else\n\n"), nil},
	} {
		c.read().expect(t, name, c.want)
		c.readChunked(1).expect(t, name+", byte by byte", c.want)
	}
}

func TestRepeatsOfADumpAreExpanded(t *testing.T) {
	data := slices.Concat(testkit.Flips(t, 0.3, 160), bytes.Repeat([]byte("0123456789abcde\xff"), 20_000), testkit.Flips(t, 0.4, 21), make([]byte, 107))
	if got, err := io.ReadAll(testkit.Must(source.NewReader(strings.NewReader(dumped(data, true))))); err != nil || !bytes.Equal(got, data) {
		t.Errorf("%d bytes and %v, want %d", len(got), err, len(data))
	}
}

func TestTheCapturesAreReadWithNoOptions(t *testing.T) {
	for name, want := range map[string]struct {
		format string
		flips  int
	}{
		"ibm-qc-bits.txt": {"bits", 1e6}, "kerrich-coins.txt": {"bits", 2000}, "aquila-qc-shots.txt": {"bits", 3906 * 256},
		"nist-biased-bits.bin": {"u8", 1e6}, "nist-ringosc.bin": {"u8", 1e6}, "infnoise-raw.bin": {"packed", 8 * 1216512},
	} {
		r := testkit.Must(source.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(testkit.Shared(t, "captures/"+name))))))
		bits, err := testkit.ReadBits(r)
		if width, _ := r.Layout(); err != nil || r.Format() != want.format || bits.Len != want.flips || width != 1 {
			t.Errorf("%s is %d bits of %s, and %v", name, bits.Len, r.Description(), err)
		}
	}
}

func TestANamedFormatDoesNotWaitForThePrefix(t *testing.T) {
	flips := coinFlips(t, 0.5, 64)
	for name, f := range map[string]form{
		"packed": plain(packed(flips)),
		"bits":   plain(each(flips, "%[1]d")),
		"hex":    plain(each(asInts(packed(flips)), "%02[1]x ")),
		"ints":   plain("n,v\n"+each(flips, "%[2]d,%[1]d\n"), source.WithColumn("v")),
		"u8":     plain(littleEndian(flips, 1)),
		"u16be":  plain(bigEndian16(flips)),
		"wav":    plain(wav{bits: 16, channels: 1, length: 0xffffffff}.encode(flips)),
	} {
		stalls := testkit.ReaderFunc(func([]byte) (int, error) {
			t.Errorf("%s waited for more input", name)
			return 0, io.EOF
		})
		r := testkit.Must(source.NewReader(io.MultiReader(testkit.Chunked(strings.NewReader(f.data), 1), stalls), append(f.opts, source.WithFormat(name))...))
		got := make([]byte, 8)
		if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, packed(flips)) {
			t.Errorf("%s gives %x and %v", name, got, err)
		}
	}
}

func TestReadGivesWholeBytesAndReadBitsTheRest(t *testing.T) {
	flips := coinFlips(t, 0.3, 805)
	open := func() *source.Reader {
		return testkit.Must(source.NewReader(testkit.Chunked(strings.NewReader(each(flips, "%[1]d")), 11), source.WithFormat("bits")))
	}
	if err := iotest.TestReader(open(), packed(flips[:800])); err != nil {
		t.Error(err)
	}
	r := open()
	testkit.Must(io.ReadAll(r))
	if rest, err := testkit.ReadBits(r); err != nil || !slices.Equal(oracle.Samples(oracle.Unpack(rest.Data, rest.Len), 1), flips[800:]) {
		t.Errorf("%d flips were left, and %v", rest.Len, err)
	}
}

func TestASourcesErrorFollowsItsValuesAndStays(t *testing.T) {
	broken := errors.New("broken")
	rolls := uniform(100, 10, 20)
	for _, format := range []string{"auto", "ints"} {
		// The last token may be incomplete, so it is no value.
		r := readFrom(io.MultiReader(strings.NewReader(each(rolls, "%[1]d\n")+"1"), iotest.ErrReader(broken)), source.WithFormat(format))
		if _, again := r.Read(make([]byte, 1)); r.err != broken || again != broken || !slices.Equal(r.values, rolls) {
			t.Errorf("%s: %d values, %v and then %v", format, len(r.values), r.err, again)
		}
		if r := readFrom(testkit.ReaderFunc(func([]byte) (int, error) { return 0, nil }), source.WithFormat(format)); !errors.Is(r.err, io.ErrNoProgress) {
			t.Errorf("%s: a source that never answers gives %v", format, r.err)
		}
	}
}

func TestDoubtsAreWarnings(t *testing.T) {
	text := each(coinFlips(t, 0.3, 600), "%[1]d")
	for want, f := range map[string]form{
		"looks like text":    plain(text, source.WithFormat("packed")),
		"text read as one":   plain(text[:100], source.WithFormat("u8")),
		"an index or times":  plain("ms,adc\n"+each(uniform(200, 500, 520), "%[2]d5,%[1]d\n"), source.WithFormat("ints")),
		"add --column":       plain(each(uniform(12, 1, 6), "%[2]d,%[1]d\n"), source.WithFormat("digits")),
		"every other byte":   plain(littleEndian(coinFlips(t, 0.3, 24), 2)),
		"too short to tell":  plain("UUUV"),
		"too few flips are ": plain(append(make([]byte, 99), 1)),
	} {
		if r := f.read(); r.err != nil || len(r.Warnings()) != 1 || !strings.Contains(r.Warnings()[0], want) {
			t.Errorf("want a warning with %q, got %q and %v", want, r.Warnings(), r.err)
		}
	}
}

func TestDescription(t *testing.T) {
	f := plain(testkit.Compress(t, "gzip", []byte(rewritings["UTF-16LE"]("My dice\nn;face\n"+each(uniform(300, 1, 6), "%[2]d;%[1]d\n")))))
	const want = `integers as text, UTF-16, column 2 "face" of a table with semicolons, 3 bits a sample, after 1 title line, in gzip`
	if got := f.read().Description(); got != want {
		t.Errorf("got %s", got)
	}
}
