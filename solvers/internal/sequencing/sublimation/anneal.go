package sublimation

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// The temperature for each job starts at hot times the gap, and ends at cold times it.
const hot, cold = 1.0 / 2, 1.0 / 32

// passesPerSearch is how often the local search has its turn.
const passesPerSearch = 8

// anneal raises the bound by Newton's method on paths drawn near the shortest. It takes a
// few dozen passes where ascend takes hundreds, but each costs more, so it suits a large
// network. It leaves that settled.
func (s *search) anneal(w *network) error {
	newton := subgradient.NewNewton(s.costs(s.multipliers))
	newton.Restart(slices.Repeat([]float64{math.Inf(1)}, s.n))
	sampler := newSampler(w)
	s.bound = math.MinInt64
	gapAtReduction := int64(math.MaxInt64)
	for pass := 1; ; pass++ {
		for j, multiplier := range newton.Trial {
			s.trial[j] = s.fixedPoint(multiplier)
		}
		bound, err := s.evaluate(w, s.trial)
		if err != nil {
			return err
		}
		gapForEach := s.cost(s.gap()) / float64(s.n)
		if pass == 1 {
			newton.Temperature = float64(hot*gapForEach) + s.cost(1)
		}
		if newton.Temperature <= max(cold*gapForEach, s.cost(1)) {
			return s.settle(w)
		}
		work := sampler.draw(newton)
		work += newton.Learn(s.cost(bound))
		if err := s.meter.Spend(work); err != nil {
			return err
		}
		if bound == s.bound && s.gap() < gapAtReduction/10*7 {
			w.reduce(s.trial, s.limit(s.trial))
			s.meter.Charge(passSteps * w.size())
			gapAtReduction = s.gap()
		}
		if pass%passesPerSearch == 0 {
			if err := s.searchLocally(); err != nil {
				return err
			}
		}
	}
}

// sampler draws paths from the sink back. At each node it takes the arc whose shortest path
// is least after a random bonus, so a path's odds fall about exponentially with its length.
type sampler struct {
	*network
	rand *rand.PCG
	// exponentials is a sample of mean 1, and bonuses the same at the present temperature.
	exponentials [bonusCount]float64
	bonuses      [bonusCount]int64
	shortfall    []int32
}

const bonusCount = 1 << 9

func newSampler(w *network) *sampler {
	p := &sampler{network: w, rand: rand.NewPCG(1, 1), shortfall: make([]int32, w.n+1)}
	for i := range p.exponentials {
		p.exponentials[i] = core.Exponential(rand.New(p.rand))
	}
	return p
}

// draw gives Newton's method its samples, and returns its work. It needs ahead.
func (p *sampler) draw(newton *subgradient.Newton) (work int) {
	for i, x := range p.exponentials {
		p.bonuses[i] = p.fixedPoint(newton.Temperature * x)
	}
	for range newton.Samples() {
		work += p.walk()
		work += newton.Add(p.shortfall[:p.n])
	}
	return work
}

// walk sets each job's shortfall to one less the times that a random path has it.
func (p *sampler) walk() (work int) {
	for j := range p.shortfall {
		p.shortfall[j] = 1
	}
	drawn := p.rand.Uint64()
	nextJob := int32(p.n)
	for v := p.sink(); v > 0; {
		job := p.nodes[v].job
		p.shortfall[job]--
		before := p.before(v)
		least := int64(math.MaxInt64)
		for _, u := range before {
			drawn = drawn*6364136223846793005 + 1442695040888963407
			tail := &p.ahead[u]
			length := tail.toward(job) - p.bonuses[drawn/(1<<64/bonusCount)]
			if length < least && tail.job != nextJob {
				least = length
				v = int(u)
			}
		}
		nextJob = job
		work += 60 + 12*len(before)
	}
	return work
}
