package sublimation

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ascent looks for multipliers with a high bound by Shor's r-algorithm: it walks
// along a subgradient until that turns, then shrinks space across the turn.
// Floating point only chooses multipliers; any give a valid bound.
type ascent struct {
	point, direction, last, scratch, turn []float64
	// metric maps the dilated space to multipliers, a row at a time.
	metric [][]float64
	pace   float64
	// steps counts those along the present direction.
	steps int
}

// Space shrinks by dilation across a turn. The pace changes by slowing where one
// step reaches a turn, and by speeding from the third step on.
const dilation, slowing, speeding = 3.0, 0.9, 1.3

// newAscent takes the size of each coordinate's steps, relative to the others.
func newAscent(scales []float64) *ascent {
	vector := func() []float64 { return make([]float64, len(scales)) }
	a := &ascent{point: vector(), direction: vector(), last: vector(), scratch: vector(), turn: vector()}
	for j, scale := range scales {
		a.metric = append(a.metric, vector())
		a.metric[j][j] = scale
	}
	return a
}

// restart sets the pace at which the next step would gain that much, if the
// subgradient at point held all the way.
func (a *ascent) restart(gradient []float64, gain float64) {
	a.head(gradient)
	a.pace, a.steps = gain/max(floats.Dot(a.direction, gradient), 1e-100), 0
}

// head sets the direction of steepest ascent in the dilated space.
func (a *ascent) head(gradient []float64) {
	a.dilated(a.scratch, gradient)
	for j, row := range a.metric {
		a.direction[j] = floats.Dot(row, a.scratch)
	}
	copy(a.last, gradient)
}

// dilated writes the unit vector of x in the dilated space, or returns false if it is 0.
func (a *ascent) dilated(to, x []float64) bool {
	clear(to)
	for j, row := range a.metric {
		if x[j] != 0 {
			floats.AddScaled(to, x[j], row)
		}
	}
	norm := math.Sqrt(floats.Dot(to, to))
	floats.Scale(1/max(norm, 1e-100), to)
	return norm > 1e-100
}

// move takes the subgradient at point, and goes on to the next point.
func (a *ascent) move(gradient []float64) {
	if a.steps > 0 && floats.Dot(a.direction, gradient) > 0 {
		if a.steps++; a.steps >= 3 {
			a.pace *= speeding
		}
		floats.AddScaled(a.point, a.pace, a.direction)
		return
	}
	if a.steps == 1 {
		a.pace *= slowing
	}
	if a.steps > 0 && a.dilated(a.turn, floats.SubTo(a.scratch, gradient, a.last)) {
		for _, row := range a.metric {
			floats.AddScaled(row, (1/dilation-1)*floats.Dot(row, a.turn), a.turn)
		}
	}
	a.head(gradient)
	a.steps = 1
	floats.AddScaled(a.point, a.pace, a.direction)
}
