package sublimation

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// meek is an Incumbent that searches nothing, and so
// leaves it to the relaxations to keep an optimum and to find it.
type meek struct {
	sh    *shop.Shop
	order []int
	cost  int64
}

func (m *meek) Run(int) error        { return nil }
func (m *meek) Best() ([]int, int64) { return m.order, m.cost }
func (m *meek) Try(order []int) error {
	if cost := m.sh.Cost(order); cost < m.cost {
		m.order, m.cost = slices.Clone(order), cost
	}
	return nil
}

// overSets is the optimum by a plain program over sets of jobs, last jobs and ends.
func overSets(in *problems.Sequencing) int64 {
	sh := shop.New(in)
	n, times := len(sh.Jobs), int(sh.Horizon)+1
	const never = 1 << 60
	// by[set][last][t] is the least cost of a set that ends with last, by time t.
	by, best := make([][][]int64, 1<<n), int64(never)
	for set := 1; set < 1<<n; set++ {
		by[set] = make([][]int64, n)
		for j, job := range sh.Jobs {
			if set>>j&1 == 0 {
				continue
			}
			costs, rest := slices.Repeat([]int64{never}, times), set&^(1<<j)
			for t := range int64(times) {
				if t > 0 {
					costs[t] = costs[t-1]
				}
				start := t - job.Time
				if start < job.Release {
					continue
				}
				if rest == 0 && start >= job.Setup {
					costs[t] = min(costs[t], sh.Penalty(j, t))
				}
				for i, before := range by[rest] {
					if before != nil && start >= sh.Setup(i, j) {
						costs[t] = min(costs[t], before[start-sh.Setup(i, j)]+sh.Penalty(j, t))
					}
				}
			}
			if by[set][j] = costs; set == 1<<n-1 {
				best = min(best, costs[times-1])
			}
		}
	}
	return best
}

// suited draws an instance with a short horizon. In one of three, every job takes time.
func suited(seed uint64, most int) *problems.Sequencing {
	r := rand.New(rand.NewPCG(seed, 7))
	kind := []problems.Kind{problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime, problems.KindTardyJobs}[seed%4]
	size := solvertest.Size{Jobs: most - r.IntN(most)/2, Families: 3, Time: []int64{1, 2, 4, 12}[r.IntN(4)], Cost: []int64{1, 2, 9, 1e6}[r.IntN(4)], Plain: r.IntN(4) == 0}
	in := solvertest.Sized(kind, seed, size).(*problems.Sequencing)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Due = min(job.Due, 1000)
		switch {
		case seed%3 == 0 || j == 0:
			job.Time = max(job.Time, 1)
		case seed%3 == 1 && r.IntN(2) == 0:
			job.Time = 0
		}
	}
	return in
}

// tunings has the real one, and impatient ones that leave the proof to sublimation
// alone, to pruning, to sweeps, or to all after annealing.
var tunings = []tuning{
	{},
	{patience: 1, pruneShare: -1, sweepShare: -1},
	{patience: 1, pruneShare: 100, sweepShare: -1},
	{patience: 1, pruneShare: -1, sweepShare: 100},
	{patience: 1, anneals: true, pruneShare: 100, sweepShare: 0.5},
}

// solve starts from the order of the jobs, and holds every bound against the optimum.
func solve(ctx context.Context, t *testing.T, in *problems.Sequencing, optimum, memory int64, tuned tuning) error {
	t.Helper()
	sh, meter := shop.New(in), core.NewMeter(ctx, core.Options{Memory: memory})
	if !Suits(sh, meter) {
		return core.ErrMemory
	}
	best := &meek{sh: sh, order: sh.Sorted(func(_, _ *shop.Job) int { return 0 })}
	best.cost = sh.Cost(best.order)
	var lower int64
	s := newSearch(sh, best, meter, func(bound int64) { lower = max(lower, bound) })
	if tuned != (tuning{}) {
		s.tuning = tuned
	}
	_, err := s.solve()
	if lower > optimum || err == nil && (lower != optimum || best.cost != optimum) {
		t.Fatalf("cost %d and bound %d (%v), but the optimum is %d: %+v", best.cost, lower, err, optimum, in)
	}
	return err
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(2000) {
		in := suited(seed, 6)
		if seed%5 == 0 {
			stretch(in, 7)
		}
		if err := solve(t.Context(), t, in, solvertest.Optimum(in), 0, tunings[int(seed/4)%len(tunings)]); err != nil {
			t.Fatalf("%v on %+v", err, in)
		}
	}
}

// stretch gives the times a common divisor, which the due dates may lack.
func stretch(in *problems.Sequencing, factor int64) {
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Time, job.Release, job.Setup, job.Due = job.Time*factor, job.Release*factor, job.Setup*factor, job.Due*factor
		if in.Objective == problems.KindWeightedTardiness {
			job.Due += int64(j)
		}
	}
	for f := range in.Families {
		in.Families[f].Setup *= factor
	}
	for _, row := range in.SetupMatrix {
		for j := range row {
			row[j] *= factor
		}
	}
}

func TestAgainstProgramOverSets(t *testing.T) {
	for seed := range solvertest.Sweep[uint64](60, 200) {
		in := suited(seed, 10)
		optimum := overSets(in)
		for _, tuned := range tunings {
			if err := solve(t.Context(), t, in, optimum, 0, tuned); err != nil {
				t.Fatalf("%v on %+v", err, in)
			}
		}
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestBoundsHoldAtTheLimits(t *testing.T) {
	stopped := map[error]int{}
	for seed := range uint64(40) {
		in := suited(seed, 10)
		optimum, tuned := overSets(in), tunings[int(seed/4)%len(tunings)]
		for _, polls := range []int{0, 1, 3, 10} {
			stopped[solve(&countdown{t.Context(), polls}, t, in, optimum, 0, tuned)]++
		}
		for memory := int64(1 << 14); memory < 1<<21; memory *= 2 {
			stopped[solve(t.Context(), t, in, optimum, memory, tuned)]++
		}
	}
	if len(stopped) != 3 || stopped[nil] == 0 || stopped[core.ErrMemory] == 0 || stopped[context.DeadlineExceeded] == 0 {
		t.Errorf("the solves ended as %v", stopped)
	}
}

// lucky finds an order of cost 0 once the first descents are over.
type lucky struct {
	meek
	meter *core.Meter
	// foundAt is the work until then.
	foundAt int64
}

func (l *lucky) Try([]int) error {
	if l.cost > 0 {
		l.cost, l.foundAt = 0, l.meter.Spent()
	}
	return nil
}

func TestAnOrderOfCostZeroEndsTheSearch(t *testing.T) {
	in := &problems.Sequencing{Objective: problems.KindWeightedTardiness}
	for j := range int64(40) {
		in.Jobs = append(in.Jobs, problems.SequencingJob{Time: 40 - j, Weight: 1 + j%7, Due: (40 - j) * (41 - j) / 2})
	}
	sh, meter := shop.New(in), core.NewMeter(t.Context(), core.Options{})
	order := sh.Sorted(func(_, _ *shop.Job) int { return 0 })
	best := &lucky{meek: meek{sh, order, sh.Cost(order)}, meter: meter}
	s := newSearch(sh, best, meter, func(int64) {})
	s.patience = 1
	if _, err := s.solve(); err != nil || best.cost != 0 || meter.Spent() != best.foundAt {
		t.Errorf("cost %d after %d steps, but it ended after %d: %v", best.cost, best.foundAt, meter.Spent(), err)
	}
}

func TestTimingInStepsAgreesWithTheShop(t *testing.T) {
	for seed := range uint64(100) {
		in := suited(seed, 6)
		stretch(in, 7)
		sh := shop.New(in)
		m := newModel(sh)
		for j := range sh.Jobs {
			for i := shop.First; i < m.n; i++ {
				for now := range 30 {
					got := m.clock(m.endAfter(m.setup(i, j), j, now))
					if want := sh.End(i, j, m.clock(now)); got != want {
						t.Fatalf("job %d ends at %d after job %d, want %d: %+v", j, got, i, want, in)
					}
				}
			}
		}
	}
}
