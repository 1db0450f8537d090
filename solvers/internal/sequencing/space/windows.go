package space

import (
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// The windows are narrowed as by Desrochers, Desrosiers and Solomon (1992), with
// precedences derived from them. Each step is safe for one of two reasons:
//   - every schedule below the cutoff obeys it; or
//   - it bars a job from running when skipping it costs no more, and that job is no
//     bridge and has no successor. Skipping one such job after another never hurts.

// narrowingRounds is a limit that only long chains of small steps reach.
const narrowingRounds = 12

// Predecessors returns the jobs that are given as before each job, however far.
func Predecessors(s *shop.Shop) []jobset.Wide {
	before := make([]jobset.Wide, len(s.Jobs))
	for j := range before {
		before[j] = jobset.NewWide(len(s.Jobs))
		for _, i := range s.After(j) {
			before[j].Add(i)
		}
	}
	closeTransitively(before)
	return before
}

// priceSkips sets Skip and Required.
func (sp *Space) priceSkips() {
	n := len(sp.Shop.Jobs)
	sp.Required = jobset.NewWide(n)
	sp.Skip = make([]int64, n)
	for j := range n {
		sp.Skip[j] = SkipPrice(sp.Shop, j)
		if sp.Skip[j] >= sp.Cutoff {
			sp.Required.Add(j)
			sp.Required.AddAll(sp.Before[j])
		}
	}
	for j := range sp.Required.Members() {
		sp.Skip[j] = shop.Infeasible
	}
}

// SkipPrice is the most that job j costs if it is not run with the others, or
// shop.Infeasible. In total-cost it is then rejected, and otherwise it goes last.
func SkipPrice(s *shop.Shop, j int) int64 {
	switch {
	case s.Objective == problems.KindTotalCost:
		return s.RejectCost(j)
	case s.Objective == problems.KindMakespan || s.Deadline(j) < s.Horizon || s.Jobs[j].Earliness > 0:
		return shop.Infeasible
	case s.CountsLateJobs():
		return s.Penalty(j, s.Horizon)
	case s.Penalty(j, s.Horizon) == 0:
		return 0
	}
	return shop.Infeasible
}

// closeTransitively is Warshall's algorithm.
func closeTransitively(predecessors []jobset.Wide) {
	for middle, earlier := range predecessors {
		for _, before := range predecessors {
			if before.Has(middle) {
				before.AddAll(earlier)
			}
		}
	}
}

// openWindows gives each job the window that it would have alone.
func (sp *Space) openWindows() {
	s := sp.Shop
	n := len(s.Jobs)
	hasSuccessor := jobset.NewWide(n)
	for _, before := range sp.Before {
		hasSuccessor.AddAll(before)
	}
	sp.Earliest = make([]int64, n)
	sp.Latest = make([]int64, n)
	alone := make([]int64, n)
	var allAlone int64
	for j := range n {
		sp.Earliest[j] = max(s.EndAfter(0, j, 0), sp.endAfterReach(0, 0, j))
		alone[j] = min(s.LeastPenaltyFrom(j, sp.Earliest[j]), sp.Skip[j])
		allAlone = s.Combine(allAlone, alone[j])
	}
	sp.Empty = allAlone >= sp.Cutoff
	for j := range n {
		tooDear := sp.Cutoff
		if !s.IsBottleneck() {
			tooDear -= allAlone - alone[j]
		}
		if !sp.Bridge[j] && !hasSuccessor.Has(j) {
			tooDear = min(tooDear, sp.Skip[j])
		}
		last := min(s.Deadline(j), s.Horizon)
		firstTooDear := sort.Search(int(last+1), func(end int) bool { return s.LeastPenaltyFrom(j, int64(end)) >= tooDear })
		sp.Latest[j] = s.EndBy(j, int64(firstTooDear)-1)
	}
}

// endAfterReach is the earliest end of job k at any time after a job of a class, with
// no regard to its release date.
func (sp *Space) endAfterReach(class int, end int64, k int) int64 {
	s := sp.Shop
	return s.EndAfter(0, k, s.Calendar.Advance(end, sp.Reach[class][k]))
}

func (sp *Space) narrowWindows(p *proof.Proof) error {
	n := len(sp.Shop.Jobs)
	sp.Limit = make([][]int64, sp.Classes())
	for class := range sp.Limit {
		sp.Limit[class] = make([]int64, n)
	}
	for round := 0; !sp.Empty; round++ {
		if err := p.Spend(n * n * (16 + jobset.Words(n)/4)); err != nil {
			return err
		}
		sp.setLimits()
		if round == narrowingRounds {
			break
		}
		derived := sp.derivePrecedences()
		raised := sp.raiseEarliest()
		lowered := sp.lowerLatest()
		sp.Empty = sp.isContradictory()
		if !derived && !raised && !lowered {
			break
		}
	}
	return nil
}

func (sp *Space) setLimits() {
	s := sp.Shop
	for k, latest := range sp.Latest {
		begin := int64(-1)
		if sp.Earliest[k] <= latest {
			begin = s.LatestBegin(k, latest)
		}
		for class, limits := range sp.Limit {
			limits[k] = s.Calendar.Retreat(begin, sp.Reach[class][k])
		}
	}
}

// derivePrecedences puts a required job before another that would make it miss its window.
func (sp *Space) derivePrecedences() (changed bool) {
	for j, before := range sp.Before {
		limits := sp.Limit[sp.Class[j]]
		for k := range sp.Required.Members() {
			if k != j && sp.Earliest[j] > limits[k] && !before.Has(k) {
				before.Add(k)
				changed = true
			}
		}
	}
	if changed {
		closeTransitively(sp.Before)
	}
	return changed
}

// raiseEarliest lets a job end after all that are before it, and right after some job.
// A job that is before another runs if that one does.
func (sp *Space) raiseEarliest() (changed bool) {
	s := sp.Shop
	for j, earliest := range sp.Earliest {
		if earliest > sp.Latest[j] {
			continue
		}
		afterSome := sp.Latest[j] + 1
		if sp.MayFollow(shop.First, j) {
			afterSome = s.End(shop.First, j, 0)
		}
		for i := 0; i < len(s.Jobs) && afterSome > earliest; i++ {
			if sp.MayFollow(i, j) {
				afterSome = min(afterSome, s.End(i, j, sp.Earliest[i]))
			}
		}
		raised := max(earliest, afterSome)
		for i := range sp.Before[j].Members() {
			if i == j || sp.Earliest[i] > sp.Latest[i] {
				raised = sp.Latest[j] + 1
				break
			}
			raised = max(raised, sp.endAfterReach(sp.Class[i], sp.Earliest[i], j))
		}
		sp.Earliest[j] = raised
		changed = changed || raised > earliest
	}
	return changed
}

// lowerLatest leaves room for the required jobs that come after a job.
func (sp *Space) lowerLatest() (changed bool) {
	for k := range sp.Required.Members() {
		for j := range sp.Before[k].Members() {
			limit := sp.Limit[sp.Class[j]][k]
			if limit < sp.Latest[j] {
				sp.Latest[j] = sp.Shop.EndBy(j, limit)
				changed = true
			}
		}
	}
	return changed
}

func (sp *Space) isContradictory() bool {
	for j := range sp.Required.Members() {
		if sp.Earliest[j] > sp.Latest[j] {
			return true
		}
	}
	return false
}
