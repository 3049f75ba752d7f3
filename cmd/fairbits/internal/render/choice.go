package render

import (
	"fmt"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// A Choice is the route that --auto took. Its JSON names are part of the interface.
type Choice struct {
	Guarantee string   `json:"guarantee"`
	Flags     []string `json:"flags"`
	Samples   int      `json:"samples_inspected"`
	Verdict   string   `json:"verdict"`
}

func (c *Choice) line() string {
	return fmt.Sprintf("inspected %s, and chose flags that give the same bytes in every release: %s",
		ui.Counted(int64(c.Samples), "sample"), strings.Join(c.Flags, " "))
}

// exactGuarantee stands where a hashing method has its [Guarantee].
const exactGuarantee = "the output is exact if the source fits the model that was chosen, which no test has refuted"
