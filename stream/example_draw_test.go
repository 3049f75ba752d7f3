package stream_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/fairbits/fairbits/stream"
)

func ExampleDrawer_Shuffle() {
	d, err := stream.NewDrawer(noise(0), stream.WithRecycling(), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	players := []string{"north", "east", "south", "west"}
	err = d.Shuffle(len(players), func(i, j int) { players[i], players[j] = players[j], players[i] })
	fmt.Println(players, err)
	// Output: [north south east west] <nil>
}

func ExampleDrawer_DrawBig() {
	d, err := stream.NewDrawer(noise(0), stream.WithRecycling(), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.DrawBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil)))
	// Output: 908307895546256019735464982543 <nil>
}

func ExampleDrawer_DrawWeighted() {
	d, err := stream.NewDrawer(noise(0), stream.WithRecycling(), stream.WithCheck(stream.CheckStop))
	if err != nil {
		log.Fatal(err)
	}
	weather := []string{"snow", "rain", "sun"}
	weights, err := stream.NewWeights([]uint64{10, 10, 25})
	if err != nil {
		log.Fatal(err)
	}
	item, err := d.DrawWeighted(weights)
	fmt.Println(weather[item], err)
	// Output: snow <nil>
}
