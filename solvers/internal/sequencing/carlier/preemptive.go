package carlier

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// Bound is Jackson's pre-emptive bound, which also holds with setups.
var Bound = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindMaxTardiness},
		Features:   shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes,
	},
	Run: func(p *proof.Proof) error {
		p.Raise(preemptiveBound(p.Shop))
		return nil
	},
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
