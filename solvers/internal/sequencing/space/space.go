// Package space describes the states of the dynamic program over sets of jobs, for the
// search (package setdp) and for the relaxations that bound it. Read this file first.
//
// A state is the set of jobs that are left, the class of the last job that ran, and the
// time at which that ended. A step runs a job, or skips it at a price: it is rejected,
// or deferred to the very end where its cost can no longer rise.
//
// A Space looks only for schedules that cost less than its cutoff. From every state on
// the way to such a schedule, some best way to finish keeps to its windows.
package space

import (
	"cmp"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Never is the bound of a state that leads to no schedule below the cutoff. A few
// of them can be added without overflow.
const Never = math.MaxInt64 / 8

// boundBits is the width of scaled costs.
const boundBits = 40

// Space is a shop below a cutoff.
type Space struct {
	Shop *shop.Shop
	*Changeovers
	Cutoff int64
	// Scale turns costs below the cutoff into the units of bounds.
	Scale proof.Scale
	// Ranks, unless nil, says that the search tries from each state the first step of its
	// canonical way to finish: the first of the best by the ranks of its jobs, from the
	// first on, and then by the sum of their ends. A Bound need then hold only for that step.
	Ranks []int
	// Empty says that no schedule is below the cutoff. The fields below then mean nothing.
	Empty bool

	// Skip is the price of skipping a job, or shop.Infeasible for those in Required.
	Skip     []int64
	Required jobset.Wide
	// A job that runs ends from Earliest to Latest. If it cannot, Earliest is the greater.
	Earliest, Latest []int64
	// Before holds the jobs that cannot be left when a job runs. It is transitive.
	Before []jobset.Wide
	// Limit[class][k] is the last time at which a job of the class can end, if job k
	// is to run at some time after it.
	Limit [][]int64
}

// New narrows the windows of a shop for a cutoff above 0.
func New(p *proof.Proof, c *Changeovers, cutoff int64) (*Space, error) {
	sp := &Space{Shop: p.Shop, Changeovers: c, Cutoff: cutoff, Scale: proof.ScaleFor(cutoff, boundBits)}
	sp.Before = Predecessors(p.Shop)
	sp.priceSkips()
	sp.openWindows()
	return sp, sp.narrowWindows(p)
}

// Ranks orders the jobs by due date and then by Smith's rule, or in makespan the longest first.
func Ranks(s *shop.Shop) []int {
	order := s.Sorted(func(a, b *shop.Job) int {
		if s.Objective == problems.KindMakespan {
			return cmp.Compare(b.Time, a.Time)
		}
		return cmp.Or(shop.ByDue(a, b), core.CmpProducts(b.Weight, max(a.Time, 1), a.Weight, max(b.Time, 1)))
	})
	return shop.Places(order)
}

// Scaled converts a cost that is not negative to the units of bounds.
func (sp *Space) Scaled(cost int64) int64 {
	if cost >= sp.Cutoff {
		return Never
	}
	return sp.Scale.Up(cost)
}

// MayFollow reports whether job j can run right after job i, which may be shop.First.
func (sp *Space) MayFollow(i, j int) bool {
	if i == shop.First {
		return !sp.Before[j].Meets(sp.Required) && sp.Shop.End(i, j, 0) <= sp.Latest[j]
	}
	runs := sp.Earliest[i] <= sp.Latest[i]
	return runs && i != j && !sp.Before[i].Has(j) && sp.Shop.End(i, j, sp.Earliest[i]) <= sp.Latest[j]
}

// Relaxation bounds the states of one Space from below.
type Relaxation interface {
	// NewBound returns a Bound for one goroutine.
	NewBound() Bound
}

// Bound answers for the states that follow from one set of jobs.
type Bound interface {
	// Enter takes the jobs that are left, which stay as they are until the next call. It
	// returns its steps of work, with those of an After for each job that may come next.
	Enter(left jobset.Wide) (steps int)
	// After is a lower bound, scaled, on what the other jobs left will cost, with their
	// changeovers and the closing, if job j runs next and ends at a time within its window.
	// It may be negative. It is at least Never if they cannot be done below the cutoff.
	After(j int, end int64) int64
}

// Sieve is a Bound that can also rule out most steps from a state before they are made.
type Sieve interface {
	// Sift appends the jobs left that may come next if all of them are to cost no more than
	// most, scaled, after a job of a class that ends at a time, or with earliness at any
	// later one. It also returns a bound for the other steps, and its work.
	Sift(jobs []int, class int, end, most int64) (_ []int, others int64, steps int)
}

// Bounder makes relaxations of one shop. It may keep what it has learnt, such as its
// multipliers, from one call to the next; the cutoff never rises between them.
type Bounder interface {
	// Relax spends about so many steps, and may raise the proof's bound or offer orders.
	// It returns nil if it has nothing of use. Its tables may take room bytes.
	Relax(sp *Space, steps, room int64) (Relaxation, error)
}
