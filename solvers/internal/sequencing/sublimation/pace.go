package sublimation

import "github.com/schedbench/schedbench/solvers/internal/core"

// sweepPace chooses the cutoffs of the sweeps. A sweep's states grow about as a power of
// its reach, which is how far its cutoff lies above the first bound.
type sweepPace struct {
	base int64
	// reach and states are those of the last sweep, and power fits the last two.
	reach, states, power float64
}

const (
	// A sweep should have growth times the states of the last. Far more could overshoot
	// the optimum, and far fewer would repeat the work.
	growth = 4
	// A state takes up to about so many steps.
	stateSteps = 1000
)

func newSweepPace(lower int64) *sweepPace { return &sweepPace{base: lower, power: 5} }

// next returns a cutoff above the lower bound, and at most the incumbent's. spent is the
// solve's work so far, beside which small sweeps do not matter.
func (p *sweepPace) next(lower, cutoff, spent int64) int64 {
	whole := float64(cutoff - p.base)
	reach := whole / 4
	if p.reach > 0 {
		wanted := max(growth*p.states, float64(spent)/(8*stateSteps))
		reachFor := func(states float64) float64 { return p.reach * core.Exp(core.Log(states/p.states)/p.power) }
		reach = min(reachFor(wanted), 2*p.reach)
		// The incumbent is often optimal, so a last sweep may be larger.
		if whole <= min(reachFor(1.5*wanted), 3*p.reach) {
			return cutoff
		}
	}
	return min(max(p.base+core.Truncate(reach), lower+1), cutoff)
}

func (p *sweepPace) learn(cutoff, states int64) {
	reach, count := float64(cutoff-p.base), float64(states+1)
	if p.reach > 0 && reach > p.reach {
		p.power = min(max(core.Log(count/p.states)/core.Log(reach/p.reach), 3), 12)
	}
	p.reach = reach
	p.states = count
}
