package proof

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Simplified returns a shop in which each order costs what it does in this one, in the
// form that most methods take.
func Simplified(s *shop.Shop) *shop.Shop {
	if !s.Within(shop.Classic) {
		return s
	}
	if s.Objective == problems.KindTotalCost {
		s = s.Variant(problems.KindEarlinessTardiness, s.Jobs)
	}
	if s.Objective == problems.KindMakespan {
		s = s.Variant(problems.KindMaxTardiness, s.Jobs)
	}
	s = folded(s)
	dueAtZero := func(job *shop.Job) bool { return job.Due == 0 }
	if s.IsBottleneck() && s.HasSetups() && s.All(dueAtZero) {
		return s.Variant(problems.KindMakespan, s.Jobs)
	}
	return s
}

// folded has no setups if none depends on the order, and then its first release is at 0.
func folded(s *shop.Shop) *shop.Shop {
	if !s.Uses(shop.Setups | shop.Releases) {
		return s
	}
	largestFamily := slices.Max(s.FamilySizes())
	oneFamily := largestFamily == len(s.Jobs)
	ownSetups := largestFamily == 1 && s.Matrix == nil
	if s.HasSetups() && !oneFamily && !ownSetups {
		return s
	}

	jobs := slices.Clone(s.Jobs)
	firstRelease := problems.MaxValue
	for j := range jobs {
		job := &jobs[j]
		if oneFamily {
			// The only setup comes first, and keeps every job waiting.
			job.Release = max(job.Release, job.Setup)
		} else {
			// The setup becomes a part of the job that may precede its release.
			job.Time += job.Setup
			job.Release = max(job.Release-job.Setup, 0)
		}
		job.Family = j
		job.Setup = 0
		firstRelease = min(firstRelease, job.Release)
	}
	for j := range jobs {
		jobs[j].Release -= firstRelease
		jobs[j].Due -= firstRelease
	}

	objective := s.Objective
	if objective == problems.KindCompletionTime && firstRelease > 0 {
		objective = problems.KindWeightedTardiness // The due dates are no longer 0.
	}
	plain := *s
	plain.Matrix = nil
	plain.Families = len(jobs)
	return plain.Variant(objective, jobs)
}
