package assess

import (
	"math"
	"slices"
)

// The oracles follow the steps of SP 800-90B, section 6.3, one by one, and share no
// code with the estimators. Each returns NaN where there is no estimate.

var oracleZ = math.Sqrt2 * math.Erfinv(0.99)

func oracleBound(p float64, n int) float64 {
	return -math.Log2(min(1, p+oracleZ*math.Sqrt(p*(1-p)/float64(n-1))))
}

// solve returns where a falling function meets target, or the end that comes closest.
func solve(f func(float64) float64, target, low, high float64) float64 {
	for range 50 {
		if p := (low + high) / 2; f(p) > target {
			low = p
		} else {
			high = p
		}
	}
	return low
}

func tuplesOf(s []byte, length int) (counts map[string]int, most int) {
	counts = map[string]int{}
	for text, i := string(s), 0; i+length <= len(s); i++ {
		counts[text[i:i+length]]++
		most = max(most, counts[text[i:i+length]])
	}
	return counts, most
}

func oracleMostCommonValue(s []byte, _ int) float64 {
	_, most := tuplesOf(s, 1)
	return oracleBound(float64(most)/float64(len(s)), len(s))
}

func oracleCollision(s []byte, _ int) float64 {
	var waits []float64
	for index, j := 0, 0; j < len(s); j++ {
		if slices.Contains(s[index:j], s[j]) {
			waits, index = append(waits, float64(j-index+1)), j+1
		}
	}
	v, mean, squares := float64(len(waits)), 0.0, 0.0
	if v < 2 {
		return math.NaN()
	}
	for _, t := range waits {
		mean += t
	}
	mean /= v
	for _, t := range waits {
		squares += (t - mean) * (t - mean)
	}
	// The expression loses all precision as p nears 1, where it tends to 2.
	bound := mean - oracleZ*math.Sqrt(squares/(v-1))/math.Sqrt(v)
	if bound <= 2 {
		return 0
	}
	return -math.Log2(solve(func(p float64) float64 {
		q := 1 - p
		z := 1 / q
		f := (2 + 2*z + z*z) / (z * z * z) // Γ(3, z) z^-3 e^z
		return p/(q*q)*(1+(1/p-1/q)/2)*f - p/q*(1/p-1/q)/2
	}, bound, 0.5, 1))
}

func oracleMarkov(s []byte, _ int) float64 {
	singles, _ := tuplesOf(s, 1)
	pairs, _ := tuplesOf(s, 2)
	step := func(from, to byte) float64 {
		return float64(pairs[string([]byte{from, to})]) / float64(max(1, pairs[string([]byte{from, 0})]+pairs[string([]byte{from, 1})]))
	}
	best := 0.0
	for _, listed := range [][3]byte{{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {1, 0, 0}, {1, 0, 1}, {1, 1, 1}} {
		// After its first bit, each repeats two for ever.
		bits := append([]byte{listed[0]}, slices.Repeat(listed[1:], 64)...)[:128]
		p := float64(singles[string(bits[:1])]) / float64(len(s))
		for i := 1; i < len(bits); i++ {
			p *= step(bits[i-1], bits[i])
		}
		best = max(best, p)
	}
	return min(-math.Log2(best)/128, 1)
}

func oracleCompression(s []byte, _ int) float64 {
	const b, d = 6, 1000
	blocks := len(s) / b
	v, dict := float64(blocks-d), map[string]int{}
	if v < 2 {
		return math.NaN()
	}
	var sum, squares float64
	logs := make([]float64, blocks+1)
	for i := 1; i <= blocks; i++ {
		logs[i] = math.Log2(float64(i))
		block := string(s[(i-1)*b : i*b])
		if i > d {
			sum, squares = sum+logs[i-dict[block]], squares+logs[i-dict[block]]*logs[i-dict[block]]
		}
		dict[block] = i
	}
	mean := sum / v
	g := func(z float64) (total float64) {
		powers := make([]float64, blocks)
		for i := range powers {
			powers[i] = math.Pow(1-z, float64(i))
		}
		for t := d + 1; t <= blocks; t++ {
			inner := logs[t] * z * powers[t-1]
			for u := 1; u < t && powers[u-1] > 1e-100; u++ {
				inner += logs[u] * z * z * powers[u-1]
			}
			total += inner
		}
		return total / v
	}
	bound := mean - oracleZ*0.5907*math.Sqrt(squares/(v-1)-mean*mean)/math.Sqrt(v)
	return -math.Log2(solve(func(p float64) float64 { return g(p) + 63*g((1-p)/63) }, bound, 1.0/64, 1)) / b
}

func oracleTTuple(s []byte, _ int) float64 {
	best := math.NaN()
	for t := 1; ; t++ {
		_, most := tuplesOf(s, t)
		if most < 35 {
			return oracleBound(best, len(s))
		}
		if p := math.Pow(float64(most)/float64(len(s)-t+1), 1/float64(t)); t == 1 || p > best {
			best = p
		}
	}
}

func oracleLRS(s []byte, _ int) float64 {
	best := math.NaN()
	for w := 1; ; w++ {
		counts, most := tuplesOf(s, w)
		if most < 2 {
			return oracleBound(best, len(s))
		} else if most >= 35 {
			continue
		}
		equal, all := 0, (len(s)-w+1)*(len(s)-w)/2
		for _, c := range counts {
			equal += c * (c - 1) / 2
		}
		if p := math.Pow(float64(equal)/float64(all), 1/float64(w)); math.IsNaN(best) || p > best {
			best = p
		}
	}
}

// null is no prediction.
const null = -1

// oraclePerformance takes how many of n predictions were right, and their longest run.
func oraclePerformance(right, n, longest, k int) float64 {
	if n < 2 {
		return math.NaN()
	}
	global := math.Exp2(-oracleBound(float64(right)/float64(n), n))
	if right == 0 {
		global = 1 - math.Pow(0.01, 1/float64(n))
	}
	r := float64(longest + 1)
	local := solve(func(p float64) float64 {
		q, x := 1-p, 1.0
		for range 10 {
			x = 1 + q*math.Pow(p, r)*math.Pow(x, r+1)
		}
		return (1 - p*x) / ((r + 1 - r*x) * q) / math.Pow(x, float64(n+1))
	}, 0.99, 0, 1)
	return -math.Log2(max(global, local, 1/float64(k)))
}

// oraclePredict scores subpredictors from s[first] on. As in ea_non_iid, a null
// from the winner of several does not end a run.
func oraclePredict(s []byte, k, first, size int, predict func(i, j int) int) float64 {
	scores, predictions := make([]int, size), make([]int, size)
	winner, right, run, longest := 0, 0, 0, 0
	for i := first; i < len(s); i++ {
		for j := range predictions {
			predictions[j] = predict(i, j)
		}
		if predictions[winner] == int(s[i]) {
			right, run, longest = right+1, run+1, max(longest, run+1)
		} else if predictions[winner] != null || size == 1 {
			run = 0
		}
		for j, prediction := range predictions {
			if prediction == int(s[i]) {
				if scores[j]++; scores[j] >= scores[winner] {
					winner = j
				}
			}
		}
	}
	return oraclePerformance(right, len(s)-first, longest, k)
}

func oracleMultiMCW(s []byte, k int) float64 {
	windows := []int{63, 255, 1023, 4095}
	if len(s) <= windows[3] {
		return math.NaN()
	}
	return oraclePredict(s, k, windows[0], len(windows), func(i, j int) int {
		if i < windows[j] {
			return null
		}
		var counts [256]int
		for _, symbol := range s[i-windows[j] : i] {
			counts[symbol]++
		}
		most := slices.Max(counts[:k])
		for counts[s[i-1]] < most {
			i--
		}
		return int(s[i-1])
	})
}

func oracleLag(s []byte, k int) float64 {
	return oraclePredict(s, k, 1, 128, func(i, j int) int {
		if i <= j {
			return null
		}
		return int(s[i-j-1])
	})
}

// likeliest returns the key with the highest count, and of several the greatest.
func likeliest(counts map[byte]int) (y, most int) {
	y = null
	for symbol, count := range counts {
		if count > most || count == most && int(symbol) > y {
			y, most = int(symbol), count
		}
	}
	return y, most
}

func oracleMultiMMC(s []byte, k int) float64 {
	var entries [16]int
	text, models := string(s), map[string]map[byte]int{} // the length of a context tells its model
	return oraclePredict(s, k, 2, len(entries), func(i, j int) int {
		d := j + 1
		if i <= d {
			return null
		}
		x, y := text[i-d-1:i-1], s[i-1]
		if models[x][y] > 0 {
			models[x][y]++
		} else if entries[j] < 100_000 {
			if entries[j]++; models[x] == nil {
				models[x] = map[byte]int{}
			}
			models[x][y] = 1
		}
		prediction, _ := likeliest(models[text[i-d:i]])
		return prediction
	})
}

func oracleLZ78Y(s []byte, k int) float64 {
	const b = 16
	text, dictionary := string(s), map[string]map[byte]int{}
	return oraclePredict(s, k, b+1, 1, func(i, _ int) int {
		for j := b; j >= 1; j-- {
			x := text[i-j-1 : i-1]
			if dictionary[x] == nil && len(dictionary) < 65_536 {
				dictionary[x] = map[byte]int{}
			}
			if dictionary[x] != nil {
				dictionary[x][s[i-1]]++
			}
		}
		prediction, maxCount := null, 0
		for j := b; j >= 1; j-- {
			if y, count := likeliest(dictionary[text[i-j:i]]); count > maxCount {
				prediction, maxCount = y, count
			}
		}
		return prediction
	})
}
