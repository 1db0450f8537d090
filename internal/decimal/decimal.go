// Package decimal converts between decimal text and scaled integers exactly.
package decimal

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Number is ±digits·10^exponent. The zero value is 0.
type Number struct {
	// digits has no zero at either end.
	digits   string
	exponent int32
	negative bool
}

// Parse reads a number such as 12, -0.5, .5, 3. or 1.2E+3.
func Parse(s string) (Number, bool) {
	var n Number
	if s != "" && (s[0] == '-' || s[0] == '+') {
		n.negative, s = s[0] == '-', s[1:]
	}
	whole, s := cutDigits(s)
	var fraction string
	if rest, ok := strings.CutPrefix(s, "."); ok {
		fraction, s = cutDigits(rest)
	}
	const longest = 1000
	if count := len(whole) + len(fraction); count == 0 || count > longest {
		return Number{}, false
	}
	var exponent int64
	if s != "" {
		var err error
		if exponent, err = strconv.ParseInt(s[1:], 10, 16); err != nil || s[0] != 'e' && s[0] != 'E' {
			return Number{}, false
		}
	}
	all := strings.TrimLeft(whole+fraction, "0")
	if all == "" {
		return Number{}, true
	}
	n.digits = strings.TrimRight(all, "0")
	n.exponent = int32(int(exponent) - len(fraction) + len(all) - len(n.digits))
	return n, true
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}

// FromInt returns x as a Number.
func FromInt(x int64) Number {
	n, _ := Parse(strconv.FormatInt(x, 10))
	return n
}

// Negative reports whether n is below zero.
func (n Number) Negative() bool { return n.negative }

// Decimals is the number of decimal places that n needs.
func (n Number) Decimals() int { return max(-int(n.exponent), 0) }

// Truncate returns n·10^decimals without its fraction, or false if that is no int64.
func (n Number) Truncate(decimals int) (int64, bool) {
	var x int64
	for i := range len(n.digits) + int(n.exponent) + decimals {
		var digit int64
		if i < len(n.digits) {
			digit = int64(n.digits[i] - '0')
		}
		if x > (math.MaxInt64-digit)/10 {
			return 0, false
		}
		x = 10*x + digit
	}
	if n.negative {
		x = -x
	}
	return x, true
}

// Round returns n with at most the given decimals. Halves go away from zero.
func (n Number) Round(decimals int) Number {
	if n.Decimals() <= decimals {
		return n
	}
	keep := len(n.digits) + int(n.exponent) + decimals
	if keep < 0 {
		return Number{}
	}
	digits := []byte("0" + n.digits[:keep])
	if n.digits[keep] >= '5' {
		i := keep
		for ; digits[i] == '9'; i-- {
			digits[i] = '0'
		}
		digits[i]++
	}
	rounded, _ := Parse(string(digits) + "e" + strconv.Itoa(-decimals))
	rounded.negative = n.negative && rounded.digits != ""
	return rounded
}

// Over is Div for a whole divisor.
func (n Number) Over(divisor int64, decimals int) (_ Number, exact bool) {
	return n.Div(FromInt(divisor), decimals)
}

// Div returns n/divisor, for a positive divisor. If that needs more than the
// given decimals it is rounded down, and not exact.
func (n Number) Div(divisor Number, decimals int) (_ Number, exact bool) {
	x, _ := new(big.Rat).SetString(n.String())
	y, _ := new(big.Rat).SetString(divisor.String())
	x.Quo(x, y)
	quotient, rest := new(big.Int).Mul(x.Num(), PowerOfTen(decimals)), new(big.Int)
	quotient.DivMod(quotient, x.Denom(), rest)
	n, exact = Parse(quotient.String() + "e" + strconv.Itoa(-decimals))
	return n, exact && rest.Sign() == 0
}

// Float returns the nearest float64, for estimates.
func (n Number) Float() float64 {
	x, _ := strconv.ParseFloat(n.String(), 64)
	return x
}

// Times is Mul for a whole factor.
func (n Number) Times(factor int64) Number {
	if factor == 1 {
		return n
	}
	return n.Mul(FromInt(factor))
}

// Mul returns n·m.
func (n Number) Mul(m Number) Number {
	if n.digits == "" || m.digits == "" {
		return Number{}
	}
	a, _ := new(big.Int).SetString(n.digits, 10)
	b, _ := new(big.Int).SetString(m.digits, 10)
	all := a.Mul(a, b).String()
	digits := strings.TrimRight(all, "0")
	return Number{digits: digits, exponent: n.exponent + m.exponent + int32(len(all)-len(digits)), negative: n.negative != m.negative}
}

// String returns n without an exponent.
func (n Number) String() string {
	var s string
	switch point := len(n.digits) + int(n.exponent); {
	case n.digits == "":
		return "0"
	case n.exponent >= 0:
		s = n.digits + strings.Repeat("0", int(n.exponent))
	case point > 0:
		s = n.digits[:point] + "." + n.digits[point:]
	default:
		s = "0." + strings.Repeat("0", -point) + n.digits
	}
	if n.negative {
		return "-" + s
	}
	return s
}

// Format returns scaled/10^decimals with no more digits than it needs.
func Format(scaled int64, decimals int) string {
	if decimals == 0 {
		return strconv.FormatInt(scaled, 10)
	}
	n := FromInt(scaled)
	n.exponent -= int32(decimals)
	return n.String()
}

// PowerOfTen returns 10^exponent.
func PowerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
