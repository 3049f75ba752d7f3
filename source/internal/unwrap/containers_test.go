package unwrap

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/source/internal/window"
)

func TestRawFlipsSeldomMatchAContainer(t *testing.T) {
	all := slices.Concat(containers, deepContainers, []container{textHeaders[2].container, {magic: "$?????$end"}})
	const digitsAndBlanks = "0123456789 \t\n\f\r"
	// Any header of Netpbm starts in one of these ways.
	for _, kind := range "1234567" {
		for _, blank := range " \t\n\f\r" {
			start := string([]rune{'P', kind, blank})
			all = append(all, container{magic: start + "#"}, container{magic: start + "WIDTH"})
			for _, next := range digitsAndBlanks {
				for _, last := range digitsAndBlanks + "#" {
					all = append(all, container{magic: start + string([]rune{next, last})})
				}
			}
		}
	}
	for bias := 0.01; bias < 1; bias += 0.02 {
		total := 0.0
		for _, c := range all {
			heads, flips := 0, 0
			for _, b := range []byte(strings.ReplaceAll(c.magic, "?", "")) {
				heads, flips = heads+bits.OnesCount8(b), flips+8
			}
			total += math.Pow(bias, float64(heads)) * math.Pow(1-bias, float64(flips-heads))
		}
		if total >= 1e-6 {
			t.Errorf("at bias %.2f, the chance is %.2g", bias, total)
		}
	}
}

func TestContainersAreNamed(t *testing.T) {
	for start, want := range map[string]string{
		"BM\x36\x0c\x00\x00\x00\x00\x00\x00\x36\x04\x00\x00\x28\x00\x00\x00": "BMP",
		"P5\n# camera\n640 480\n255\n":                                       "PGM",
		"P1\n16 16\n0 1 1 0":                                                 "PBM",
		".snd\x00\x00\x00\x18":                                               "AU sound",
		"caff\x00\x01\x00\x00":                                               "CAF",
		"MM\x00*\x00\x00\x00\x08":                                            "TIFF",
		"\xff\xd8\xff\xdb\x00\x43":                                           "JPEG",
		"!<arch>\nnoise.bin/":                                                "ar archive",
		"070701" + strings.Repeat("0", 104) + "noise\x00":                    "cpio",
		"X\n\x00\x00\x00\x03\x00\x04\x03\x01\x00\x03\x05\x00":                "RDS",
		"RDX3\nX\n\x00":                                                      "RData",
		"root\x00\x00\xf5\x54\x00\x00\x00\x64":                               "ROOT",
		"PQTTTR\x00\x001.0.00":                                               "PicoQuant",
		"PicoHarp 300\x00\x00":                                               "PicoQuant",
		"<SALEAE>\x00\x00\x00\x00":                                           "Saleae",
		"\n$date\n\tMon May 4\n$end\n":                                       "VCD",
		"META samplerate: 1000\n$version libsigrok $end\n":                   "VCD",
		"$date,$price\n1,2\n":                                                "",
		"root mean square\n1\n":                                              "",
		"BMP280 log\n1013\n1012\n":                                           "",
		"P1 1 0 1 1 0\n":                                                     "",
		"0707011234\n":                                                       "",
	} {
		err := RefuseContainer(window.NewReader(strings.NewReader(start)), true)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", start, err, want)
		}
	}
}
