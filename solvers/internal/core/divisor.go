package core

// GCD returns the greatest common divisor of non-negative numbers. GCD(0, b) is b,
// so a fold starts from 0. It is quickest with the smaller first.
func GCD(a, b int64) int64 {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}
