package analysis

import (
	"math"

	"github.com/schedbench/schedbench/internal/analysis/stat"
)

// LeastPairs is the fewest pairs with which a signed-rank test can reach the level.
const LeastPairs = 6

// tick keeps a time that the clock could not see from dividing by zero.
const tick = 1e-9

// PairedTest compares two solvers on the instances that both have a value for.
type PairedTest struct {
	// Measure is "cost" or "time".
	Measure string
	A, B    *Solver
	Pairs   int
	// Rank's positive differences are those where A is worse.
	Rank stat.RankTest
	// Adjusted is the p-value corrected for all tests of the group.
	Adjusted float64
}

// Better returns the solver that is significantly better, or nil.
func (t PairedTest) Better() *Solver {
	switch {
	case t.Adjusted >= stat.Alpha:
		return nil
	case t.Rank.PositiveRanks > t.Rank.NegativeRanks:
		return t.B
	}
	return t.A
}

// measures give relative differences, so that large instances do not outweigh small ones.
var measures = []struct {
	name       string
	difference func(a, b *Outcome) float64
}{
	{"cost", func(a, b *Outcome) float64 {
		if a.Cost == b.Cost {
			return 0
		}
		return (a.Cost - b.Cost) / max(a.Cost, b.Cost)
	}},
	{"time", func(a, b *Outcome) float64 {
		lead := math.Log(max(a.Effort, tick) / max(b.Effort, tick))
		// An unfinished run's time is a lower bound, so it cannot show that run to be the faster.
		if lead < 0 && !a.Worst.Finished() || lead > 0 && !b.Worst.Finished() {
			return 0
		}
		return lead
	}},
}

// PairedTests tests every two solvers of the group on cost and on time.
func (g *Group) PairedTests() []PairedTest {
	if len(g.Instances) < LeastPairs {
		return nil
	}
	outcomes := make([][]*Outcome, len(g.Solvers))
	for i, s := range g.Solvers {
		outcomes[i] = make([]*Outcome, len(g.Instances))
		for k, in := range g.Instances {
			outcomes[i][k] = in.Outcome(s)
		}
	}
	var tests []PairedTest
	var ps, differences []float64
	for _, measure := range measures {
		for i, a := range g.Solvers {
			for j := i + 1; j < len(g.Solvers); j++ {
				differences = differences[:0]
				for k := range g.Instances {
					if x, y := outcomes[i][k], outcomes[j][k]; x != nil && y != nil {
						if d := measure.difference(x, y); !math.IsNaN(d) {
							differences = append(differences, d)
						}
					}
				}
				if len(differences) >= LeastPairs {
					rank := stat.SignedRank(differences)
					tests = append(tests, PairedTest{Measure: measure.name, A: a, B: g.Solvers[j], Pairs: len(differences), Rank: rank})
					ps = append(ps, rank.P)
				}
			}
		}
	}
	for i, p := range stat.Holm(ps) {
		tests[i].Adjusted = p
	}
	return tests
}
