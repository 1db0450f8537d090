package core

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func saturate(x *big.Int) int64 {
	if !x.IsInt64() {
		return math.MaxInt64
	}
	return x.Int64()
}

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func() int64 { return r.Int64() >> r.IntN(64) }
	product := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	for range 20_000 {
		a, b, c, d := draw(), draw(), max(draw(), 1), draw()
		ab, divisor := product(a, b), big.NewInt(c)
		up := new(big.Int).Add(ab, big.NewInt(c-1))
		for name, pair := range map[string][2]int64{
			"CmpProducts": {int64(CmpProducts(a, b, c, d)), int64(ab.Cmp(product(c, d)))},
			"AddSat":      {AddSat(a, b), saturate(new(big.Int).Add(big.NewInt(a), big.NewInt(b)))},
			"MulSat":      {MulSat(a, b), saturate(ab)},
			"MulDiv":      {MulDiv(a, b, c), saturate(new(big.Int).Quo(ab, divisor))},
			"MulDivCeil":  {MulDivCeil(a, b, c), saturate(up.Quo(up, divisor))},
			"CeilDiv":     {CeilDiv(a, c), MulDivCeil(a, 1, c)},
		} {
			if pair[0] != pair[1] {
				t.Fatalf("%s on %d, %d, %d, %d gives %d, want %d", name, a, b, c, d, pair[0], pair[1])
			}
		}
	}
}

func TestAllowanceRoundsDown(t *testing.T) {
	for _, c := range []struct {
		eps     float64
		x, want int64
	}{{0.5, 7, 3}, {0.5, 1<<62 - 1, 1<<61 - 1}, {1e-300, 1 << 62, 0}, {1e300, 1, math.MaxInt64}, {3, 0, 0}} {
		if got := Allowance(c.eps, c.x); got != c.want {
			t.Errorf("Allowance(%v, %d) = %d, want %d", c.eps, c.x, got, c.want)
		}
	}
}

func TestMeterStopsAtItsLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := NewMeter(ctx, Options{Memory: 1600})
	if m.Fits(100, 8) != nil || m.Fits(101, 8) == nil || m.Fits(math.MaxInt64, 8) == nil {
		t.Error("the room is not half of the limit")
	}
	if err := m.Spend(pollEvery); err != nil {
		t.Error(err)
	}
	cancel()
	if !errors.Is(m.Spend(pollEvery), context.Canceled) || m.Spend(0) == nil {
		t.Error("the meter does not stop, or does not stay stopped")
	}
}
