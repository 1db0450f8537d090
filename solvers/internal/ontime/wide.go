package ontime

import "math/bits"

// wide is a signed 128-bit integer. It keeps the Lagrangian bounds exact: a
// price or the unit is at most 2^62, and so are all times or weights together.
type wide struct {
	hi int64
	lo uint64
}

// product takes non-negative factors.
func product(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return wide{int64(hi), lo}
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + int64(carry), lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - int64(borrow), lo}
}

func (a wide) less(b wide) bool { return a.minus(b).hi < 0 }

func (a wide) compare(b wide) int {
	switch {
	case a == b:
		return 0
	case a.less(b):
		return -1
	}
	return 1
}

func least(a, b wide) wide {
	if a.less(b) {
		return a
	}
	return b
}

func greatest(a, b wide) wide {
	if a.less(b) {
		return b
	}
	return a
}

// positive returns max(a, 0).
func (a wide) positive() wide {
	if a.hi < 0 {
		return wide{}
	}
	return a
}

func (a wide) negated() wide { return wide{}.minus(a) }

func (a wide) abs() wide { return a.positive().plus(a.negated().positive()) }

// ceilDiv returns ⌈a/unit⌉, clamped to [0, 2^62].
func (a wide) ceilDiv(unit int64) int64 {
	a = least(a.positive(), product(unit, 1<<62)).plus(product(unit-1, 1))
	quotient, _ := bits.Div64(uint64(a.hi), a.lo, uint64(unit))
	return int64(quotient)
}
