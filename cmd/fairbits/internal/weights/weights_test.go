package weights

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
	"github.com/fairbits/fairbits/stream"
)

func parse(texts string) (*stream.Weights, error) {
	var l List
	for text := range strings.SplitSeq(texts, " ") {
		if err := l.Add(text); err != nil {
			return nil, err
		}
	}
	return l.Weights()
}

func TestDecimalsAreExact(t *testing.T) {
	for texts, whole := range map[string][]uint64{
		"1 1 2.5": {2, 2, 5}, "0.1 .2 0.30": {1, 2, 3}, "0 -0.0 +7.": {0, 0, 1}, "1e-300 2.5E-299": {1, 25},
		"100000000000000000000000 3e23": {1, 3}, "0.333333333333333 1": {333333333333333, 1e15},
	} {
		if got, err := parse(texts); err != nil || !reflect.DeepEqual(got, testkit.Must(stream.NewWeights(whole))) {
			t.Errorf("%q is not %v: %v", texts, whole, err)
		}
	}
}

func TestWhatIsNoWeight(t *testing.T) {
	for want, all := range map[error][]string{
		ErrNegative:              {"-1", "1 −0.5", "-99999999999999999999999"},
		ErrNotNumber:             {"", ".", "e5", "2,5", "007", "NaN", "Inf", "30%", "1/3", "0x10", "1e9999"},
		stream.ErrNoWeight:       {"0 0.0"},
		stream.ErrWeightTooLarge: {"1 1e16", "1 1e300", "0.1234567890123456789012345"},
	} {
		for _, texts := range all {
			if _, err := parse(texts); !errors.Is(err, want) {
				t.Errorf("%q gives %v, want %v", texts, err, want)
			}
		}
	}
}

func TestTheLastFieldOfEachLine(t *testing.T) {
	for text, want := range map[string]string{
		"far north 2\nsouth\t1.5":        "far north=2 south=1.5",
		"a, b\t2\nc;d\t3":                "a, b=2 c;d=3",
		"north;2,5\nsouth;1":             "north=2,5 south=1", // which Add then refuses
		`"a, b",x,"2"` + "\nc,y, 3":      `"a, b",x=2 c,y=3`,
		"room 2,5\nhall,1":               "room 2=5 hall=1",
		"north 2,5\nsouth 1,5":           ErrAmbiguous.Error(),
		"north,1,500\nsouth,20":          ErrAmbiguous.Error(),
		"north 2\nsouth":                 `north=2 "south" is not an item and then its weight`,
		"north, far 2\nsouth, near,by 3": ErrAmbiguous.Error(),
	} {
		lines := func(yield func([]byte) bool) { bytes.SplitSeq([]byte(text), []byte("\n"))(yield) }
		var got []string
		separator, err := SeparatorOf(lines)
		for line := range lines {
			var item []byte
			var field string
			if err == nil {
				item, field, err = separator.Cut(line)
			}
			if err != nil {
				got = append(got, err.Error())
				break
			}
			got = append(got, string(item)+"="+field)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func FuzzAWeightIsTheNumberThatItSpells(f *testing.F) {
	for _, text := range []string{"2.5", "1e-6", "0.0", "1200", "+.50E3"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var l List
		if l.Add(text) != nil {
			return
		}
		want, ok := new(big.Rat).SetString(strings.Replace(text, "−", "-", 1))
		got, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", l.all[0].digits, l.all[0].exponent))
		if !ok || got.Cmp(want) != 0 {
			t.Errorf("%q is read as %+v", text, l.all[0])
		}
	})
}
