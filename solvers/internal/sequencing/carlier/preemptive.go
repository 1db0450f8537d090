package carlier

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// Bound is Jackson's pre-emptive bound, which also holds with setups. The other
// constraints only delay jobs, so it does without them.
var Bound = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindMaxTardiness, problems.KindMakespan},
		Features: shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes | shop.Deadlines | shop.Precedences |
			shop.Downtime | shop.NoPause | shop.SetupAfterRelease | shop.OwnSetups | shop.ClosingSetups,
	},
	Run: func(p *proof.Proof) error {
		p.Charge(int64(4 * core.SortSteps(len(p.Shop.Jobs))))
		p.Raise(preemptiveBound(p.Shop))
		return nil
	},
}

// Overload proves a shop of any size infeasible if a job cannot meet its deadline alone,
// or if the jobs cannot meet theirs even with pre-emption and no setups.
var Overload = proof.Method{
	Scope: shop.Everything,
	Suits: func(s *shop.Shop) bool { return s.Uses(shop.Deadlines) },
	Run: func(p *proof.Proof) error {
		if isOverloaded(p.Shop) {
			p.Raise(shop.Infeasible)
		}
		return p.Spend(100 * len(p.Shop.Jobs))
	},
}

// isOverloaded counts in working time.
func isOverloaded(s *shop.Shop) bool {
	relaxed := &shop.Shop{Horizon: s.Horizon}
	for j, job := range s.Jobs {
		if s.IsOptional(j) || s.Deadline(j) >= s.Horizon {
			continue
		}
		earliest := s.EndAfter(0, j, 0)
		if earliest > s.Deadline(j) {
			return true
		}
		release := s.Calendar.Worked(earliest) - job.Time
		due := s.Calendar.Worked(s.EndBy(j, s.Deadline(j)))
		relaxed.Jobs = append(relaxed.Jobs, shop.Job{Time: job.Time, Release: release, Due: due})
	}
	return len(relaxed.Jobs) > 0 && windows.New(relaxed).Preemptive() > 0
}

// preemptiveBound bounds max-tardiness with setups. Each family's shortest setup
// becomes a job, which is due when the family's first job must start.
func preemptiveBound(s *shop.Shop) int64 {
	relaxed := &shop.Shop{Jobs: slices.Clone(s.Jobs), Horizon: s.Horizon}
	entry := proof.EntrySetups(s)
	setups := map[int]int{}
	for _, job := range s.Jobs {
		if _, ok := setups[job.Family]; !ok {
			setups[job.Family] = len(relaxed.Jobs)
			relaxed.Jobs = append(relaxed.Jobs, shop.Job{Time: entry[job.Family], Due: problems.MaxValue})
		}
		setup := &relaxed.Jobs[setups[job.Family]]
		setup.Due = min(setup.Due, job.Due-job.Time)
	}
	return windows.New(relaxed).Preemptive()
}
