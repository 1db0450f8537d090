package stat

import (
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// With -rapid.seed=0 each run draws other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

// The times of 22 players rounding first base in three ways, in hundredths of a second,
// from Hollander and Wolfe (1973). R's friedman.test gives 11.143 and 0.003805.
func TestFriedmanOnPublishedExample(t *testing.T) {
	var r Ranking
	for block := range slices.Chunk([]float64{
		540, 550, 555, 585, 570, 575, 520, 560, 550, 555, 550, 540, 590, 585, 570, 545, 555, 560, 540, 540, 535, 545, 550, 535,
		525, 515, 500, 585, 580, 570, 525, 520, 510, 565, 555, 545, 560, 535, 545, 505, 500, 495, 550, 550, 540, 545, 555, 550,
		555, 555, 535, 545, 550, 555, 550, 545, 525, 565, 560, 540, 570, 565, 555, 630, 630, 625,
	}, 3) {
		r.Add(block)
	}
	if statistic, p := r.Friedman(); math.Abs(statistic-11.143) > 5e-4 || math.Abs(p-0.003805) > 5e-7 {
		t.Errorf("χ² = %v, p = %v", statistic, p)
	}
}

// The critical values are those of Demšar (2006), Table 5.
func TestCriticalDifferenceAgainstPublishedTable(t *testing.T) {
	for i, q := range []float64{1.960, 2.343, 2.569, 2.728, 2.850, 2.949, 3.031, 3.102, 3.164} {
		var r Ranking
		k := float64(i + 2)
		for range 14 {
			r.Add(make([]float64, i+2))
		}
		if got := r.CriticalDifference() / math.Sqrt(k*(k+1)/(6*14)); math.Abs(got-q) > 1e-3 {
			t.Errorf("%v treatments: %v, want %v", k, got, q)
		}
	}
}

func TestFriedmanAgainstTextbookFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(2, 6).Draw(t, "treatments")
		value := rapid.SampledFrom([]float64{0, 1, 2, 3, math.Inf(1)})
		blocks := rapid.SliceOfN(rapid.SliceOfN(value, size, size), 1, 8).Draw(t, "blocks")
		var r Ranking
		sums, ties := make([]float64, size), 0.0
		for _, block := range blocks {
			r.Add(block)
			sorted := slices.Sorted(slices.Values(block))
			for i, x := range block {
				first := slices.Index(sorted, x)
				tied := float64(size - len(slices.DeleteFunc(slices.Clone(block), func(y float64) bool { return y == x })))
				sums[i] += float64(first) + (tied+1)/2
				ties += tied*tied - 1
			}
		}
		n, k, want := float64(len(blocks)), float64(size), 0.0
		for i, sum := range sums {
			if want += 12 * sum * sum / (n * k * (k + 1)); math.Abs(r.Mean(i)-sum/n) > 1e-9 {
				t.Fatalf("mean rank %v, want %v", r.Mean(i), sum/n)
			}
		}
		if correction := 1 - ties/(n*k*(k*k-1)); correction > 0 {
			want = (want - 3*n*(k+1)) / correction
		} else {
			want = 0
		}
		if got, p := r.Friedman(); math.Abs(got-want) > 1e-9 || !(0 < p && p <= 1) {
			t.Fatalf("χ² = %v with p = %v, want %v", got, p, want)
		}
	})
}
