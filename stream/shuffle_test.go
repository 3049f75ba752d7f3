package stream

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/internal/oracle"
	"github.com/fairbits/fairbits/internal/testkit"
)

func deck(n int) (cards []int) {
	for i := range n {
		cards = append(cards, i)
	}
	return cards
}

func shuffled(d *Drawer, n int) ([]int, error) {
	cards := deck(n)
	return cards, d.Shuffle(n, func(i, j int) { cards[i], cards[j] = cards[j], cards[i] })
}

// restartOn resets d to the flips of an experiment.
func restartOn(t *testing.T, d *Drawer, flips []int) {
	t.Helper()
	if err := d.Reset(samplesOf(flips, 1)); err != nil {
		t.Fatal(err)
	}
}

// allOrdersOccurEqually shuffles n cards again and again on every input of the
// experiment. Each whole shuffle is a digit: its order's number among the n!.
func allOrdersOccurEqually(t *testing.T, e testkit.Experiment, d *Drawer, room, n int, shuffle func(*Drawer, int) ([]int, error)) error {
	orders, numbers := 1, map[string]byte{}
	for i := range n {
		orders *= i + 1
	}
	return e.Exact(orders, func(flips []int) (out []byte) {
		restartOn(t, d, flips)
		d.recycler.headroom = room
		for {
			cards, err := shuffle(d, n)
			if err != nil {
				return out
			}
			order := fmt.Sprint(cards)
			if _, known := numbers[order]; !known {
				numbers[order] = byte(len(numbers))
			}
			out = append(out, numbers[order])
		}
	})
}

func fairBitStrings(length int) testkit.Experiment {
	return testkit.Experiment{Faces: 2, Length: length, Class: func([]int) string { return "" }}
}

func TestShufflesAreExact(t *testing.T) {
	recycling := drawer(nil, WithMethod(passThrough{}), WithFrame(2))
	for _, n := range []int{2, 3, 4} {
		for _, room := range []int{1, 3, headroom} {
			if err := allOrdersOccurEqually(t, fairBitStrings(13), recycling, room, n, shuffled); err != nil {
				t.Errorf("%d cards from fair bits, headroom %d: %v", n, room, err)
			}
		}
	}
	for name, d := range map[string]*Drawer{"A3": drawer(nil), "cascade": drawer(nil, method("cascade"))} {
		if err := allOrdersOccurEqually(t, testkit.Coins(14), d, headroom, 3, shuffled); err != nil {
			t.Errorf("3 cards from biased flips by %s: %v", name, err)
		}
	}
}

func TestTheEnumerationRejectsTheUsualWrongShuffles(t *testing.T) {
	for name, partners := range map[string]func(i, n int) (first, count int){
		"any place":         func(_, n int) (int, int) { return 0, n },
		"only later places": func(i, n int) (int, int) { return i + 1, n - i - 1 },
	} {
		wrong := func(d *Drawer, n int) ([]int, error) {
			cards := deck(n)
			for i := range n - 1 {
				first, count := partners(i, n)
				v, err := d.Draw(uint64(count))
				if err != nil {
					return nil, err
				}
				cards[i], cards[first+int(v)] = cards[first+int(v)], cards[i]
			}
			return cards, nil
		}
		err := allOrdersOccurEqually(t, fairBitStrings(10), drawer(nil, WithMethod(passThrough{}), WithFrame(2)), headroom, 3, wrong)
		if err == nil || !strings.HasPrefix(err.Error(), "biased") {
			t.Errorf("a swap with %s gives %v", name, err)
		}
	}
}

func TestShufflesMatchTheOracleToTheEndOfTheInput(t *testing.T) {
	data := testkit.Flips(t, 0.3, 3000)
	d, want := drawer(testkit.Chunked(bytes.NewReader(data), 7), method("peres")), oracle.NewRecycler(oracle.Peres(unpack(data)))
	for i := 0; ; i++ {
		n := []int{52, 0, 1, 2, 700}[i%5]
		got, err := shuffled(d, n)
		order := want.Shuffle(n)
		if ranOut := len(order) < n; !slices.Equal(got[:len(order)], order) || ranOut != (err == io.EOF) {
			t.Fatalf("shuffle %d gives %v and %v, want %v", i, got, err, order)
		} else if ranOut {
			break
		}
	}
	if _, err := shuffled(d, -1); err == nil || err == io.EOF {
		t.Errorf("-1 elements give %v", err)
	}
}

func TestSixtyBytesShuffleADeck(t *testing.T) {
	const seeds = 1000
	d, most := drawer(nil, method("cascade")), 0
	for seed := range uint64(seeds) {
		data := testkit.Chain(t, 0.4, 0, seed, 60)
		suffices := func(size int) bool {
			_ = d.Reset(bytes.NewReader(data[:size])) // the error would recur below
			_, err := shuffled(d, 52)
			return err == nil
		}
		if !suffices(60) {
			t.Fatalf("60 bytes of seed %d fall short", seed)
		}
		for !suffices(most) {
			most++
		}
	}
	t.Logf("60 bytes shuffled 52 cards for each of %d seeds; none needed over %d", seeds, most)
}
