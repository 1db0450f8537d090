package timeindexed

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// firstMultipliers starts each at its job's cost in the incumbent, plus that of the
// delay that it causes to the jobs after it.
func (b *Bounder) firstMultipliers(sp *space.Space) []float64 {
	s := sp.Shop
	start := make([]float64, len(s.Jobs))
	for j, skip := range sp.Skip {
		if skip < sp.Cutoff {
			start[j] = float64(skip)
		}
	}
	order := b.proof.Incumbent()
	prefixes := []shop.Prefix{shop.Empty}
	for place, j := range order {
		prefixes = append(prefixes, s.Append(prefixes[place], j))
	}
	var delayCost float64
	if s.IsBottleneck() {
		delayCost = 1
	}
	for place, j := range slices.Backward(order) {
		before, end := prefixes[place], prefixes[place+1].End
		length := float64(s.Setup(before.Last, j) + s.Jobs[j].Time)
		own := float64(s.SetupCost(before.Last, j))
		var slope float64
		if !s.IsBottleneck() {
			own += float64(s.LeastPenaltyFrom(j, end))
			if end > s.Jobs[j].Due && !s.CountsLateJobs() {
				slope = float64(s.Jobs[j].Weight)
			}
			slope += float64(s.Jobs[j].Holding)
		}
		start[j] = min(own+float64(length*(delayCost+float64(slope/2))), float64(sp.Skip[j]))
		if s.IsBottleneck() && !b.paths.mustRun(j) {
			start[j] = 0
		}
		delayCost += slope
		if end == s.Jobs[j].Release+s.Jobs[j].Time {
			delayCost = 0
		}
	}
	return start
}

// ceilings are the prices of skipping the jobs. One that the grid lacks has no multiplier to find.
func (g *grid) ceilings() []float64 {
	ceilings := slices.Repeat([]float64{math.Inf(1)}, len(g.Class))
	for _, job := range g.jobs {
		ceilings[job.index] = g.unscaled(int64(g.skipPrice(job.index)))
	}
	return ceilings
}

func (g *grid) unscaled(cost int64) float64 { return math.Ldexp(float64(cost), -int(g.scale)) }

// The temperature for each job starts at hot times the gap, and ends at cold times it. The
// bound then lacks about a hundredth of the gap.
const hot, cold = 1.0 / 2, 1.0 / 16

// isCold reports whether more passes on this grid are not worth their work. An incumbent
// that is far off says little, so the bound's own size limits the gap.
func (b *Bounder) isCold() bool {
	n := b.newton
	if n.Temperature == 0 {
		return false
	}
	gap := min(b.gap(n.Bound), max(n.Bound/8, 1))
	return n.Temperature <= max(cold*gap/float64(len(n.Trial)), b.paths.unscaled(1))
}

func (b *Bounder) gap(bound float64) float64 {
	cutoff := min(b.proof.Upper, b.paths.Cutoff)
	return float64(cutoff-b.paths.pauseWithin(cutoff-1)) - bound
}

// ascend makes passes until the multipliers are cold, or the proof has done so much work.
// A start needs leastPasses to come near its end.
func (b *Bounder) ascend(until int64) error {
	const leastPasses = 24
	p, n := b.proof, b.newton
	for pass := 0; !b.isCold() && (pass < leastPasses || p.Work() < until); pass++ {
		bound, ok, err := b.evaluate(n.Trial)
		if err != nil || p.Proven() {
			return err
		}
		if !ok {
			n.Retreat()
			continue
		}
		if n.Temperature == 0 {
			n.Temperature = max(hot*b.gap(bound)/float64(len(n.Trial)), b.paths.unscaled(1))
		}
		steps := b.sample()
		steps += n.Learn(bound)
		if err := p.Spend(steps); err != nil {
			return err
		}
	}
	return nil
}

// sample gives Newton's method paths near the shortest, and returns its work. A path's
// subgradient has for each job one less the times that it runs.
func (b *Bounder) sample() (steps int) {
	g := b.paths
	jobs := len(b.trial)
	once := make([]int32, jobs)
	for _, job := range g.jobs {
		once[job.index] = 1
	}
	each := b.newton.Samples() / walkers
	b.subgradients = b.subgradients[:0]
	for range walkers * each {
		b.subgradients = append(b.subgradients, once...)
	}
	temperature := math.Ldexp(b.newton.Temperature, int(g.scale))
	threads := g.threads.For(int64(walkers * each * jobs * len(g.groups) * choiceSteps))
	threads.Each(walkers, func(_, k int) {
		own := b.subgradients[k*each*jobs:]
		b.walkers[k].walk(g, each, temperature, func(path, j int) { own[path*jobs+j]-- })
	})
	for _, w := range b.walkers {
		steps += w.steps
	}
	for subgradient := range slices.Chunk(b.subgradients, jobs) {
		steps += b.newton.Add(subgradient)
	}
	return steps
}

// evaluate makes a pass and raises the proof's bound. It fails for multipliers far too high.
func (b *Bounder) evaluate(multipliers []float64) (bound float64, ok bool, err error) {
	g := b.paths
	for j := range b.trial {
		b.trial[j] = g.aloneCost(j)
	}
	for _, job := range g.jobs {
		j := job.index
		wanted := core.Truncate(math.Ldexp(multipliers[j], int(g.scale)))
		b.trial[j] = min(int32(max(min(wanted, mostMultiplier), -mostMultiplier)), g.skipPrice(j))
	}
	steps, ok := g.solve(b.trial)
	if err := b.proof.Spend(5 * steps / 2); err != nil || !ok {
		return 0, false, err
	}
	scaled := int64(g.after(0, 0))
	for _, multiplier := range b.trial {
		scaled += int64(multiplier)
	}
	least := min(g.scale.Down(scaled), g.Cutoff)
	b.proof.Raise(min(core.AddSat(least, g.pauseWithWork(least)), g.Cutoff))
	return g.unscaled(scaled), true, nil
}

// aloneCost is the least that a job can cost.
func (g *grid) aloneCost(j int) int32 {
	cost := g.Skip[j]
	switch {
	case g.Shop.IsBottleneck():
		cost = 0
	case g.Earliest[j] <= g.Latest[j]:
		cost = min(cost, g.Shop.LeastPenalty(j, g.Earliest[j], g.Latest[j]))
	}
	return min(g.scaled(cost), mostMultiplier)
}
