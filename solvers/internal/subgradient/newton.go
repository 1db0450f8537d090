package subgradient

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Newton is Newton's method on a smoothed bound, for a relaxation whose solutions can be
// drawn at random. If the odds of a solution fall by e for each Temperature of extra cost,
// the mean of their subgradients is the gradient of a smooth function near the bound, and
// their covariance over the temperature is its curvature (Nesterov, 2005). The temperature
// falls as the multipliers settle. That takes a few dozen solves of the relaxation where an
// Ascent takes several for each multiplier.
//
// The caller repeats three things: it solves the relaxation at Trial, gives Add the
// subgradients of Samples solutions, and gives the bound to Learn.
type Newton struct {
	Trial       []float64
	Temperature float64
	// Best holds the multipliers that gave Bound, the highest so far.
	Best  []float64
	Bound float64

	ceilings []float64
	// move is the last step. stalled counts the steps since the last gain or cooling.
	move    []float64
	stalled int

	// count, sums and products are of the samples so far. Matrices are lower triangles.
	count                        float64
	sums                         []float64
	products, covariance, factor [][]float64
	nonzero                      []int
	// hasCovariance is false before the first step.
	hasCovariance bool
}

// These were tuned on the generator week.
const (
	// A step is at most this share of Newton's, plus momentum times the step before.
	stepShare, momentum = 0.5, 0.4
	// memory is the weight of earlier samples in the covariance. With those of one solve
	// alone, its inverse is so noisy that the steps never settle.
	memory = 0.7
	// The curvature is at least leastCurvature. More would freeze the directions along
	// which the bound rises slowly, such as that of all multipliers together.
	leastCurvature = 5e-5
	// A multiplier whose constraint all samples miss alike has no variance, and gets
	// stiffness times its squared gradient as its curvature.
	stiffness = 0.15
	// Far from the peak the samples are all alike, and a step along a direction in which they
	// do not vary would run away. So caution times the gradient's mean square is added to the
	// curvature, as by Levenberg and Marquardt.
	caution = 0.02
	// The temperature is multiplied by cooling once the gradient's mean square is below
	// settled, or after mostStalled steps in a row that gain less than the temperature.
	cooling, settled, mostStalled = 0.75, 0.15, 6
)

// NewNewton starts from some multipliers. Restart must come next.
func NewNewton(start []float64) *Newton {
	triangle := func() (rows [][]float64) {
		for j := range start {
			rows = append(rows, make([]float64, j+1))
		}
		return rows
	}
	return &Newton{
		Trial: slices.Clone(start), Best: slices.Clone(start),
		move: make([]float64, len(start)), sums: make([]float64, len(start)),
		products: triangle(), covariance: triangle(), factor: triangle(),
	}
}

// Restart goes on from the best multipliers, for another relaxation. A ceiling is the price
// of breaking a constraint, or infinite. The caller sets the temperature, which is 0 until then.
func (n *Newton) Restart(ceilings []float64) {
	n.ceilings = ceilings
	n.Bound = math.Inf(-1)
	n.Temperature = 0
	copy(n.Trial, n.Best)
	n.confine()
	clear(n.move)
}

func (n *Newton) confine() {
	for j, ceiling := range n.ceilings {
		n.Trial[j] = min(n.Trial[j], ceiling)
	}
}

// Samples is the number of solutions to draw for a step.
func (n *Newton) Samples() int { return 4*len(n.Trial) + 32 }

// Add takes a solution's subgradient, and returns its work.
func (n *Newton) Add(subgradient []int32) (steps int) {
	n.count++
	n.nonzero = n.nonzero[:0]
	for j, g := range subgradient {
		if g == 0 {
			continue
		}
		n.nonzero = append(n.nonzero, j)
		n.sums[j] += float64(g)
		row := n.products[j]
		for _, i := range n.nonzero {
			row[i] += float64(int64(g) * int64(subgradient[i]))
		}
	}
	return 4*len(subgradient) + len(n.nonzero)*len(n.nonzero)
}

// Retreat answers a trial so high that the relaxation could not be solved.
func (n *Newton) Retreat() {
	for j, x := range n.Trial {
		if math.IsInf(n.Bound, -1) {
			n.Trial[j] = min(x, x/2)
		} else {
			n.Trial[j] = (x + n.Best[j]) / 2
		}
	}
	clear(n.move)
	n.cool(math.Inf(1))
}

// Learn takes the bound at the trial, moves that, and returns its work.
func (n *Newton) Learn(bound float64) (steps int) {
	if bound > n.Bound+n.Temperature {
		n.stalled = 0
	}
	if bound > n.Bound {
		n.Bound = bound
		copy(n.Best, n.Trial)
	}
	gradient := n.digest()
	size := len(gradient)
	meanSquare := dot(gradient, gradient) / float64(size)
	for j, row := range n.factor {
		row[j] += float64(caution * meanSquare)
	}
	direction := solve(n.factor, gradient)
	decrement := math.Sqrt(max(dot(direction, gradient), 0) / float64(size))
	for j := range n.move {
		n.move[j] *= momentum
	}
	addScaled(n.move, stepShare*n.Temperature/(1+decrement), direction)
	addScaled(n.Trial, 1, n.move)
	n.confine()
	n.cool(meanSquare)
	return size * size * (size/8 + 8)
}

func (n *Newton) cool(meanSquare float64) {
	n.stalled++
	if meanSquare < settled || n.stalled >= mostStalled {
		n.Temperature *= cooling
		n.stalled = 0
	}
}

// digest turns the samples into the gradient, and into the curvature in factor.
func (n *Newton) digest() (gradient []float64) {
	gradient = make([]float64, len(n.sums))
	for j, products := range n.products {
		mean := n.sums[j] / n.count
		covariance := n.covariance[j]
		for i, product := range products {
			fresh := (product - float64(mean*n.sums[i])) / n.count
			if n.hasCovariance {
				fresh += float64(memory * (covariance[i] - fresh))
			}
			covariance[i] = fresh
		}
		clear(products)
		// Breaking the constraint is one more choice, with odds like the others'.
		broken := core.Exp((n.Trial[j] - n.ceilings[j]) / n.Temperature)
		gradient[j] = mean - broken
		unseen := max(float64(stiffness*gradient[j]*gradient[j])-float64(2*covariance[j]), 0)
		copy(n.factor[j], covariance)
		n.factor[j][j] += broken + unseen + leastCurvature
	}
	n.hasCovariance = true
	n.count = 0
	clear(n.sums)
	return gradient
}

// solve returns x with Mx = b, by Cholesky's method. It overwrites the lower triangle of M,
// whose eigenvalues are at least leastCurvature.
func solve(m [][]float64, b []float64) []float64 {
	x := make([]float64, len(b))
	for j, row := range m {
		for i, other := range m[:j] {
			row[i] = (row[i] - dot(other[:i], row)) / other[i]
		}
		row[j] = math.Sqrt(max(row[j]-dot(row[:j], row), leastCurvature))
		x[j] = (b[j] - dot(row[:j], x)) / row[j]
	}
	for j := len(x) - 1; j >= 0; j-- {
		x[j] /= m[j][j]
		addScaled(x[:j], -x[j], m[j])
	}
	return x
}
