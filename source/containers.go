package source

import "strings"

// containers are files that hold flips only inside a structure that would
// otherwise be read as flips too.
var containers = []struct{ magic, what, instead string }{
	{"PK\x03\x04", "a zip archive or a spreadsheet such as xlsx", "save the sheet as CSV, or unpack the archive, as in: unzip -p FILE | fairbits extract"},
	{"PK\x05\x06\x00\x00", "an empty zip archive", "give the capture itself"},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "an old Office file such as xls", "save the sheet as CSV"},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it, as in: 7z x -so FILE | fairbits extract"},
	{"Rar!\x1a\x07", "a rar archive", "unpack it, as in: unrar p -inul FILE | fairbits extract"},
	{"\x04\x22\x4d\x18", "compressed with lz4", "decompress it, as in: lz4 -dc FILE | fairbits extract"},
	{"LZIP\x01", "compressed with lzip", "decompress it, as in: lzip -dc FILE | fairbits extract"},
	{"\x5d\x00\x00??\xff\xff\xff\xff\xff\xff\xff\xff", "compressed with lzma", "decompress it, as in: xz -dc FILE | fairbits extract"},
	{"%PDF-", "a PDF document", "save its values as text"},
	{"{\\rtf", "an RTF document", "save it as plain text"},
	{"\x93NUMPY", "a NumPy array", "write its bare values with tofile, and name their type with --from"},
	{"MATLAB 5.0 MAT", "a MATLAB file", "export the values as CSV"},
	{"\x89HDF\r\n", "an HDF5 file", "export the dataset as CSV or as bare samples"},
	{"PAR1\x15", "a Parquet file", "export the column as CSV"},
	{"SQLite format 3", "an SQLite database", "export the column as CSV"},
	{"fLaC", "FLAC sound", "decode it, as in: flac -dc FILE | fairbits extract"},
	{"OggS\x00", "an Ogg file", "record to PCM WAV, as lossy sound has lost its noise"},
	{"ID3?\x00\x00\x00", "an MP3 file", "record to PCM WAV, as lossy sound has lost its noise"},
	{"FORM????AIF", "AIFF sound", "convert it, as in: sox FILE -t wav - | fairbits extract"},
	{"\x89PNG\r\n", "a PNG image", "export its bare pixels, and name their type with --from"},
	{"\xff\xd8\xff\xe0??JFIF", "a JPEG image", "capture bare pixels, as a lossy image has lost its noise"},
	{"\xff\xd8\xff\xe1??Exif", "a JPEG image", "capture bare pixels, as a lossy image has lost its noise"},
}

// tarMagic lies too far in to wait for, unless detection waits anyway.
var tarMagic = strings.Repeat("?", 257) + "ustar"

func refuseContainer(in *peeker, mayWait bool) error {
	for _, c := range containers {
		if in.startsWith(c.magic) {
			return refuse("the input is "+c.what, c.instead+"; "+rawHint)
		}
	}
	if mayWait && in.startsWith(tarMagic) {
		return refuse("the input is a tar archive", "unpack it, as in: tar -xOf FILE | fairbits extract; "+rawHint)
	}
	return nil
}
