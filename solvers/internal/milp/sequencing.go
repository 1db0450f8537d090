package milp

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// The models restate the shop's timing as constraints, so none may declare shop.Every.
var (
	// classicScope is what the time-indexed and the positional model have rows for.
	classicScope = shop.Scope{
		Objectives: []problems.Kind{
			problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindTardyJobs,
			problems.KindMaxTardiness, problems.KindCompletionTime,
		},
		Features: shop.Classic,
	}
	// sequencingScope is that of the successor model.
	sequencingScope = shop.Scope{
		Objectives: append([]problems.Kind{problems.KindMakespan, problems.KindTotalCost}, classicScope.Objectives...),
		Features: shop.Classic | shop.Deadlines | shop.Precedences | shop.Downtime | shop.NoPause | shop.SetupAfterRelease |
			shop.OwnSetups | shop.ClosingSetups | shop.SetupCosts | shop.LateCosts | shop.HoldingCosts | shop.OptionalJobs,
	}
)

// sequencing prefers the time-indexed model, whose bound is far better, while it is small enough.
func sequencing(m *model, in *problems.Sequencing) decoder {
	given := shop.New(in)
	m.fail(sequencingScope.Check(given))
	if m.err != nil {
		return nil
	}
	if !classicScope.Covers(given) {
		return successor(m, given, in.Downtime)
	}
	s := newModelShop(in)
	// Both limits are known before any variable exists.
	m.limit("a schedule as long as", s.horizon, maxCoefficient)
	m.dearest = s.costliest()
	m.limit("an objective of up to", m.dearest, maxTotal)
	if m.err != nil {
		return nil
	}
	if s.suitsTimeIndex() {
		return timeIndexed(m, s)
	}
	return positional(m, s)
}

// modelShop is a shop in the form that gives the smallest models. It has no empty
// family, and a single one without a setup if no setup depends on the order.
type modelShop struct {
	*shop.Shop
	// family has each job's family, numbered by first jobs, and firstJob each family's first job.
	family, firstJob []int
	// longest is each job's time with its longest setup.
	longest []int64
	// Some best timing of any order idles only before wait, and ends by horizon. That
	// can be sooner than the Shop's horizon, which counts setups after empty families.
	wait, horizon int64
}

func newModelShop(in *problems.Sequencing) *modelShop {
	s := numberFamilies(shop.New(in))
	longestSetups := s.longestSetups()
	ownSetups := in.SetupMatrix == nil && len(in.Families) == 0
	if ownSetups || slices.Max(longestSetups) == 0 {
		s = numberFamilies(withSetupsInTimes(s.Shop))
		longestSetups = s.longestSetups()
	}
	s.longest = make([]int64, len(s.Jobs))
	var work int64
	for j, job := range s.Jobs {
		s.longest[j] = longestSetups[s.family[j]] + job.Time
		work += s.longest[j]
		s.wait = max(s.wait, job.Release)
		if job.Earliness > 0 {
			s.wait = max(s.wait, job.Due)
		}
	}
	s.horizon = s.wait + work
	return s
}

// withSetupsInTimes takes a shop in which no setup depends on the order. Each becomes
// part of its job's time, and the job is released that much sooner.
func withSetupsInTimes(s *shop.Shop) *shop.Shop {
	jobs := slices.Clone(s.Jobs)
	for j := range jobs {
		job := &jobs[j]
		job.Time += s.Setup(shop.First, j)
		job.Release = s.End(shop.First, j, 0) - job.Time
		job.Setup = 0
		job.Family = 0
	}
	return s.Variant(s.Objective, jobs)
}

// numberFamilies numbers the families by their first jobs, which drops the empty ones.
func numberFamilies(given *shop.Shop) *modelShop {
	s := &modelShop{Shop: given, family: make([]int, len(given.Jobs))}
	numbers := map[int]int{}
	for j, job := range s.Jobs {
		if _, seen := numbers[job.Family]; !seen {
			numbers[job.Family] = len(s.firstJob)
			s.firstJob = append(s.firstJob, j)
		}
		s.family[j] = numbers[job.Family]
	}
	return s
}

func (s *modelShop) families() int { return len(s.firstJob) }

// firstSetup is the setup of a family that starts the schedule.
func (s *modelShop) firstSetup(family int) int64 { return s.Setup(shop.First, s.firstJob[family]) }

// change is the setup between two families.
func (s *modelShop) change(from, to int) int64 { return s.Setup(s.firstJob[from], s.firstJob[to]) }

// longestSetups returns the longest setup that leads to each family.
func (s *modelShop) longestSetups() []int64 {
	longest := make([]int64, s.families())
	for to := range longest {
		longest[to] = s.firstSetup(to)
	}
	if s.Matrix == nil {
		return longest
	}
	for from := range longest {
		for to := range longest {
			longest[to] = max(longest[to], s.change(from, to))
		}
	}
	return longest
}

// earliest is a time before which job j cannot end.
func (s *modelShop) earliest(j int) int64 { return s.EndAfter(0, j, 0) }

// target is the end, of those that job j can have, that is nearest to its due date.
func (s *modelShop) target(j int) int64 { return min(max(s.Jobs[j].Due, s.earliest(j)), s.horizon) }

// least is the least that job j can cost.
func (s *modelShop) least(j int) int64 { return s.Penalty(j, s.target(j)) }

// worst is the most that job j can cost.
func (s *modelShop) worst(j int) int64 {
	return max(s.Penalty(j, s.earliest(j)), s.Penalty(j, s.horizon))
}

// costliest is at least the cost of any schedule within the horizon.
func (s *modelShop) costliest() (cost int64) {
	for j := range s.Jobs {
		if s.IsBottleneck() {
			cost = max(cost, s.worst(j))
		} else {
			cost = core.AddSat(cost, s.worst(j))
		}
	}
	return cost
}

// familyLegend explains the F and G in the names of variables.
const familyLegend = "Families are numbered from 1 in the order of their first jobs."
