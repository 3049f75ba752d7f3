package stream

import (
	"bytes"
	"io"
	"slices"
	"sort"
	"testing"

	"github.com/fairbits/fairbits/internal/testkit"
)

// mustTakeTheLeast holds what job takes of data to the shortest start of data that lets it succeed.
func mustTakeTheLeast[T comparable](t *testing.T, name string, data []byte, job func(src io.Reader, more ...Option) ([]T, error)) {
	t.Helper()
	least := sort.Search(len(data), func(n int) bool {
		_, err := job(failAfter(data[:n]))
		return err == nil
	})
	src := bytes.NewReader(data)
	got, err := job(src, WithScarceFlips(), WithConcurrency(4))
	if want, _ := job(bytes.NewReader(data)); err != nil || !slices.Equal(got, want) || len(data)-src.Len() != least {
		t.Errorf("%s: took %d bytes where %d serve, and gave %v, or other output", name, len(data)-src.Len(), least, err)
	}
}

func TestScarceFlipsAreTakenOnlyAsNeeded(t *testing.T) {
	for _, bias := range []float64{0.3, 0.5} {
		data := testkit.Flips(t, bias, 8000)
		for name, opts := range map[string][]Option{
			"prime:5": {WithCheck(CheckWarn)}, "prime:3": {method("prime:3"), WithFrame(101)}, "vonneumann": {method("vonneumann")},
			"hoeffding": {method("hoeffding")}, "elias": {method("elias")}, "cascade": {method("cascade"), WithFrame(301)},
			"strict": {WithCheck(CheckStrict), WithFrame(4096)},
		} {
			for _, size := range []int{1, 32, 700} {
				mustTakeTheLeast(t, name, data, func(src io.Reader, more ...Option) ([]byte, error) {
					out := make([]byte, size)
					_, err := io.ReadFull(open(src, append(more, opts...)...), out)
					return out, err
				})
			}
		}
		for name, opts := range map[string][]Option{"A3": nil, "recycled draws": {WithRecycling()}} {
			mustTakeTheLeast(t, name, data, func(src io.Reader, more ...Option) ([]uint64, error) {
				draws := make([]uint64, 20)
				_, err := drawer(src, append(more, opts...)...).Fill(draws, 52)
				return draws, err
			})
		}
	}
}
