package core

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLogAndExpAgreeWithTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x := math.Ldexp(r.Float64()-0.5, r.IntN(40)-29) * 0.68
		y := math.Exp(x)
		if got := Exp(x); math.Abs(got-y) > 2e-13*y {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, y)
		}
		if got, want := Log(y), math.Log(y); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("Log(%v) = %v, want %v", y, got, want)
		}
	}
	if Exp(0) != 1 || Log(1) != 0 || Exp(math.Inf(-1)) != 0 || !math.IsInf(Exp(1e300), 1) {
		t.Error("wrong at 0, 1 or the ends")
	}
}

func TestExponentialHasMeanOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	const draws = 100_000
	var sum, above float64
	for range draws {
		x := Exponential(r)
		sum += x
		if x > 2 {
			above++
		}
	}
	if math.Abs(sum/draws-1) > 0.02 || math.Abs(above/draws-math.Exp(-2)) > 0.01 {
		t.Errorf("the mean is %v, and %v of the draws are above 2", sum/draws, above/draws)
	}
}

func TestTruncateSaturates(t *testing.T) {
	for x, want := range map[float64]int64{
		2.9: 2, -2.9: -2, 1 << 62: 1 << 62, 1 << 63: math.MaxInt64, -1e300: math.MinInt64, math.Inf(1): math.MaxInt64, math.NaN(): 0,
	} {
		if got := Truncate(x); got != want {
			t.Errorf("Truncate(%v) = %d, want %d", x, got, want)
		}
	}
}
