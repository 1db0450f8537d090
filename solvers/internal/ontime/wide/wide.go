// Package wide has the 128-bit integers that keep Lagrangian bounds exact.
package wide

import "math/bits"

// Int is a signed 128-bit integer. That is enough for a bound, because a
// multiplier or the unit is at most 2^62, and so are all times or weights together.
type Int struct {
	hi int64
	lo uint64
}

// Product takes non-negative factors.
func Product(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Int{int64(hi), lo}
}

// Signed takes a first factor of either sign.
func Signed(a, b int64) Int {
	product := Product(a, b)
	product.hi -= b & (a >> 63)
	return product
}

// Plus returns a + b.
func (a Int) Plus(b Int) Int {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Int{a.hi + b.hi + int64(carry), lo}
}

// Minus returns a − b.
func (a Int) Minus(b Int) Int {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return Int{a.hi - b.hi - int64(borrow), lo}
}

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.Minus(b).hi < 0 }

// Compare returns the sign of a − b.
func (a Int) Compare(b Int) int {
	switch {
	case a == b:
		return 0
	case a.Less(b):
		return -1
	}
	return 1
}

// Min returns the smaller.
func Min(a, b Int) Int {
	if a.Less(b) {
		return a
	}
	return b
}

// Max returns the larger.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Positive returns max(a, 0).
func (a Int) Positive() Int {
	if a.hi < 0 {
		return Int{}
	}
	return a
}

// Negated returns −a.
func (a Int) Negated() Int { return Int{}.Minus(a) }

// Abs returns |a|.
func (a Int) Abs() Int { return a.Positive().Plus(a.Negated().Positive()) }

// CeilDiv returns ⌈a/unit⌉, clamped to [0, 2^62].
func (a Int) CeilDiv(unit int64) int64 {
	a = Min(a.Positive(), Product(unit, 1<<62))
	a = a.Plus(Product(unit-1, 1))
	quotient, _ := bits.Div64(uint64(a.hi), a.lo, uint64(unit))
	return int64(quotient)
}
