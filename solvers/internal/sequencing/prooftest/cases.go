// Package prooftest has the instances and checks that the tests of the exact
// sequencing methods share. Read Proves first.
package prooftest

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// Case is an instance with its optimum, by brute force or the plain program.
type Case struct {
	Instance *problems.Sequencing
	Optimum  int64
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
			other.Families = nil
			other.SetupMatrix = nil
		}
		var work int64
		for j := range other.Jobs {
			job := &other.Jobs[j]
			work += job.Time
			switch seed % 3 {
			case 0: // Families with one due date each, and no release dates.
				job.Release = 0
				job.Due = in.Jobs[job.Family%len(in.Jobs)].Due
			case 1: // Release dates alone.
				job.Family = 0
				job.Setup = 0
				job.Release = max(job.Release, in.Jobs[(j+1)%len(in.Jobs)].Due/2)
			case 2: // One due date, below.
				job.Family = 0
				job.Setup = 0
				job.Release = 0
				job.Time = max(job.Time, 1)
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

// Cases has tiny instances with zeros, ties, huge values and any features, and larger
// ones with the classic features.
var Cases = sync.OnceValue(func() (all []Case) {
	for _, c := range unsolvedCases() {
		all = append(all, c.solved())
	}
	return all
})

// unsolved lets a method's test pay only for the optima of the cases that it takes.
type unsolved struct {
	instance *problems.Sequencing
	optimum  func() int64
}

func (u unsolved) solved() Case { return Case{u.instance, u.optimum()} }

var unsolvedCases = sync.OnceValue(func() (all []unsolved) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(caseCount()) {
			for in := range variants(solvertest.Random(kind, seed).(*problems.Sequencing), seed) {
				all = append(all, unsolved{in, sync.OnceValue(func() int64 { return solvertest.Optimum(in) })})
			}
		}
		for seed := range uint64(caseCount() / 12) {
			size := solvertest.Size{Jobs: 8 + int(seed%4), Families: 2 + int(seed%5), Time: []int64{2, 5, 100, 1e9, 1e15}[seed%5], Cost: []int64{1, 3, 10, 1000}[seed/5%4]}
			if kind == problems.KindEarlinessTardiness {
				size.Jobs = 7 + int(seed%2)
				size.Time = min(size.Time, 12)
			}
			for in := range variants(sized(kind, seed, size), seed) {
				all = append(all, unsolved{in, sync.OnceValue(func() int64 { return PlainOptimum(in) })})
			}
		}
	}
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(caseCount()) {
			in := solvertest.RandomShop(kind, seed, 1+int(seed%6))
			all = append(all, unsolved{in, sync.OnceValue(func() int64 { return solvertest.Optimum(in) })})
		}
	}
	return all
})

func caseCount() int { return solvertest.Sweep(120, 240) }

func sized(kind problems.Kind, seed uint64, size solvertest.Size) *problems.Sequencing {
	return solvertest.Sized(kind, seed, size).(*problems.Sequencing)
}

// Generated takes a generator's name and parameters as "tardy-jobs n=10 range=100".
func Generated(t testing.TB, recipe string, index int) *problems.Sequencing {
	t.Helper()
	words := strings.Fields(recipe)
	values := map[string]string{}
	for _, pair := range words[1:] {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	g, _ := generators.Find(words[0])
	in, err := g.Generate(1, values, index)
	if err != nil {
		t.Fatal(err)
	}
	return in.(*problems.Sequencing)
}

// Proves checks that a method finds and proves the optimum of each case that it takes.
func Proves(t *testing.T, method proof.Method) {
	t.Helper()
	eachCase(t, method, func(c Case, sol problems.Solution) error {
		return solvertest.VerifyOptimal(c.Instance, sol, c.Optimum)
	})
}

// Bounds checks that a method's lower bound holds in each case that it takes.
func Bounds(t *testing.T, method proof.Method) {
	t.Helper()
	eachCase(t, method, func(c Case, sol problems.Solution) error {
		return solvertest.Verify(c.Instance, sol, c.Optimum, problems.Guarantee{})
	})
}

// With returns the method with another Run, to test a part of it.
func With(method proof.Method, run func(*proof.Proof) error) proof.Method {
	method.Run = run
	return method
}

// eachCase runs a method alone from a random order, so that no local search hides an
// optimum that it has lost. The shop is simplified, as in exact.
func eachCase(t *testing.T, method proof.Method, verify func(Case, problems.Solution) error) {
	t.Helper()
	count := 0
	for k, c := range unsolvedCases() {
		s := proof.Simplified(shop.New(c.instance))
		if !method.Takes(s) {
			continue
		}
		count++
		p := proof.New(t.Context(), s, core.Options{})
		p.Offer(rand.New(rand.NewPCG(uint64(k), 0)).Perm(len(s.Jobs)))
		err := method.Run(p)
		if err == nil {
			err = verify(c.solved(), p.Solution())
		}
		if err != nil {
			t.Fatalf("case %d: %v", k, err)
		}
	}
	if count < solvertest.Sweep(50, 100) {
		t.Errorf("only %d cases suit the method", count)
	}
}
