package tour

import (
	"flag"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

var seeds = flag.Uint64("seeds", 200, "shops on which the method is held to Held and Karp's program")

// randomShop has zeros, ties, huge values and clusters, and no triangle inequality. Its
// jobs keep their precedences in the order returned.
func randomShop(t *testing.T, seed uint64, jobs int) (*shop.Shop, []int) {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 23))
	top := []int64{2, 4, 30, 1000, 1e9, problems.MaxValue / 256}[r.IntN(6)]
	factor := []int64{1, 1, 1, 7}[r.IntN(4)]
	draw := func() int64 { return r.Int64N(top) / factor * factor }
	families := jobs
	if r.IntN(3) == 0 {
		families = 1 + r.IntN(jobs)
	}
	clusters := 1 + r.IntN(4)
	matrix := square[int64](families)
	for from, row := range matrix {
		for to := range row {
			row[to] = draw()
			if from%clusters != to%clusters {
				row[to] += 3 * top * factor / 7
			}
		}
		row[from] = 0
	}
	in := &problems.Sequencing{Objective: problems.KindTotalCost, SetupCostMatrix: matrix}
	if seed%2 == 0 {
		in = &problems.Sequencing{Objective: problems.KindMakespan, SetupMatrix: matrix}
	}
	for f := range families {
		family := problems.SequencingFamily{ID: strconv.Itoa(f), Setup: draw(), ClosingSetup: draw()}
		if in.Objective == problems.KindTotalCost {
			family = problems.SequencingFamily{ID: family.ID, SetupCost: draw(), ClosingCost: draw()}
		}
		in.Families = append(in.Families, family)
	}
	order := r.Perm(jobs)
	density := []float64{0, 0.05, 0.15, 0.4}[r.IntN(4)]
	in.After = make([][]int, jobs)
	for place, j := range order {
		job := problems.SequencingJob{ID: strconv.Itoa(place), Family: place % families, Time: draw(), NoDue: seed%2 == 1}
		in.Jobs = append(in.Jobs, job)
		for _, i := range order[:place] {
			if r.Float64() < density {
				in.After[j] = append(in.After[j], i)
			}
		}
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return shop.New(in), order
}

// plain is Held and Karp's program, by the set of jobs left and the last job plus 1.
type plain struct {
	*shop.Shop
	toFinish [][]int64
}

func newPlain(s *shop.Shop) plain {
	n := len(s.Jobs)
	p := plain{Shop: s, toFinish: make([][]int64, 1<<n)}
	for left := range p.toFinish {
		p.toFinish[left] = slices.Repeat([]int64{space.Never}, n+1)
		for last := shop.First; last < n; last++ {
			least := &p.toFinish[left][last+1]
			if left == 0 {
				*least = s.Closing(last, 0)
			}
			for j := range n {
				if p.isReady(left, j) {
					*least = min(*least, p.step(last, j)+p.toFinish[left^1<<j][j+1])
				}
			}
		}
	}
	return p
}

func (p plain) isReady(left, j int) bool {
	isLeft := func(i int) bool { return left>>i&1 != 0 }
	return isLeft(j) && !slices.ContainsFunc(p.After(j), isLeft)
}

func (p plain) step(last, j int) int64 { return p.Append(shop.Prefix{Last: last}, j).Cost }

func (p plain) optimum() int64 { return p.toFinish[len(p.toFinish)-1][0] }

func TestAgreesWithHeldAndKarp(t *testing.T) {
	for seed := range *seeds {
		s, order := randomShop(t, seed, 1+int(seed/2%11))
		optimum := newPlain(s).optimum()
		p := proof.New(t.Context(), s, core.Options{})
		if seed%3 != 0 {
			p.Offer(order)
		}
		if !Method.Takes(s) {
			t.Fatalf("seed %d is refused", seed)
		}
		if err := Method.Run(p); err != nil || p.Upper != optimum || p.Lower != optimum {
			t.Fatalf("seed %d: cost %d, bound %d and error %v, but the optimum is %d", seed, p.Upper, p.Lower, err, optimum)
		}
	}
}

// With a cutoff that no order reaches, the bound must hold in every state. With the least
// cutoff, most arcs are dead, and it must hold on the way to each optimum.
func TestRelaxationBoundsTheStates(t *testing.T) {
	states := 0
	for seed := range *seeds {
		s, _ := randomShop(t, seed, 4+int(seed/2%6))
		exact := newPlain(s)
		for _, cutoff := range []int64{s.Ceiling() + 1, exact.optimum() + 1} {
			p := proof.New(t.Context(), s, core.Options{})
			tree := newTree(p, cutoff, proof.ScaleFor(cutoff, costBits))
			for tree.isAtRoot() && (tree.root == nil || p.Upper == shop.Infeasible) {
				if err := tree.round(); err != nil {
					t.Fatal(err)
				}
			}
			check := stateCheck{T: t, plain: exact, tree: tree, bound: newRelaxation(tree.graph, tree.root).NewBound(), paid: map[[2]int]int64{}}
			check.from(1<<len(s.Jobs)-1, shop.First, 0)
			states += len(check.paid)
		}
	}
	if states < 10*int(*seeds) {
		t.Errorf("only %d states were checked", states)
	}
}

type stateCheck struct {
	*testing.T
	plain plain
	tree  *tree
	bound space.Bound
	paid  map[[2]int]int64
}

func (c stateCheck) from(left, last int, paid int64) {
	if before, seen := c.paid[[2]int{left, last}]; seen && before <= paid {
		return
	}
	c.paid[[2]int{left, last}] = paid
	for rest := left; rest != 0; rest &= rest - 1 {
		j := bits.TrailingZeros(uint(rest))
		reached := paid + c.plain.step(last, j)
		toFinish := c.plain.toFinish[left^1<<j][j+1]
		if !c.plain.isReady(left, j) || reached+toFinish >= c.tree.cutoff() {
			continue
		}
		c.bound.Enter(jobset.Wide{uint64(left)})
		if bound := c.tree.scale.Down(c.bound.After(j, 0)); bound > toFinish {
			c.Fatalf("after job %d of %b the bound is %d, but the rest costs %d, in %+v", j, left, bound, toFinish, c.plain.Shop)
		}
		c.from(left^1<<j, j, reached)
	}
}
