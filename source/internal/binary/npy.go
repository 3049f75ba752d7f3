package binary

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
	"github.com/fairbits/fairbits/source/internal/window"
)

const (
	npyMagic = "\x93NUMPY"
	// maxNPYHeader is also the most that numpy.load takes by default.
	maxNPYHeader = 10_000
	// maxLanes is the most that a model may have.
	maxLanes = 1 << 16
)

// IsNPY reports whether a prefix starts as a NumPy array does.
func IsNPY(prefix []byte) bool { return bytes.HasPrefix(prefix, []byte(npyMagic)) }

// npyField matches one entry of the header, which is a Python dictionary.
var npyField = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`['"](descr|fortran_order|shape)['"]\s*:\s*(?:['"]([^'"]*)['"]|(True|False|\[)|\(([\d\s,L]*)\))`)
})

func badNPY(reason string) error {
	return report.Refuse("the NumPy file "+reason, "save the array again with numpy.save")
}

// OpenNPY reads the header of a NumPy array. Its first axis is time, and the
// others, but for those of length 1, are its lanes.
func OpenNPY(in *window.Reader, _ *report.Ledger) (body Body, err error) {
	fields, err := npyHeader(in)
	if err != nil {
		return body, err
	}
	if body.Type, err = npyType(fields["descr"]); err != nil {
		return body, err
	}
	axes, size, err := npyShape(fields["shape"], body.Type.Size)
	if err != nil {
		return body, err
	}
	body.Lanes = 1
	if len(axes) > 1 && size > 0 {
		lanes := size / int64(body.Type.Size) / axes[0]
		switch {
		case fields["fortran_order"] == "True":
			return body, report.Refuse("the NumPy array is in Fortran order, column by column, so its rows cannot be streamed",
				"save it row by row, as in: numpy.save(FILE, numpy.ascontiguousarray(a))")
		case lanes > maxLanes:
			return body, report.Refuse(fmt.Sprintf("the rows of the NumPy array have %d values, and there may be %d lanes", lanes, maxLanes),
				"if each row is one series, save a.T.copy(); if all values come from one source, save a.ravel()")
		}
		body.Lanes = int(lanes)
	}
	body.Notes = []string{"type " + fields["descr"]}
	body.Reader = &counted{in, "NumPy", size, func() error {
		if len(in.Peek(1)) > 0 {
			return report.Refuse("the NumPy file goes on after its array", "save each array in a file of its own")
		}
		return cmp.Or(in.Failure(), io.EOF)
	}}
	return body, nil
}

func npyHeader(in *window.Reader) (fields map[string]string, err error) {
	if !in.StartsWith(npyMagic) {
		return nil, report.Refuse("the input does not start as a NumPy file does", "try --from auto")
	}
	const lengthAt = len(npyMagic) + 2 // after the version
	start := in.Peek(lengthAt + 4)
	if len(start) < lengthAt+4 {
		return nil, cutShort(in, "NumPy", "in its header")
	}
	length, at := binary.LittleEndian.Uint32(start[lengthAt:]), lengthAt+4
	if version := start[len(npyMagic)]; version == 1 {
		length, at = length&0xffff, lengthAt+2
	} else if version != 2 && version != 3 {
		return nil, badNPY(fmt.Sprintf("is of version %d, not 1, 2 or 3", version))
	}
	if length > maxNPYHeader {
		return nil, badNPY(fmt.Sprintf("has a header of more than %d bytes", maxNPYHeader))
	}
	header := in.Peek(at + int(length))
	if len(header) < at+int(length) {
		return nil, cutShort(in, "NumPy", "in its header")
	}
	fields = map[string]string{}
	for _, match := range npyField().FindAllStringSubmatch(string(header[at:]), -1) {
		fields[match[1]] = match[2] + match[3] + match[4]
	}
	in.Consume(len(header))
	if len(fields) < 3 {
		return nil, badNPY("has no type, order or shape in its header")
	}
	return fields, nil
}

// npySizes has the sizes of bools, signed and unsigned integers, and floats.
var npySizes = map[byte][]int{'b': {1}, 'i': {1, 2, 4, 8}, 'u': {1, 2, 4, 8}, 'f': {4, 8}}

func npyType(descr string) (plan.Type, error) {
	if len(descr) == 3 && slices.Contains([]byte("<>|="), descr[0]) {
		if kind, size := descr[1], int(descr[2]-'0'); slices.Contains(npySizes[kind], size) {
			return plan.Type{Size: size, BigEndian: descr[0] == '>', Signed: kind == 'i', Float: kind == 'f'}, nil
		}
	}
	what := fmt.Sprintf("values of type %q", report.Excerpt([]byte(descr)))
	if descr == "[" {
		what = "records"
	}
	return plan.Type{}, report.Refuse("the NumPy array holds "+what+", not bools, integers or floats of 4 or 8 bytes",
		"save the samples alone, as in: numpy.save(FILE, a.astype(int))")
}

// npyShape returns the axes whose length is not 1, and the bytes of the array.
func npyShape(shape string, itemBytes int) (axes []int64, size int64, err error) {
	size = int64(itemBytes)
	for digits := range bytes.FieldsFuncSeq([]byte(shape), func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.ParseInt(string(digits), 10, 64)
		if err != nil || n > 0 && size > math.MaxInt64/n {
			return nil, 0, badNPY("states a shape that no file can have")
		}
		size *= n
		if n != 1 {
			axes = append(axes, n)
		}
	}
	return axes, size, nil
}
