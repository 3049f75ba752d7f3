package fairbits_test

import (
	"io"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/source/assess"
	"github.com/fairbits/fairbits/stream"
	"github.com/fairbits/fairbits/stream/inspect"
)

func errorOf[T any](_ T, err error) error { return err }

func TestMisuseIsAnErrorAndNoPanic(t *testing.T) {
	flips := func() io.Reader { return strings.NewReader("\x12\x9a\x55") }
	negative := testkit.ReaderFunc(func([]byte) (int, error) { return -1, nil })
	for want, errs := range map[string][]error{
		"an option is nil": {
			errorOf(stream.NewReader(flips(), nil)), errorOf(stream.NewWriter(io.Discard, nil)), errorOf(stream.NewDrawer(flips(), nil)),
			errorOf(source.NewReader(flips(), nil)), errorOf(inspect.Read(flips(), nil)), errorOf(assess.MinEntropy(assess.Samples{Bits: bitpack.FromBytes([]byte("ab")), Width: 1}, nil)), source.Validate(nil),
		},
		"impossible count": {
			errorOf(source.NewReader(negative)), errorOf(io.ReadAll(source.Tee(negative, io.Discard))),
			errorOf(io.ReadAll(testkit.Must(stream.NewReader(negative)))), errorOf(inspect.Read(negative)),
			errorOf(extract.Toeplitz(extract.Hashing{MinEntropy: 0.5}, negative)),
		},
		"zero value": {
			new(stream.Drawer).Reset(flips()), new(stream.Drawer).Continue(flips()), errorOf(new(stream.Drawer).Draw(6)),
			new(stream.Reader).Reset(flips()), errorOf(io.ReadAll(new(stream.Reader))), errorOf(new(stream.Writer).Write([]byte("a"))),
		},
	} {
		for i, err := range errs {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, case %d: got %v", want, i, err)
			}
		}
	}
}
