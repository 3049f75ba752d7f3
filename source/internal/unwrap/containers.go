package unwrap

import (
	"regexp"
	"strings"
	"sync"

	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

const (
	convertSound   = "convert it, as in: sox FILE -t wav - | fairbits extract"
	recordSound    = "record to PCM WAV, as lossy sound has lost its noise"
	exportPixels   = "export its bare pixels, as in: convert FILE -depth 16 -endian LSB gray:- | fairbits extract --from u16le"
	capturePixels  = "capture bare pixels, as a lossy image has lost its noise"
	saveFromR      = "save the values from R as text, with write or write.csv"
	exportTimeTags = "export the time tags of one channel as text, and add --diff"
	saveAsNumPy    = "save the values with numpy.save, or as text"
)

// A container is a file that holds flips only inside a structure that would
// otherwise be read as flips too. In its magic, '?' stands for any byte.
type container struct{ magic, what, instead string }

// Raw flips of any bias match one of these less than once in a million.
var containers = []container{
	{"PK\x03\x04", "a zip archive or a spreadsheet such as xlsx", "save the sheet as CSV, or unpack the archive or npz file, as in: unzip -p FILE | fairbits extract"},
	{"PK\x05\x06\x00\x00", "an empty zip archive", "give the capture itself"},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "an old Office file such as xls", "save the sheet as CSV"},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it, as in: 7z x -so FILE | fairbits extract"},
	{"Rar!\x1a\x07", "a rar archive", "unpack it, as in: bsdtar -xOf FILE | fairbits extract"},
	{"\x04\x22\x4d\x18", "compressed with lz4", "decompress it, as in: lz4 -dc FILE | fairbits extract"},
	{"LZIP\x01", "compressed with lzip", "decompress it, as in: lzip -dc FILE | fairbits extract"},
	{"\x5d\x00\x00??\xff\xff\xff\xff\xff\xff\xff\xff", "compressed with lzma", "decompress it, as in: xz -dc FILE | fairbits extract"},
	{"%PDF-", "a PDF document", "save its values as text"},
	{"{\\rtf", "an RTF document", "save it as plain text"},
	{"MATLAB 5.0 MAT", "a MATLAB file", "export the values as CSV"},
	{"\x89HDF\r\n", "an HDF5 file", "export the dataset as CSV or as bare samples"},
	{"PAR1\x15", "a Parquet file", "export the column as CSV"},
	{"SQLite format 3", "an SQLite database", "export the column as CSV"},
	{"\x1f\x9d\x90", "compressed with compress", "decompress it, as in: gzip -dc FILE | fairbits extract"},
	{"\x89LZO\x00\r\n", "compressed with lzop", "decompress it, as in: lzop -dc FILE | fairbits extract"},
	{"!<arch>\n", "an ar archive", "unpack it, as in: ar p FILE | fairbits extract"},
	{"MSCF\x00\x00\x00\x00", "a cab archive", "unpack it, as in: cabextract -p FILE | fairbits extract"},
	{"\x80\x04\x95????\x00\x00\x00\x00", "a Python pickle", saveAsNumPy},
	{"\x80\x05\x95????\x00\x00\x00\x00", "a Python pickle", saveAsNumPy},
	{"ARROW1", "an Arrow or Feather file", "export the column as CSV"},
	{"TDSm????\x69\x12", "a LabVIEW TDMS file", "export the channel as CSV"},
	{"CDF\x01\x00", "a netCDF file", "export the variable as CSV"},
	{"X\n\x00\x00\x00?\x00???\x00", "an RDS file of R", saveFromR},
	{"RDX?\nX\n", "an RData file of R", saveFromR},
	{"root\x00???\x00\x00\x00", "a ROOT file", "export the branch as CSV, or read it with uproot and save it with numpy.save"},
	{"PQTTTR\x00", "a PicoQuant file of time tags (PTU)", exportTimeTags},
	{"PQHISTO\x00", "a PicoQuant histogram (PHU)", "record time tags instead, as a histogram keeps no order of events"},
	{"PicoHarp 300\x00", "a PicoQuant file", exportTimeTags},
	{"HydraHarp\x00", "a PicoQuant file", exportTimeTags},
	{"TimeHarp 2", "a PicoQuant file", exportTimeTags},
	{"<SALEAE>", "a binary export of a Saleae logic analyser", "export it as CSV instead, and add --diff for the times of its edges"},
	{"\xd4\xc3\xb2\xa1\x02\x00", "a packet capture", "export the payloads as bare bytes"},

	{"fLaC", "FLAC sound", "decode it, as in: flac -dc FILE | fairbits extract"},
	{"FORM????AIF", "AIFF sound", convertSound},
	{".snd\x00\x00", "Sun AU sound", convertSound},
	{"caff\x00\x01", "CAF sound", convertSound},
	{"riff\x2e\x91\xcf\x11", "Wave64 sound", convertSound},
	{"wvpk", "WavPack sound", convertSound},
	{"NIST_1A\n", "NIST SPHERE sound", convertSound},
	{"Creative Voice File", "VOC sound", convertSound},
	{"OggS\x00", "an Ogg file", recordSound},
	{"ID3?\x00\x00\x00", "an MP3 file", recordSound},
	{"#!AMR", "AMR sound", recordSound},
	{"\x00\x00??ftyp", "MP4 sound or video, or a HEIC or AVIF image", recordSound + ", or capture bare pixels"},
	{"\x1a\x45\xdf\xa3", "Matroska or WebM sound or video", recordSound + ", or capture bare pixels"},
	{"RIFF????AVI ", "AVI video", "save its frames as pictures with no loss, and export their bare pixels"},

	{"\x89PNG\r\n", "a PNG image", exportPixels},
	{"BM????\x00\x00\x00\x00??\x00\x00?\x00\x00\x00", "a BMP image", exportPixels},
	{"GIF8?a", "a GIF image", exportPixels},
	{"II*\x00", "a TIFF image or a camera's raw file", exportPixels},
	{"MM\x00*", "a TIFF image or a camera's raw file", exportPixels},
	{"RIFF????WEBP", "a WebP image", exportPixels},
	{"SIMPLE  =   ", "a FITS image", exportPixels},
	{"v/1\x01\x02", "an OpenEXR image", exportPixels},
	{"\x00\x00\x00\x0cjP  ", "a JPEG 2000 image", exportPixels},
	{"\xff\xd8\xff\xe0??JFIF", "a JPEG image", capturePixels},
	{"\xff\xd8\xff\xe0??AVI1", "a JPEG image", capturePixels},
	{"\xff\xd8\xff\xe1??Exif", "a JPEG image", capturePixels},
	{"\xff\xd8\xff\xee??Adobe", "a JPEG image", capturePixels},
	{"\xff\xd8\xff\xdb\x00", "a JPEG image", capturePixels},
}

// The magics of deepContainers lie too far in to wait for, unless sniffing waits anyway.
var deepContainers = []container{
	{strings.Repeat("?", 257) + "ustar", "a tar archive", "unpack it, as in: tar -xOf FILE | fairbits extract"},
	{strings.Repeat("?", 128) + "DICM\x02\x00", "a DICOM image", exportPixels},
}

// A textHeader is a container whose first bytes could well start a text of
// values, so that all of its header must match.
type textHeader struct {
	container
	pattern func() *regexp.Regexp
}

func compiled(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var textHeaders = []textHeader{
	{container{"P", "a PBM, PGM or PPM image", exportPixels},
		compiled(`^P([2356]\s+(#.*\s+)*\d+\s+\d+\s+(#.*\s+)*(15|255|1023|4095|16383|65535)\s|[14]\s+(#.*\s+)*([1-9]\d+ \d+|\d [1-9]\d+)\r?\n|7\nWIDTH )`)},
	{container{"", "a value change dump (VCD)", "export the one signal as CSV, with a row for each sample, or for each edge and then add --diff"},
		compiled(`^(META .*\n)?\s*\$(date|version|timescale|comment|scope)\s[^$]*\$end\b`)},
	{container{"07070", "a cpio archive", "unpack it, as in: cpio -i --to-stdout < FILE | fairbits extract"},
		compiled(`^07070([12][[:xdigit:]]{104}|7[0-7]{70})[^\x00\n]+\x00`)},
}

func (c container) refusal() error {
	return report.Refuse("the input is "+c.what, c.instead+"; "+rawHint)
}

// RefuseContainer returns an error that names the container that in starts with,
// if any. Unless it may wait, it reads only for as long as a magic matches.
func RefuseContainer(in *window.Reader, mayWait bool) error {
	const headerBytes = 512
	for _, c := range containers {
		if in.StartsWith(c.magic) {
			return c.refusal()
		}
	}
	if !mayWait {
		return nil
	}
	for _, c := range deepContainers {
		if in.StartsWith(c.magic) {
			return c.refusal()
		}
	}
	for _, h := range textHeaders {
		if in.StartsWith(h.magic) && h.pattern().Match(in.Peek(headerBytes)) {
			return h.refusal()
		}
	}
	return nil
}
