package assess

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fairbits/fairbits/bitpack"
	"github.com/fairbits/fairbits/internal/testkit"
)

// tolerance is how far an estimate may be from NIST's, or from an oracle's.
const tolerance = 1e-9

func near(a, b float64) bool { return math.Abs(a-b) <= tolerance }

var (
	nistEstimate = regexp.MustCompile(`(?m)^(Literal|Bitstring) (.*?)(?: Prediction)? Estimate: min entropy = (\S+)`)
	nistAssessed = regexp.MustCompile(`Assessed min entropy: (\S+)`)
)

func TestEveryEstimateIsNISTs(t *testing.T) {
	for results, file := range map[string]string{
		"rand1_short": "assess/rand1_short.bin", "rand4_short": "assess/rand4_short.bin", "rand8_short": "assess/rand8_short.bin",
		"truerand_4bit": "assess/truerand_4bit.bin", "truerand_8bit": "assess/truerand_8bit.bin",
		"ringOsc-nist": "captures/nist-ringosc.bin", "biased-random-bits": "captures/nist-biased-bits.bin",
	} {
		t.Run(results, func(t *testing.T) {
			t.Parallel()
			printed := string(testkit.Must(os.ReadFile(testkit.Shared(t, "assess/"+results+".res"))))
			got := testkit.Must(MinEntropy(Samples{bitpack.FromBytes(testkit.Must(os.ReadFile(testkit.Shared(t, file)))), 8}))
			estimates := map[Estimate]float64{}
			for _, e := range got.Estimates {
				estimates[Estimate{Estimator: strings.ToLower(e.Estimator), BitString: e.BitString}] = e.MinEntropy
			}
			lines := nistEstimate.FindAllStringSubmatch(printed, -1)
			if len(lines) != len(got.Estimates) {
				t.Errorf("%d estimates, want %d", len(got.Estimates), len(lines))
			}
			worst := 0.0
			check := func(what string, got float64, text string) {
				want := testkit.Must(strconv.ParseFloat(text, 64))
				if worst = max(worst, math.Abs(got-want)); !near(got, want) {
					t.Errorf("%s is %v, want %v", what, got, want)
				}
			}
			for _, line := range lines {
				check(line[1]+" "+line[2], estimates[Estimate{Estimator: strings.ToLower(line[2]), BitString: line[1] == "Bitstring"}], line[3])
			}
			check("the min-entropy", got.MinEntropy, nistAssessed.FindStringSubmatch(printed)[1])
			t.Logf("the largest difference is %.2g", worst)
		})
	}
}
