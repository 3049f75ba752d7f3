package source_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/source"
)

// laidOut is a source that states a layout.
type laidOut struct {
	io.Reader
	width, lanes int
}

func (l laidOut) Layout() (width, lanes int) { return l.width, l.lanes }

func init() {
	register := func(name, magic string, width, lanes int) {
		source.RegisterFormat(source.Format{
			Name:   name,
			Detect: func(prefix []byte) bool { return bytes.HasPrefix(prefix, []byte(magic)) },
			Open: func(src io.Reader) (io.Reader, error) {
				_, err := io.CopyN(io.Discard, src, int64(len(magic)))
				return laidOut{src, width, lanes}, err
			},
		})
	}
	register("test.stereo", "stereo12:", 12, 2)
	register("test.flips", "flips:", 1, 1)
	register("test.gif", "GIF88a", 8, 1)
}

func packedAt(values []int, width int) []byte { return oracle.Pack(oracle.FromSamples(values, width)) }

// selected is the oracle of the steps, in their order.
func selected(values []int, lanes, channel int, diff bool, shift, lowBits int) (samples []int) {
	for i, v := range values {
		if channel != 0 && i%lanes != channel-1 || diff && i < lanes {
			continue
		} else if diff {
			v -= values[i-lanes]
		}
		samples = append(samples, v>>shift&(1<<lowBits-1))
	}
	return samples
}

func TestEveryFormatWithSamplesSelectsAlike(t *testing.T) {
	t.Parallel()
	type capture struct {
		form
		values []int
		lanes  int
	}
	signed, unsigned, small := uniform(360, -2000, 2000), uniform(360, 0, 4095), uniform(360, 0, 63)
	flipText := each(oracle.Samples(oracle.FromSamples(unsigned, 12), 1), "%[1]d")
	for name, c := range map[string]capture{
		"ints":      {plain(each(signed, "%[1]d\n")), signed, 1},
		"0x":        {plain(each(unsigned, "%#[1]x\n")), unsigned, 1},
		"hex words": {flagged(each(unsigned, "%[1]X\n"), "--word-bits 12"), unsigned, 1},
		"digits":    {plain(each(masked(small, 7), "%[1]d")), masked(small, 7), 1},
		"columns":   {flagged("a,b,c\n"+rows(signed, 3, "%[1]d", ","), "--column a,b,c"), signed, 3},
		"decimals":  {plain(each(signed, "%[1]de-3\n")), signed, 1},
		"JSON":      {recordForms(signed)["API reply"], signed, 1},
		"log":       {recordForms(signed)["log"], signed, 1},
		"C array":   {plain(cArray(unsigned, "%[1]d")), unsigned, 1},
		"u8":        {plain(littleEndian(small, 1)), small, 1},
		"xxd of u8": {plain(dumped(littleEndian(small, 1), false)), small, 1},
		"u16be":     {plain(bigEndian16(unsigned)), unsigned, 1},
		"u32le":     {plain(littleEndian(unsigned, 4)), unsigned, 1},
		"WAV":       {plain(wav{bits: 16, channels: 2}.encode(signed)), signed, 2},
		"float WAV": {plain(floatWAV(signed, 3)), signed, 3},
		"NumPy":     {plain(npy(signed, ">i4", "90, 4")), signed, 4},
		"plug-in":   {plain("stereo12:" + string(packedAt(unsigned, 12))), unsigned, 2},
		"packed":    {flagged(packedAt(unsigned, 12), "--from packed --width 12"), unsigned, 1},
		"bits":      {flagged(flipText, "--from bits --width 12"), unsigned, 1},
		"words":     {flagged(each(unsigned, "%[1]b\n"), "--word-bits 12 --width 12"), unsigned, 1},
	} {
		for _, channel := range []int{0, 1, c.lanes} {
			for _, diff := range []string{"", " --diff"} {
				for _, bits := range [][2]int{{0, 1}, {0, 8}, {2, 3}, {9, 11}} {
					line := fmt.Sprintf("--shift %d --low-bits %d%s", bits[0], bits[1], diff)
					wantLanes := c.lanes
					if channel != 0 {
						line, wantLanes = fmt.Sprint(line, " --channel ", channel), 1
					} else if name == "columns" {
						wantLanes = 1
					}
					r := form{c.data, slices.Concat(c.opts, flags(line))}.readChunked(555)
					if r.expect(t, name+" "+line, selected(c.values, c.lanes, channel, diff != "", bits[0], bits[1])); r.err == nil {
						if width, lanes := r.Layout(); width != bits[1] || lanes != wantLanes {
							t.Errorf("%s %s has width %d and %d lanes", name, line, width, lanes)
						}
					}
				}
			}
		}
		expectRefusal(t, form{c.data, slices.Concat(c.opts, flags("--channel 5"))}, "no channel 5", "--channel")
	}
}

func TestABatchOfSamplesIsHeldToTheWidth(t *testing.T) {
	for _, c := range []struct {
		first, late int
		fits        bool
	}{{7, 15, true}, {7, 16, false}, {7, -8, true}, {7, -9, false}, {8, -1, false}, {-1, 8, false}, {-8, 7, true}} {
		for _, at := range []int{100, 700} {
			values := uniform(2000, 0, 7)
			values[0], values[at] = c.first, c.late
			r := flagged(flatNPY(mapped(values, func(v int) int { return v<<2 | 3 }), ">i2"), "--width 4 --shift 2").read()
			if !c.fits {
				values = values[:at]
			}
			if (r.err == nil) != c.fits || !slices.Equal(r.values, masked(values, 15)) {
				t.Errorf("%+v at %d gives %d values and %v", c, at, len(r.values), r.err)
			}
		}
	}
}

func TestAShiftAloneKeepsTheSign(t *testing.T) {
	flagged("-1 -8 -9 7 8", "--shift 3").read().expect(t, "numbers", []int{0xffff, 0xffff, 0xfffe, 0, 1})
	unsigned := uniform(40, 0, 4095)
	r := flagged(packedAt(unsigned, 12), "--width 12 --shift 5").read()
	r.expect(t, "packed", selected(unsigned, 1, 0, false, 5, 7))
	expectEach(t, selected(unsigned, 1, 0, false, 5, 7), map[string]form{
		"spaced hex":   flagged(joined(packedAt(unsigned, 12), "%02x", " "), "--width 12 --shift 5"),
		"spaced flips": flagged(joined(oracle.FromSamples(unsigned, 12), "%d", " "), "--width 12 --shift 5"),
	})
	small := uniform(200, 0, 31)
	flagged(littleEndian(small, 1), "--width 3 --shift 2").read().expect(t, "a width for what is left", selected(small, 1, 0, false, 2, 3))
	expectRefusal(t, flagged(packedAt(unsigned, 12), "--width 12 --shift 12"), "none left", "--shift")
	expectRefusal(t, flagged(packedAt(unsigned, 12), "--shift 1"), "holds flips", "--width")
}

func TestAChannelOfFlips(t *testing.T) {
	flips := coinFlips(t, 0.4, 300)
	expectEach(t, selected(flips, 3, 2, false, 0, 1), map[string]form{
		"NumPy":   flagged(npy(flips, "|b1", "100, 3"), "--channel 2"),
		"columns": flagged("a,b,c\n"+rows(flips, 3, "%[1]d", ","), "--column a,b,c --channel 2"),
		"words":   flagged(strings.NewReplacer("0", "T", "1", "H").Replace("a,b,c\n"+rows(flips, 3, "%[1]d", ",")), "--column a,b,c --channel 2"),
	})
}

func TestARegisteredFormatTakesAWidth(t *testing.T) {
	rolls := uniform(64, 0, 7)
	for name, f := range map[string]form{
		"flips":         flagged("flips:"+string(packedAt(rolls, 3)), "--width 3"),
		"named flips":   flagged("flips:"+string(packedAt(rolls, 3)), "--width 3 --from test.flips"),
		"wider samples": flagged("stereo12:"+string(packedAt(rolls, 12)), "--width 3"),
	} {
		r := f.readChunked(5)
		if r.expect(t, name, rolls); r.err == nil {
			if width, _ := r.Layout(); width != 3 {
				t.Errorf("%s has width %d", name, width)
			}
		}
	}
	expectRefusal(t, flagged("stereo12:"+string(packedAt([]int{1, 8}, 12)), "--width 3"), "sample 2, which is 8, is too wide", "--width 8")
}

func TestARegisteredFormatMayReadAContainer(t *testing.T) {
	plain("GIF88a\x07\x09").read().expect(t, "claimed", []int{7, 9})
	expectRefusal(t, plain("GIF89a\x07\x09"), "a GIF image", "pixels")
}
