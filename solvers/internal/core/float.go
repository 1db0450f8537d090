package core

import (
	"math"
	"math/rand/v2"
)

// A solve must take the same course on every processor, and floating point steers some.
// The four operations and math.Sqrt round alike everywhere, with three exceptions:
//
//   - A compiler may fuse x*y + z, even across statements, unless it reads float64(x*y) + z.
//   - math.Exp, Log, Pow and what builds on them differ in the last bit. Use this file's.
//   - An integer made from a float that is out of its range differs. Use Truncate.
//
// .ci/portable looks for the first two in the compiled code.

// Truncate is int64(x), with the nearest value for an x out of range, and 0 for NaN.
func Truncate(x float64) int64 {
	switch {
	case math.Abs(x) < 1<<63:
		return int64(x)
	case x > 0:
		return math.MaxInt64
	case x < 0:
		return math.MinInt64
	}
	return 0
}

// oddInverses are the coefficients of artanh(s)/s in s², from the highest down.
var oddInverses = [...]float64{1. / 21, 1. / 19, 1. / 17, 1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1}

// Log is the natural logarithm of a positive, finite x, to about 15 digits.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction = float64(fraction * 2)
		exponent--
	}
	// ln f = 2 artanh s, and |s| < 0.172.
	s := (fraction - 1) / (fraction + 1)
	square := s * s
	sum := 0.0
	for _, c := range &oddInverses {
		sum = float64(sum*square) + c
	}
	return float64(float64(exponent)*math.Ln2) + float64(2*s*sum)
}

// Exp is eˣ, to about 13 digits.
func Exp(x float64) float64 {
	x = min(max(x, -1000), 1000) // Beyond these it is 0 or infinite.
	doublings := math.Round(x / math.Ln2)
	rest := x - float64(doublings*math.Ln2)
	sum := 1.0
	for k := 13.0; k > 0; k-- {
		sum = 1 + sum*rest/k
	}
	return math.Ldexp(sum, int(Truncate(doublings)))
}

// Exponential draws from the exponential distribution of mean 1, in place of r.ExpFloat64.
func Exponential(r *rand.Rand) float64 { return -Log(1 - float64(r.Float64())) }
