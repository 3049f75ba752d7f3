package extract

import (
	"errors"
	"strings"
	"testing"
)

func TestByName(t *testing.T) {
	for name, want := range map[string]string{"prime": "prime:5", "prime:65521": "prime:65521", "dijkstra": "dijkstra:5", "cascade": "cascade"} {
		if got := named(name).Name(); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	for name, advice := range map[string]string{
		"prime:9": "try 11", "prime:1": "try 2", "prime:-5": "try 2", "prime:65537": "try 65521", "prime:x": "try 5",
		"prime:": "try prime", "dijkstra:4": "try 5", "peres:3": "try peres alone", "Prime": "cascade, dijkstra", "": "unknown method",
	} {
		if _, err := ByName(name); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("%q gives %v, want %q in it", name, err, advice)
		}
	}
	if _, err := ByName("nothing"); !errors.Is(err, ErrUnknownMethod) {
		t.Errorf("an unknown name gives %v", err)
	}
}

func TestRegisterCannotReplaceAMethod(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Register("prime", plain(Peres))
}

func TestModelLimits(t *testing.T) {
	for _, m := range []Model{{Width: 17}, {Width: -1}, {Order: 33}, {Width: 3, Order: 11}, {Order: -1}, {Lanes: MaxLanes + 1}, {Lanes: -1}} {
		if _, err := Modelled(Peres(), m); err == nil {
			t.Errorf("%+v is accepted", m)
		}
	}
}
