package exact

import (
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// known is an instance with its optimum, by brute force or the plain program.
type known struct {
	in      *problems.Sequencing
	optimum int64
}

// variants yields the instance, and copies that suit the special methods and rules.
func variants(in *problems.Sequencing, seed uint64) iter.Seq[*problems.Sequencing] {
	return func(yield func(*problems.Sequencing) bool) {
		if !yield(in) {
			return
		}
		other := *in
		other.Jobs = slices.Clone(in.Jobs)
		if seed%3 != 0 {
			other.Families, other.SetupMatrix = nil, nil
		}
		var work int64
		for j := range other.Jobs {
			job := &other.Jobs[j]
			switch work += job.Time; seed % 3 {
			case 0: // Families with one due date each, and no release dates.
				job.Release, job.Due = 0, in.Jobs[job.Family%len(in.Jobs)].Due
			case 1: // Release dates alone.
				job.Family, job.Setup, job.Release = 0, 0, max(job.Release, in.Jobs[(j+1)%len(in.Jobs)].Due/2)
			case 2: // One due date, below.
				job.Family, job.Setup, job.Release, job.Time = 0, 0, 0, max(job.Time, 1)
			}
		}
		for j := 0; seed%3 == 2 && in.Objective != problems.KindCompletionTime && j < len(other.Jobs); j++ {
			other.Jobs[j].Due = work/8*int64(seed%7) + 1
		}
		if other.Validate() == nil {
			yield(&other)
		}
	}
}

// cases has tiny instances with zeros, ties and huge values, and larger ones.
var cases = sync.OnceValue(func() (all []known) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(caseCount) {
			for in := range variants(solvertest.Random(kind, seed).(*problems.Sequencing), seed) {
				all = append(all, known{in, solvertest.Optimum(in)})
			}
		}
		for seed := range uint64(caseCount / 12) {
			size := solvertest.Size{Jobs: 8 + int(seed%4), Families: 2 + int(seed%5), Time: []int64{2, 5, 100, 1e9, 1e15}[seed%5], Cost: []int64{1, 3, 10, 1000}[seed/5%4]}
			if kind == problems.KindEarlinessTardiness {
				size.Jobs, size.Time = 7+int(seed%2), min(size.Time, 12)
			}
			for in := range variants(sized(kind, seed, size), seed) {
				all = append(all, known{in, plainOptimum(in)})
			}
		}
	}
	return all
})

const caseCount = 240

func TestThePlainProgramAgreesWithBruteForce(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(60) {
			in := sized(kind, seed, solvertest.Size{Jobs: 5, Families: 3, Time: 9, Cost: 9})
			if got, want := plainOptimum(in), solvertest.Optimum(in); got != want {
				t.Fatalf("%d, not %d, on %+v", got, want, in)
			}
		}
	}
}

func TestExactProvesTheOptimum(t *testing.T) {
	for _, c := range cases() {
		best, bound := int64(-1), int64(0)
		sol := solvertest.Checked(t, Exact, c.in, core.Options{Progress: func(upper, lower int64) {
			if upper < c.optimum || lower > c.optimum || lower < bound || best >= 0 && upper > best {
				t.Fatalf("reports %d and %d after %d and %d, with optimum %d on %+v", upper, lower, best, bound, c.optimum, c.in)
			}
			best, bound = upper, lower
		}})
		if err := solvertest.VerifyOptimal(c.in, sol, c.optimum); err != nil || sol.CutOff || best < 0 {
			t.Fatalf("cut off: %v; last report: %d; %v", sol.CutOff, best, err)
		}
	}
}

// eachCase runs a method alone from a random order, so that no local search hides an
// optimum that it has lost. Its bound must hold, and if it proves, meet the optimum.
func eachCase(t *testing.T, proves bool, suits func(*sequencing.Shop) bool, method func(*solve) error) {
	t.Helper()
	count := 0
	for k, c := range cases() {
		shop := simplified(c.in)
		if !suits(shop) {
			continue
		}
		count++
		s := newSolve(t.Context(), shop, core.Options{})
		s.offer(rand.New(rand.NewPCG(uint64(k), 0)).Perm(len(shop.Jobs)))
		err := method(s)
		if proves {
			err = errors.Join(err, solvertest.VerifyOptimal(c.in, s.solution(), c.optimum))
		} else {
			err = errors.Join(err, solvertest.Verify(c.in, s.solution(), c.optimum, problems.Guarantee{}))
		}
		if err != nil {
			t.Fatalf("case %d: %v", k, err)
		}
	}
	if count < 100 {
		t.Errorf("only %d cases suit the method", count)
	}
}

func anyShop(*sequencing.Shop) bool    { return true }
func isSum(shop *sequencing.Shop) bool { return shop.Objective != problems.KindMaxTardiness }

func TestDominanceKeepsAnOptimum(t *testing.T) {
	eachCase(t, true, anyShop, func(s *solve) error { return newSetSearch(s).pass(1 << 20) })
}

func TestNarrowPassesKeepTheBoundValid(t *testing.T) {
	eachCase(t, false, anyShop, func(s *solve) error { return newSetSearch(s).pass(2) })
}

func TestPathBoundsKeepAnOptimum(t *testing.T) {
	for _, cells := range []int{3, 20, 150} {
		eachCase(t, true, isSum, func(s *solve) error {
			search := newSetSearch(s)
			search.paths = newPaths(s, search.changes)
			return errors.Join(search.paths.refine(cells, 15), search.pass(1), search.pass(1<<20))
		})
	}
}

func TestDeadlinesKeepAnOptimum(t *testing.T) {
	eachCase(t, true, anyShop, func(s *solve) error {
		search := newSetSearch(s)
		// The first table is for a poor order, and the second for a good one.
		return errors.Join(search.deadlines.update(s, search.changes), search.pass(1), search.deadlines.update(s, search.changes), search.pass(1<<20))
	})
}

func TestCarlier(t *testing.T) {
	suits := func(shop *sequencing.Shop) bool { return !isSum(shop) && !shop.HasSetups() }
	eachCase(t, true, suits, (*solve).carlier)
	for _, thorough := range []bool{false, true} {
		eachCase(t, true, suits, func(s *solve) error {
			c := newCarlier(s)
			c.thorough = thorough
			err := c.search(0)
			s.raise(s.upper)
			return err
		})
	}
}

func TestPreemptiveBound(t *testing.T) {
	eachCase(t, false, func(shop *sequencing.Shop) bool { return !isSum(shop) }, func(s *solve) error {
		s.raise(preemptiveBound(s.shop))
		return nil
	})
}

func TestPriceBound(t *testing.T) {
	eachCase(t, false, isSum, func(s *solve) error {
		p, stride := newPrices(s)
		err := p.climb(stride)
		if p.cellBits > 0 {
			p.split()
		}
		return errors.Join(err, p.climb(stride/8))
	})
}

func TestVShapes(t *testing.T) {
	eachCase(t, true, hasVShape, (*solve).searchVShapes)
}

func TestOccurrences(t *testing.T) {
	suits := func(shop *sequencing.Shop) bool {
		return isTardyJobsWithoutSetups(shop) && len(masterSequence(shop, 1000)) > 0
	}
	for _, cells := range []int64{2, 200} {
		for _, width := range []int{1, 1 << 20} {
			eachCase(t, width > 1, suits, func(s *solve) error {
				r := newRewards(s, masterSequence(s.shop, 1000))
				return errors.Join(r.refine(cells), r.choose(width))
			})
		}
	}
}

func TestLateSets(t *testing.T) {
	eachCase(t, true, isTardyJobsWithoutSetups, func(s *solve) error {
		err := newLateSets(s).Below(s.upper, 0)
		s.raise(s.upper)
		return err
	})
	eachCase(t, true, isTardyJobsWithoutSetups, func(s *solve) error { return s.deepen(newLateSets(s)) })
}

func isTardyJobsWithoutSetups(shop *sequencing.Shop) bool {
	return shop.Objective == problems.KindTardyJobs && !shop.HasSetups()
}
