package vshape

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
)

// tangent rounds the shares into x, and writes the gradient there into kx, both
// scaled. It returns the value at 0 of the tangent plane, which lies below the cost.
func (v *vShapes) tangent(s *sides) (base int64) {
	x := v.x[:len(s.free)]
	kx := v.kx[:len(s.free)]
	one := int64(1) << v.precision
	for k := range x {
		x[k] = min(max(core.Truncate(float64(s.free[k].share*float64(one))+0.5), 0), one)
	}
	s.product(kx, x)
	base = s.constant << v.precision
	for k := range x {
		if x[k] == one {
			base -= kx[k]
		} else if x[k] > 0 {
			base -= core.MulDivCeil(x[k], kx[k], one)
		}
		kx[k] = s.free[k].linear<<v.precision + 2*kx[k]
	}
	return base
}

// ends holds a value for the least lead and one for the most.
type ends [2]int64

func (e ends) least() int64 { return min(e[0], e[1]) }

// bound minimises the tangent plane plus the multiplier times the overfilling of the
// room. That is concave in the lead, so the ends of its range bound all of it. It
// leaves in kx the reduced costs with no lead.
func (v *vShapes) bound(s *sides) ends {
	base := v.tangent(s)
	price := core.Truncate(max(-v.dearest, min(s.multiplier, v.dearest)) / v.fraction)
	value := ends{base + price*(s.leastLead-s.room), base + price*(s.mostLead-s.room)}
	leads := v.leads(s)
	value[0] += leads[0] * s.pull
	value[1] += leads[1] * s.pull
	for k := range s.free {
		v.kx[k] += price * s.free[k].time
		reduced := v.reduced(s, k, leads)
		value[0] += min(reduced[0], 0)
		value[1] += min(reduced[1], 0)
	}
	return value
}

// leads returns twice the ends of the lead's range, scaled.
func (v *vShapes) leads(s *sides) ends {
	if s.straddler == noStraddler {
		return ends{}
	}
	return ends{2 * s.leastLead << v.precision, 2 * s.mostLead << v.precision}
}

// reduced is the reduced cost of making the k-th free job early.
func (v *vShapes) reduced(s *sides, k int, leads ends) ends {
	both := s.free[k].earliness + s.free[k].weight
	return ends{v.kx[k] + leads[0]*both, v.kx[k] + leads[1]*both}
}

// costOf is the least cost that a bound allows.
func (v *vShapes) costOf(bound int64) int64 { return proof.Scale(v.precision + 1).Down(bound) }

// at returns the scratch subproblem of a depth.
func (v *vShapes) at(depth int) (*sides, error) {
	if depth == len(v.stack) {
		v.stack = append(v.stack, &sides{})
	}
	return v.stack[depth], v.Meter.Fits(int64(depth+4)*int64(len(v.placed)), 2*52)
}

// search looks below the cutoff in the subproblem at a depth, which it uses up.
func (v *vShapes) search(depth int) error {
	s := v.stack[depth]
	for s.confine() {
		v.Nodes++
		if err := v.relax(s); err != nil {
			return err
		}
		value := v.bound(s)
		limit := (min(v.cutoff, v.Upper) - 1) << (v.precision + 1)
		if value.least() > limit {
			return nil
		}
		if len(s.free) == 0 {
			v.round(s)
			return nil
		}
		decisions := v.decisions[:len(s.free)]
		if v.decide(s, value, limit, decisions) {
			v.fix(s, s, decisions)
			continue
		}
		k, spread := s.mostFractional()
		if spread == 0 {
			v.round(s)
			if v.costOf(value.least()) >= v.Upper {
				return nil
			}
		}
		child, err := v.at(depth + 1)
		if err != nil {
			return err
		}
		width := s.mostLead - s.leastLead
		lostToWidth := float64(width) * max(spread, v.tolerance)
		if s.straddler != noStraddler && width > 0 && lostToWidth > splitAt*float64(limit-value.least())*v.fraction {
			err = v.branchOnLead(child, s, depth)
		} else {
			err = v.branchOnSide(child, s, depth, k)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// branchOnLead searches the lower half of the lead's range, and leaves s the upper.
func (v *vShapes) branchOnLead(child, s *sides, depth int) error {
	v.fix(child, s, v.noDecisions(s))
	child.mostLead = s.leastLead + (s.mostLead-s.leastLead)/2
	s.leastLead = child.mostLead + 1
	return v.search(depth + 1)
}

// branchOnSide searches the likelier side of the k-th free job, and leaves s the other.
func (v *vShapes) branchOnSide(child, s *sides, depth, k int) error {
	first, second := early, tardy
	if s.free[k].share < 0.5 {
		first, second = tardy, early
	}
	v.fixOne(child, s, k, first)
	if err := v.search(depth + 1); err != nil {
		return err
	}
	v.fixOne(s, s, k, second)
	return nil
}

// splitAt is the share of its gap that a bound may lose to the width of the lead's range.
const splitAt = 0.3

// decide gives a side to each job whose other side would take the bound past the
// limit, and reports whether there is any.
func (v *vShapes) decide(s *sides, value ends, limit int64, decisions []side) (some bool) {
	leads := v.leads(s)
	for k := range s.free {
		reduced := v.reduced(s, k, leads)
		ifEarly := min(value[0]+max(reduced[0], 0), value[1]+max(reduced[1], 0))
		ifTardy := min(value[0]-min(reduced[0], 0), value[1]-min(reduced[1], 0))
		switch {
		case ifEarly > limit:
			decisions[k] = tardy
			some = true
		case ifTardy > limit:
			decisions[k] = early
			some = true
		default:
			decisions[k] = undecided
		}
	}
	return some
}

// mostFractional returns the free job whose split share hides most cost, and the
// weights of all split jobs.
func (s *sides) mostFractional() (chosen int, spread float64) {
	most := math.Inf(-1)
	for k, job := range s.free {
		both := float64(job.earliness + job.weight)
		split := float64(job.share * (1 - job.share))
		if split > 1e-6 {
			spread += both
		}
		if hidden := (split + 1e-9) * both * float64(job.time); hidden > most {
			chosen = k
			most = hidden
		}
	}
	return chosen, spread
}
