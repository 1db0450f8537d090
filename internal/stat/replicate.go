package stat

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Printed is a statistic as a paper gives it: rounded, and with no spread.
type Printed struct {
	Value    float64
	Decimals int
	// Sample is the number of values that it was taken over.
	Sample int
}

func (p Printed) rounding() float64 { return math.Pow10(-p.Decimals) / 2 }

// MeanP returns the two-sided p-value for the printed mean and xs coming from
// one normal distribution. The printed value may be anything that rounds to it.
func MeanP(xs []float64, printed Printed) float64 {
	mean, deviation := meanAndDeviation(xs)
	if !(deviation > 0) {
		return math.NaN()
	}
	distance := max(math.Abs(mean-printed.Value)-printed.rounding(), 0)
	t := distance / (deviation * math.Sqrt(1/float64(len(xs))+1/float64(printed.Sample)))
	return 2 * student(len(xs)-1).CDF(-t)
}

// MaxP is MeanP for a printed maximum.
func MaxP(xs []float64, printed Printed) float64 {
	mean, deviation := meanAndDeviation(xs)
	if !(deviation > 0) {
		return math.NaN()
	}
	below := func(x float64) float64 { return maxBelow((x-mean)/deviation, len(xs), printed.Sample) }
	return min(2*below(printed.Value+printed.rounding()), 2*(1-below(printed.Value-printed.rounding())), 1)
}

// maxBelow returns the chance that m further normal values all lie below the
// mean of n values plus k of their sample deviations. That is E Φ(Z/√n + kS)^m
// for a standard normal Z and (n−1)S² ~ χ²(n−1), here by the trapezoid rule in Z
// and log S.
func maxBelow(k float64, n, m int) float64 {
	const zStep, zMost, sSteps = 0.5, 8, 160
	freedom := float64(n - 1)
	// Outside this range of log S the density is below e^-40 of its peak.
	most := math.Sqrt(40 / freedom)
	least := -most - 40/freedom
	var sum, weights float64
	for i := range sSteps + 1 {
		logS := least + (most-least)*float64(i)/sSteps
		s := math.Exp(logS)
		density := math.Exp(freedom * (logS - (s*s-1)/2))
		for z := -float64(zMost); z <= zMost; z += zStep {
			weight := density * math.Exp(-z*z/2)
			sum += weight * math.Pow(distuv.UnitNormal.CDF(z/math.Sqrt(float64(n))+k*s), float64(m))
			weights += weight
		}
	}
	return sum / weights
}
