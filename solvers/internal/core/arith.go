package core

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// The functions of this file take non-negative numbers, and saturate at
// math.MaxInt64 where a result does not fit.

// CmpProducts compares a·b with c·d exactly.
func CmpProducts(a, b, c, d int64) int {
	hi1, lo1 := bits.Mul64(uint64(a), uint64(b))
	hi2, lo2 := bits.Mul64(uint64(c), uint64(d))
	if hi1 != hi2 {
		return cmp.Compare(hi1, hi2)
	}
	return cmp.Compare(lo1, lo2)
}

// AddSat returns a + b.
func AddSat(a, b int64) int64 {
	if a > math.MaxInt64-b {
		return math.MaxInt64
	}
	return a + b
}

// MulSat returns a·b.
func MulSat(a, b int64) int64 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	if hi != 0 || lo > math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(lo)
}

// MulDiv returns ⌊a·b/c⌋ for c > 0.
func MulDiv(a, b, c int64) int64 {
	q, _ := mulDiv(a, b, c)
	return q
}

// MulDivCeil returns ⌈a·b/c⌉ for c > 0.
func MulDivCeil(a, b, c int64) int64 {
	q, inexact := mulDiv(a, b, c)
	if inexact {
		return AddSat(q, 1)
	}
	return q
}

func mulDiv(a, b, c int64) (quotient int64, inexact bool) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	if hi >= uint64(c) {
		return math.MaxInt64, false
	}
	q, r := bits.Div64(hi, lo, uint64(c))
	return int64(min(q, math.MaxInt64)), r != 0
}

// CeilDiv returns ⌈a/b⌉ for b > 0.
func CeilDiv(a, b int64) int64 {
	if a == 0 {
		return 0
	}
	return (a-1)/b + 1
}

// Allowance returns ⌊eps·x⌋ exactly: the error that a scheme may add to an
// optimum of at least x.
func Allowance(eps float64, x int64) int64 {
	product := new(big.Float).SetPrec(128).SetInt64(x)
	product.Mul(product, big.NewFloat(eps))
	floor, _ := product.Int64()
	return floor
}
