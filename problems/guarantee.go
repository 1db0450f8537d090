package problems

import (
	"math"
	"math/big"
)

// Guarantee is the promise objective ≤ Factor·optimum + Offset.
type Guarantee struct {
	Factor float64 `json:"factor"`
	// Offset is 0 except for schemes that approximate the complement of the objective.
	Offset int64 `json:"offset,omitempty"`
}

// Holds reports whether objective keeps the promise, given the optimum or any
// upper bound on it. The comparison is exact, with a fractional Factor raised by
// its last bit because a float64 may lie just below the 1+ε that it stands for.
func (g Guarantee) Holds(objective, optimum int64) bool {
	excess := objective - g.Offset
	if float64(excess) <= g.Factor*float64(optimum)*(1-1e-9) {
		return true
	}
	if g.Factor != math.Trunc(g.Factor) {
		g.Factor = math.Nextafter(g.Factor, math.Inf(1))
	}
	factor := new(big.Rat).SetFloat64(g.Factor)
	if factor == nil {
		return true // an infinite factor promises nothing
	}
	return big.NewRat(excess, 1).Cmp(factor.Mul(factor, big.NewRat(optimum, 1))) <= 0
}
