//go:build linux

package main

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

// A detour is a file that is refused with a hint to use another tool.
type detour struct {
	make string // a line of shell that writes FILE from the files of toolFiles
	file string
	like string // arguments that give the same output
}

const (
	likeFlips    = "flips"
	likeReadings = "readings --from u16le"
	likeSound    = "sound.wav"
	python       = "command -p python3" // the system's, whose packages CI installs
	asPicture    = "convert -size 100x60 -depth 16 -endian LSB gray:readings "
)

var detours = []detour{
	{make: "zip f.zip flips", file: "f.zip", like: likeFlips},
	{make: "7z a f.7z flips", file: "f.7z", like: likeFlips},
	{make: "true", file: "f.rar", like: likeFlips},
	{make: "true", file: "f.cab", like: likeFlips},
	{make: "lz4 flips f.lz4", file: "f.lz4", like: likeFlips},
	{make: "lzip -k flips", file: "flips.lz", like: likeFlips},
	{make: "lzop flips", file: "flips.lzo", like: likeFlips},
	{make: "xz -k --format=lzma flips", file: "flips.lzma", like: likeFlips},
	{make: "xz -k --delta --lzma2 flips", file: "flips.xz", like: likeFlips},
	{make: "compress -cf flips >f.Z", file: "f.Z", like: likeFlips},
	{make: "zstd --long=29 <flips >f.zst", file: "f.zst", like: likeFlips},
	{make: "ar rcS f.a flips", file: "f.a", like: likeFlips},
	{make: "tar cf f.tar flips", file: "f.tar", like: likeFlips},
	{make: "cpio -o -H newc <<<flips >f.cpio", file: "f.cpio", like: likeFlips},
	{make: "flac sound.wav", file: "sound.flac", like: likeSound},
	{make: "sox sound.wav f.aiff", file: "f.aiff", like: likeSound},
	{make: "sox sound.wav f.au", file: "f.au", like: likeSound},
	{make: "sox sound.wav -B f.wav", file: "f.wav", like: likeSound},
	{make: "true", file: "unfinished.wav", like: likeSound},
	{make: asPicture + "f.png", file: "f.png", like: likeReadings},
	{make: asPicture + "f.tiff", file: "f.tiff", like: likeReadings},
	{make: asPicture + "f.pgm", file: "f.pgm", like: likeReadings},
	{make: "base64 -w 70 flips >f.txt", file: "f.txt", like: likeFlips},
	{make: "true", file: "deep.json", like: "rolls"},
	{make: python + " -c 'import numpy; numpy.save(\"f.npy\", numpy.asfortranarray(numpy.loadtxt(\"rolls\", int).reshape(-1, 2)))'", file: "f.npy", like: "rolls --lanes 2"},
	{make: python + " -c 'import numpy; numpy.save(\"f.npy\", numpy.loadtxt(\"rolls\", numpy.float16))'", file: "f.npy", like: "rolls"},
}

func littleEndian(fields ...any) (data []byte) {
	for _, field := range fields {
		data = testkit.Must(binary.Append(data, binary.LittleEndian, field))
	}
	return data
}

// asRAR stores a file as RAR 4 does, as no free program writes that.
func asRAR(data []byte) []byte {
	block := func(kind uint8, flags uint16, body []byte) []byte {
		rest := littleEndian(kind, flags, uint16(7+len(body)), body)
		return littleEndian(uint16(crc32.ChecksumIEEE(rest)), rest)
	}
	size := uint32(len(data))
	file := littleEndian(size, size, uint8(3), crc32.ChecksumIEEE(data), uint32(0x21<<16), []byte{20, 0x30}, uint16(1), uint32(0o100644), []byte("f"))
	return slices.Concat([]byte("Rar!\x1a\x07\x00"), block(0x73, 0, make([]byte, 6)), block(0x74, 0x8000, file), data, block(0x7b, 0x4000, nil))
}

// asCabinet stores a file of up to 32 KiB.
func asCabinet(data []byte) []byte {
	const filesAt, dataAt = 44, 62
	size := uint32(len(data))
	return littleEndian([]byte("MSCF"), []uint32{0, dataAt + 8 + size, 0, filesAt, 0}, []uint16{0x0103, 1, 1, 0, 0, 0},
		uint32(dataAt), []uint16{1, 0}, size, uint32(0), []uint16{0, 0x21, 0, 0}, []byte("f\x00"),
		uint32(0), uint16(size), uint16(size), data)
}

func toolFiles(t *testing.T) map[string][]byte {
	flips, rolls := testkit.Flips(t, 0.4, 3000), testkit.Uniform(1, 6, 2000)
	readings := testkit.Tone(1, 6000, 1000, 0, 1, 9)
	unfinished := asWAV(readings)
	binary.LittleEndian.PutUint32(unfinished[40:], 200)
	list := strings.Join(strings.Fields(string(asLines(rolls, 0))), ",")
	return map[string][]byte{
		"flips": flips, "rolls": asLines(rolls, 0), "readings": asPCM(readings), "sound.wav": asWAV(readings),
		"f.rar": asRAR(flips), "f.cab": asCabinet(flips), "unfinished.wav": unfinished,
		"deep.json": fmt.Appendf(nil, `{"meta": %s1%s, "KEY": [%s]}`, strings.Repeat("[", 70), strings.Repeat("]", 70), list),
	}
}

var toolHint = regexp.MustCompile(`(?:as in|use): ((?:[a-z0-9]+ [^;"\n]*(?:FILE|OUT)|numpy\.)[^;"\n]*)`)

// lineFor completes a hint as a user would, so that it writes the fair bytes.
func lineFor(hint, file string) string {
	switch {
	case strings.HasPrefix(hint, "numpy."):
		return python + fmt.Sprintf(` -c 'import numpy; FILE = "%s"; a = numpy.load(FILE); %s' && fairbits extract %[1]s`, file, hint)
	case strings.Contains(hint, "OUT.wav"):
		return strings.Replace(hint, "IN", file, 1) + " && fairbits extract OUT.wav"
	}
	return strings.Replace(hint, "FILE", file, 1)
}

func needProgram(t *testing.T, line string) {
	t.Helper()
	if program, _, _ := strings.Cut(line, " "); exec.Command("sh", "-c", "command -v "+program).Run() != nil {
		t.Skip("needs", program)
	}
	if strings.Contains(line, "numpy") && exec.Command("sh", "-c", python+" -c 'import numpy'").Run() != nil {
		t.Skip("needs numpy")
	}
}

func TestEachHintThatNamesAToolWorksWithIt(t *testing.T) {
	t.Parallel()
	files, untried, skipped := toolFiles(t), toolHintsInSource(t), false
	for _, d := range detours {
		t.Run(d.file, func(t *testing.T) {
			defer func() { skipped = skipped || t.Skipped() }()
			needProgram(t, d.make)
			f := folderOf(t, files)
			f.run(0, d.make)
			_, messages := f.run(1, "fairbits extract "+d.file)
			hint := f.find(toolHint.String(), messages)[0]
			line := lineFor(hint, d.file)
			needProgram(t, line)
			got, _ := f.run(0, "set -o pipefail; "+line)
			if want, _ := f.run(0, "fairbits extract "+d.like); got != want {
				t.Errorf("%s gives %d bytes, and %s gives %d", line, len(got), d.like, len(want))
			}
			untried = slices.DeleteFunc(untried, func(other string) bool { return other == hint })
		})
	}
	if len(untried) > 0 && !skipped {
		t.Errorf("no detour tries %q", untried)
	}
}

// toolHintsInSource returns those that package source can give.
func toolHintsInSource(t *testing.T) (hints []string) {
	err := filepath.WalkDir(filepath.Join(testkit.Root(), "source"), func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			for _, match := range toolHint.FindAllStringSubmatch(contents(path, ""), -1) {
				hints = append(hints, match[1])
			}
		}
		return err
	})
	if err != nil || len(hints) == 0 {
		t.Fatalf("%d hints were found: %v", len(hints), err)
	}
	return hints
}

func TestTheOutputOfALogicAnalyserAndOfOd(t *testing.T) {
	t.Parallel()
	flips := testkit.Flips(t, 0.4, 501)
	var samples []byte // channel 0 has the flips, and channel 1 others
	for i := range 8 * len(flips) {
		samples = append(samples, flips[i/8]>>(7-i%8)&1|byte(i/3%2)<<1)
	}
	const analyse = "sigrok-cli -I binary:numchannels=2:samplerate=1000 -i samples "
	for _, line := range []string{
		"od -tx4z flips | fairbits extract", "od -tx8z flips | fairbits extract",
		analyse + "-C 0 -O bits | fairbits extract", analyse + "-O bits | fairbits extract --column 0",
		analyse + "-O hex | fairbits extract --column 0",
	} {
		t.Run(line, func(t *testing.T) {
			needProgram(t, line)
			f := folderOf(t, map[string][]byte{"flips": flips, "samples": samples})
			if got, messages := f.run(0, line); got != string(extracted(flips)) {
				t.Errorf("it gives other bytes:\n%s", messages)
			}
		})
	}
}
