package setupcost

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/internal/certificate"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// certified returns a solution that has passed both checkers.
func certified(t *testing.T, in *problems.SetupCost, opts core.Options) problems.Solution {
	t.Helper()
	var proof bytes.Buffer
	opts.Certificate = &proof
	sol := solvertest.Checked(t, Exact, in, opts)
	if err := certificate.Check(t.Context(), in, sol, &proof); err != nil {
		t.Fatalf("%v for %+v on %+v", err, sol, in)
	}
	return sol
}

func TestOptimaAreCertified(t *testing.T) {
	wantCertified := func(in *problems.SetupCost, optimum int64) {
		must(t, solvertest.VerifyOptimal(in, certified(t, in, core.Options{}), optimum))
	}
	for in, optimum := range solvertest.Tiny[*problems.SetupCost](100) {
		wantCertified(in, optimum)
	}
	r := rand.New(rand.NewPCG(10, 0))
	for range 60 {
		in := randomInstance(r, 1+r.IntN(7), 1+r.IntN(32))
		wantCertified(in, int64(plainOptimum(in)))
	}
	in := testbed(t, 2, 30, 0)
	wantCertified(in, solve(t, Exact, in).Objective)
}

func TestCutOffRunsCertifyTheirBounds(t *testing.T) {
	in := testbed(t, 2, 20, 0)
	in.Cost = 3
	var bounds []int64
	try := func(opts core.Options) (cutOff bool) {
		var reported []int64
		opts.Progress = func(_, bound int64) { reported = append(reported, bound) }
		sol := certified(t, in, opts)
		if !slices.IsSorted(reported) || slices.Max(reported) != sol.LowerBound {
			t.Errorf("the bounds %v do not lead to %d", reported, sol.LowerBound)
		}
		if sol.CutOff != (sol.Status == problems.StatusFeasible) {
			t.Errorf("%s, and cut off is %t", sol.Status, sol.CutOff)
		}
		if !slices.Contains(bounds, sol.LowerBound) {
			bounds = append(bounds, sol.LowerBound)
		}
		return sol.CutOff
	}
	work := 1e-4
	for try(core.Options{WorkLimit: work}) {
		work *= 2
	}
	try(core.Options{Memory: 1 << 16})
	try(core.Options{Memory: 1 << 19})
	if len(bounds) < 3 {
		t.Errorf("only the bounds %v came up, so the test shows little", bounds)
	}
}

// The packing bound of the root is found for one claim, and then serves a lower one.
func TestRootLinesServeALowerClaim(t *testing.T) {
	raised := 0
	for i := range 4 {
		in := testbed(t, 2, 15, i)
		optimum := int(solve(t, Exact, in).Objective)
		c := newCertifier(startSearch(in), optimum+1+i%2, func(int) {})
		_, err := c.certifyRoot()
		must(t, err)
		must(t, checkClaim(in, c))
		if c.lower > batchesFor(c.paths.bound) {
			raised++
		}
	}
	if raised < 2 {
		t.Errorf("the root raised only %d bounds, so the test shows little", raised)
	}
}

func checkClaim(in *problems.SetupCost, c *certifier) error {
	claim := problems.Solution{LowerBound: in.Cost * int64(c.lower)}
	return certificate.Check(context.Background(), in, claim, bytes.NewReader(c.certificate()))
}

// sweepAlone certifies a claim with no prices and no ascent, so that small instances
// need every kind of step. Unless it is nil, rule runs before each. The result is nil if
// the sweep finds a schedule that refutes the claim.
func sweepAlone(t testing.TB, in *problems.SetupCost, claim int, rule func(*loggedSweep)) *certifier {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	c := newCertifier(startSearch(in), claim, func(int) {})
	if c.solved() {
		return c
	}
	// Small tables keep the test quick.
	c.meter = core.NewMeter(context.Background(), core.Options{Memory: 1 << 21})
	check(c.certifyPathBound())
	root, err := newSweep(c.search)
	check(err)
	c.meter = core.NewMeter(context.Background(), core.Options{})
	l := newLoggedSweep(root, newTranscript())
	l.partSize = 6
	l.text.write("sweep", int64(root.packingTime.shift))
	check(l.writeMultipliers())
	for step := 1; !l.finished(); step++ {
		if len(l.states) > 0 && rule != nil {
			rule(l)
		}
		if l.finished() {
			break
		}
		if len(l.states) > 1 && step%3 == 0 {
			l.thinnings = dominanceEvery - 1
			l.stochastic.credit = step % 12 / 9 * stepsPerLine * l.stepEffort()
			err = l.thinOutFurther()
		} else {
			err = l.advance()
		}
		if errors.Is(err, errRefuted) {
			return nil
		}
		check(err)
	}
	c.finish(l)
	return c
}

func TestSweepAloneCertifiesExactlyTheTrueClaims(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 0))
	for range 60 {
		in := randomInstance(r, 2+r.IntN(4), 6+r.IntN(16))
		optimum := plainOptimum(in)
		c := sweepAlone(t, in, optimum, nil)
		if c == nil {
			t.Fatalf("the optimum %d is refuted on %+v", optimum, in)
		}
		if err := checkClaim(in, c); err != nil || c.lower != optimum {
			t.Fatalf("bound %d, optimum %d: %v on %+v", c.lower, optimum, err, in)
		}
		if sweepAlone(t, in, optimum+1, nil) != nil {
			t.Fatalf("the sweep proves more than the optimum %d on %+v", optimum, in)
		}
	}
}

// Each rule looks plausible, and makes the sweep prove some bounds that are false.
func TestCheckerCatchesUnsafePruning(t *testing.T) {
	rules := map[string]func(*loggedSweep){
		"a bound at the cutoff is as good as one above it": func(l *loggedSweep) {
			l.keep(func(i int) bool { return l.bound(l.states[i]) < l.cutoff() })
		},
		"the state with the lowest bound is enough": func(l *loggedSweep) {
			best := slices.MinFunc(l.states, func(p, q state) int { return int(l.bound(p)>>writtenGrain - l.bound(q)>>writtenGrain) })
			l.keep(func(i int) bool { return l.states[i] == best })
		},
		"no batch need end at its due time": func(l *loggedSweep) {
			for i, a := range l.arcs {
				l.arcs[i].latest = max(min(a.latest, int32(l.packingTime.due(a.from, a.to))-1), a.earliest)
			}
			must(t, l.writeMultipliers())
		},
		"less time left dominates, whichever jobs fill it": func(l *loggedSweep) {
			last := len(l.states) - 1
			for i, p := range l.states[:last] {
				if p.left >= l.states[last].left && p.batches >= l.states[last].batches {
					l.text.write("dominated", int64(i), int64(last-i))
					l.keep(func(j int) bool { return j != i })
					return
				}
			}
		},
	}
	for name, rule := range rules {
		r := rand.New(rand.NewPCG(12, 0))
		falseProofs := 0
		for tries := 0; falseProofs < 3; tries++ {
			if tries == 500 {
				t.Fatalf("%s: only %d false proofs, so the test shows little", name, falseProofs)
			}
			in := randomInstance(r, 2+r.IntN(3), 8+r.IntN(8))
			optimum := plainOptimum(in)
			if optimum == in.Len() {
				continue
			}
			c := sweepAlone(t, in, optimum+1, rule)
			if c == nil {
				continue
			}
			falseProofs++
			if checkClaim(in, c) == nil {
				t.Errorf("%s: the checker accepts %d batches on %+v", name, c.lower, in)
			}
		}
	}
}
