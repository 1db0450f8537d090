package simplex

import "math"

// Outcome says why Solve has stopped.
type Outcome int

// The outcomes.
const (
	Optimal Outcome = iota
	// Exceeded has prices that are worth the limit or more. The program may be infeasible.
	Exceeded
	Unfinished
)

const (
	primalTolerance = 1e-6
	dualTolerance   = 1e-11
	pivotTolerance  = 1e-6
	// oldAge is the number of pivots after which the inverse is computed afresh.
	oldAge = 1000
)

// Solve makes at most so many pivots, and stops once the objective reaches a limit.
func (p *Program) Solve(limit float64, pivots int) Outcome {
	if p.age >= oldAge {
		p.refresh()
	}
	return p.iterate(limit, pivots)
}

func (p *Program) iterate(limit float64, pivots int) Outcome {
	p.ray = p.ray[:0]
	objective := p.Objective()
	for range pivots {
		if objective >= limit {
			return Exceeded
		}
		position, excess := p.leaving()
		if position == nonbasic {
			return Optimal
		}
		p.findPivotRow(position)
		entering := p.entering(excess)
		if entering == nil {
			p.clearPivotRow(0)
			length := (limit - objective) / excess
			for _, entry := range p.inverse[position] {
				p.ray = append(p.ray, float64(length*entry))
			}
			return Exceeded
		}
		objective += p.pivot(position, entering, excess)
	}
	return Unfinished
}

// leaving picks a basic variable that is beyond a bound, and says by how much, by the
// steepest edge (Forrest and Goldfarb, 1992).
func (p *Program) leaving() (position int, excess float64) {
	position = nonbasic
	var steepest float64
	for k, c := range p.basic {
		var beyond float64
		switch {
		case c.value < c.lower-primalTolerance:
			beyond = c.value - c.lower
		case c.value > c.upper+primalTolerance:
			beyond = c.value - c.upper
		default:
			continue
		}
		if slope := float64(beyond*beyond) / p.norms[k]; slope > steepest {
			steepest = slope
			position = k
			excess = beyond
		}
	}
	p.Steps += 3 * len(p.basic)
	return position, excess
}

// findPivotRow sets the entries of the columns, and lists those outside the basis that have one.
func (p *Program) findPivotRow(position int) {
	for index, weight := range p.inverse[position] {
		if math.Abs(weight) <= negligible {
			continue
		}
		columns := p.rows[index].columns
		for _, c := range columns {
			c.entry += weight
		}
		p.Steps += 5 + 3*len(columns)/2
	}
	p.touched = p.touched[:0]
	for _, c := range p.columns {
		if c.IsBasic() || math.Abs(c.entry) <= negligible {
			c.entry = 0
			continue
		}
		p.touched = append(p.touched, c)
	}
	p.Steps += 4*len(p.columns) + 20*len(p.touched)
}

// clearPivotRow moves the prices along the pivot row.
func (p *Program) clearPivotRow(step float64) {
	for _, c := range p.touched {
		c.reduced -= float64(step * c.entry)
		c.entry = 0
	}
}

// room returns how far a column's reduced cost is from changing sign, and how fast it
// gets there as an excess is removed.
func (c *Column) room(excess float64) (distance, rate float64) {
	if c.lower == c.upper {
		return 0, 0
	}
	rate = c.entry
	if excess < 0 {
		rate = -rate
	}
	if c.value == c.upper {
		return -c.reduced, -rate
	}
	return c.reduced, rate
}

// entering is the ratio test of Harris (1973): of the columns that block about first, it
// takes the largest entry. It returns nil if none blocks.
func (p *Program) entering(excess float64) (best *Column) {
	reach := math.Inf(1)
	for _, c := range p.touched {
		distance, rate := c.room(excess)
		if rate > pivotTolerance && distance+dualTolerance < float64(reach*rate) {
			reach = max(distance+dualTolerance, 0) / rate
		}
	}
	largest := pivotTolerance
	for _, c := range p.touched {
		distance, rate := c.room(excess)
		if rate > largest && distance/rate <= reach {
			best = c
			largest = rate
		}
	}
	return best
}

// pivot returns the rise of the objective.
func (p *Program) pivot(position int, entering *Column, excess float64) float64 {
	p.age++
	leaving := p.basic[position]
	entry := entering.entry
	step := entering.reduced / entry
	if step*excess < 0 {
		step = 0 // Within the tolerance, and the objective must not fall.
	}
	p.clearPivotRow(step)
	entering.reduced = 0
	leaving.reduced = -step

	direction := p.express(entering)
	p.move(entering, direction, excess/entry)
	leaving.value = leaving.lower
	if excess > 0 {
		leaving.value = leaving.upper
	}
	p.exchange(position, entering, direction)
	return float64(step * excess)
}
