package stream

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/internal/testkit"
)

// unchanged is a method that gives its input. Biased flips fit its model, so only a test of the output can fail it.
type unchanged struct{}

func (unchanged) Name() string                    { return "unchanged" }
func (unchanged) NewExtractor() extract.Extractor { return unchanged{} }

func (unchanged) Extract(dst *bitpack.Writer, frame bitpack.Bits) int {
	dst.WriteBits(frame)
	return 0
}

func isCausedBy(err error, cause Cause) bool {
	misfit, ok := errors.AsType[*MisfitError](err)
	return ok && misfit != nil && misfit.Cause == cause
}

func TestNothingIsWrittenOfAFrameWhoseOutputFails(t *testing.T) {
	const frame = 1 << 16
	fair := testkit.Bytes(1, 3*frame/8)
	data := slices.Concat(fair, testkit.Flips(t, 0.45, 2*frame/8))
	opts := []Option{WithMethod(unchanged{}), WithFrame(frame), WithCheck(CheckStrict), WithConcurrency(2)}
	for _, chunk := range []int{77, len(data)} {
		got, err := io.ReadAll(open(testkit.Chunked(bytes.NewReader(data), chunk), opts...))
		if !isCausedBy(err, CauseOutput) || !bytes.Equal(got, fair) {
			t.Errorf("a Reader gives %d bytes and %v", len(got), err)
		}
	}

	var written bytes.Buffer
	if _, err := writer(&written, opts...).Write(data); !isCausedBy(err, CauseOutput) || !bytes.Equal(written.Bytes(), fair) {
		t.Errorf("a Writer gives %d bytes and %v", written.Len(), err)
	}
	if n, err := drawer(bytes.NewReader(data), opts...).Fill(make([]uint64, len(data)), 256); !isCausedBy(err, CauseOutput) || n > len(fair) {
		t.Errorf("a Drawer gives %d draws and %v", n, err)
	}
}

func TestAFaintBiasOfTheOutputAddsUp(t *testing.T) {
	for _, frame := range []int{100, DefaultFrame} {
		r := open(bytes.NewReader(testkit.Flips(t, 0.495, 1<<18)), WithMethod(unchanged{}), WithFrame(frame), WithCheck(CheckWarn))
		testkit.Must(r.WriteTo(io.Discard))
		if !isCausedBy(r.Misfit(), CauseOutput) {
			t.Errorf("frames of %d give %v", frame, r.Misfit())
		}
	}
}

func TestHashingIsHeldToItsClaim(t *testing.T) {
	const size = 2 * DefaultFrame / 8
	noise := testkit.Bytes(1, size)
	for name, c := range map[string]struct {
		data  []byte
		cause Cause
		sound int // bytes before the frame that fails
	}{
		"a lock-up":     {slices.Concat(noise, bytes.Repeat([]byte{0x5a}, size)), CauseRepeat, size},
		"a loop":        {slices.Concat(noise, noise), CauseRepeat, size},
		"a scrambler":   {testkit.Register(1, size, 41, 47), CauseClaim, 0},
		"a sticky coin": {testkit.Chain(t, 0.5, 0.9, 1, size), CauseClaim, 0},
	} {
		for _, hash := range hashingNames {
			hashing := WithMethod(hashOf(t, hash, extract.Hashing{MinEntropy: 0.625}))
			unchecked := readAll(t, c.data, hashing)
			r := open(bytes.NewReader(c.data), hashing, WithCheck(CheckWarn))
			if got := testkit.Must(io.ReadAll(r)); !bytes.Equal(got, unchecked) || r.Misfit() == nil {
				t.Errorf("%s by %s: a warning changed the output, or it is %v", name, hash, r.Misfit())
			}
			got, err := io.ReadAll(open(bytes.NewReader(c.data), hashing, WithCheck(CheckStrict)))
			if !isCausedBy(err, c.cause) || !bytes.Equal(got, readAll(t, c.data[:c.sound], hashing)) {
				t.Errorf("%s by %s: strict gives %d bytes and %v", name, hash, len(got), err)
			}
		}
	}
}

func TestHashingPassesASourceThatHoldsItsClaim(t *testing.T) {
	for claim, data := range map[float64][]byte{
		1:      testkit.Flips(t, 0.5, 150_000),
		0.51:   testkit.Flips(t, 0.3, 150_000),
		0.23:   testkit.Chain(t, 0.5, 0.7, 1, 150_000),
		0.0014: testkit.Flips(t, 0.001, 150_000),
	} {
		hashing := WithMethod(hashOf(t, "sha256", extract.Hashing{MinEntropy: claim}))
		for _, frame := range []int{5000, DefaultFrame} {
			if got := readAll(t, data, hashing, WithCheck(CheckStrict), WithFrame(frame)); !bytes.Equal(got, readAll(t, data, hashing)) {
				t.Errorf("at %v bits a flip, the check changes the output", claim)
			}
		}
	}
}

func TestADeadSourceFailsTheStrictCheckAtAnyLength(t *testing.T) {
	alive := testkit.Flips(t, 0.3, DefaultFrame/8)
	for name, c := range map[string]struct {
		data []byte
		opt  Option
	}{
		"from the start":    {make([]byte, 1000), method("prime:5")},
		"all heads":         {bytes.Repeat([]byte{0xff}, 300_000), method("cascade")},
		"from a frame on":   {slices.Concat(alive, make([]byte, 200_000)), method("prime:5")},
		"from midway":       {slices.Concat(alive[:5000], make([]byte, 5000)), method("vonneumann")},
		"on one wide value": {slices.Concat(alive, bytes.Repeat([]byte{0x42}, 3*len(alive))), WithWidth(8)},
	} {
		_, err := io.ReadAll(open(bytes.NewReader(c.data), c.opt, WithCheck(CheckStrict)))
		if !errors.As(err, new(*StuckError)) && !errors.As(err, new(*MisfitError)) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
