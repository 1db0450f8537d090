package local

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func iterations(seed uint64, n int) core.Options {
	return core.Options{Seed: seed, Params: map[string]string{ParamIterations: strconv.Itoa(n)}}
}

func TestLocalFindsTinyOptima(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range solvertest.Sweep[uint64](100, 400) {
			in := solvertest.Random(kind, seed).(*problems.Sequencing)
			sol := solvertest.Checked(t, Local, in, iterations(seed, 300))
			if err := solvertest.Verify(in, sol, solvertest.Optimum(in), problems.Guarantee{Factor: 1}); err != nil || sol.CutOff {
				t.Fatalf("seed %d: cut off %v: %v", seed, sol.CutOff, err)
			}
		}
	}
}

// eachMove visits all swaps, and the moves of blocks of up to so many jobs.
func eachMove(n, block int, visit func(move)) {
	for i := 1; i < n; i++ {
		for k := i + 2; k <= n+1; k++ {
			visit(move{i, 0, k})
			for j := i + 1; j < k; j++ {
				if min(j-i, k-j) <= block {
					visit(move{i, j, k})
				}
			}
		}
	}
}

func (m move) on(order []int) []int {
	if m.j > 0 {
		return slices.Concat(order[:m.i-1], order[m.j-1:m.k-1], order[m.i-1:m.j-1], order[m.k-1:])
	}
	order = slices.Clone(order)
	order[m.i-1], order[m.k-2] = order[m.k-2], order[m.i-1]
	return order
}

func randomLine(s *shop.Shop, seed uint64) *line {
	return wholeLine(s, rand.New(rand.NewPCG(seed, 0)).Perm(len(s.Jobs)))
}

func TestMovesArePricedAsTheShopDoes(t *testing.T) {
	for _, kind := range []problems.Kind{problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime} {
		for seed := range uint64(100) {
			s := sized(kind, seed, solvertest.Size{Jobs: 12, Families: 4, Time: 20, Cost: 9})
			l := randomLine(s, seed)
			eachMove(12, 12, func(m move) {
				want, before, change := m.on(l.order(nil)), l.cost(), l.change(m, math.MaxInt64)
				l.apply(m)
				l.refresh(m.i)
				cost := s.Cost(want)
				if !slices.Equal(l.order(nil), want) || l.cost() != cost || before+change < cost || before+change > cost && !s.HasEarliness() {
					t.Fatalf("%s, seed %d, %+v: priced %d, timed %d, but it costs %d", kind, seed, m, before+change, l.cost(), cost)
				}
			})
		}
	}
}

func TestDynasearchEndsWhereNoMoveGains(t *testing.T) {
	for seed := range uint64(200) {
		s := sized(problems.KindWeightedTardiness, seed, solvertest.Size{Jobs: 25, Time: 50, Cost: 9, Plain: true})
		l, meter := randomLine(s, seed), core.NewMeter(t.Context(), core.Options{})
		k := newKicker(s, rand.New(rand.NewPCG(seed, 0)), meter)
		if err := k.descend(l, meter); err != nil {
			t.Fatal(err)
		}
		for range seed % 4 {
			if err := k.kick(l, 1); err != nil {
				t.Fatal(err)
			}
		}
		order := l.order(nil)
		eachMove(25, 1, func(m move) {
			if cost := s.Cost(m.on(order)); cost < l.cost() {
				t.Fatalf("seed %d: %+v lowers %d to %d", seed, m, l.cost(), cost)
			}
		})
	}
}

func TestLocalRepeatsItselfAndReports(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		improved, seedMatters := map[int]bool{}, false
		for seed := range uint64(12) {
			jobs := []int{40, 40, wholeJobs + 100}[seed%3]
			if jobs > wholeJobs && improved[jobs] && seed > solvertest.Sweep[uint64](2, 12) {
				continue
			}
			in := solvertest.Sized(kind, seed, solvertest.Size{Jobs: jobs, Families: 6, Time: 50, Cost: 9}).(*problems.Sequencing)
			var heard []int64
			opts := iterations(1, 25)
			opts.Progress = func(best, _ int64) { heard = append(heard, best) }
			sol := solvertest.Checked(t, Local, in, opts)
			for i, cost := range heard {
				if i > 0 && cost >= heard[i-1] || heard[len(heard)-1] != sol.Objective {
					t.Fatalf("%s, seed %d: reports %v and returns %d", kind, seed, heard, sol.Objective)
				}
			}
			if again := solvertest.Checked(t, Local, in, iterations(1, 25)); !reflect.DeepEqual(sol, again) {
				t.Fatalf("%s, seed %d: first %d, then %d", kind, seed, sol.Objective, again.Objective)
			}
			improved[jobs] = improved[jobs] || len(heard) > 1
			seedMatters = seedMatters || !reflect.DeepEqual(sol, solvertest.Checked(t, Local, in, iterations(2, 25)))
		}
		if !improved[40] || !improved[wholeJobs+100] || !seedMatters {
			t.Errorf("%s: it beats the rules at sizes %v; the seed matters: %v", kind, improved, seedMatters)
		}
	}
}

// Windows alone stay several per cent above a descent that sees the whole order.
func TestLongOrdersGetTheirLongMoves(t *testing.T) {
	in := generated(t, problems.KindWeightedTardiness, "n="+strconv.Itoa(wholeJobs+100), 0)
	l := randomLine(shop.New(in), 1)
	if err := new(dynasearch).descend(l, core.NewMeter(t.Context(), core.Options{})); err != nil {
		t.Fatal(err)
	}
	if sol := solvertest.Checked(t, Local, in, iterations(1, 40)); sol.Objective > l.cost()+l.cost()/100 {
		t.Errorf("cost %d, but one descent gives %d", sol.Objective, l.cost())
	}
}

func TestWindowsHandOverToTheWholeLine(t *testing.T) {
	s := shop.New(generated(t, problems.KindWeightedTardiness, "n="+strconv.Itoa(shortJobs+1)+" release=0.5", 0))
	im := NewImprover(s, 1, core.NewMeter(t.Context(), core.Options{}))
	for _, wantWindows := range []bool{true, false} {
		_, inWindows := im.current().(*windows)
		if err := im.Run(40); err != nil || inWindows != wantWindows {
			t.Fatalf("in windows: %v, error %v", inWindows, err)
		}
	}
	if order, cost := im.Best(); cost != s.Cost(order) || im.current().(*population).line.cost() > cost+cost/100 {
		t.Errorf("the whole line did not go on from the best cost %d", cost)
	}
}

// polls is a context with a deadline that passes once it has been asked so often.
type polls struct {
	context.Context
	left int
}

func (*polls) Deadline() (time.Time, bool) { return time.Time{}, true }

func (p *polls) Err() error {
	if p.left--; p.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestLocalUsesItsTimeAndHasAScheduleWhereverItStops(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(24) {
			in := solvertest.Sized(kind, seed, solvertest.Size{Jobs: []int{4, 60, 3000}[seed%3], Families: 3, Time: 50, Cost: 9}).(*problems.Sequencing)
			sol, err := Local(&polls{t.Context(), int(seed)}, in, core.Options{})
			if err == nil {
				_, err = problems.Check(in, sol)
			}
			if err != nil || sol.Schedule == nil || sol.CutOff == (sol.Status == problems.StatusOptimal) {
				t.Fatalf("%s, seed %d: status %s, cut off %v, error %v", kind, seed, sol.Status, sol.CutOff, err)
			}
		}
	}
}

func TestTryKeepsTheBetterOrder(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(20) {
			s := sized(kind, seed, solvertest.Size{Jobs: 30, Families: 4, Time: 50, Cost: 9})
			meter := core.NewMeter(t.Context(), core.Options{})
			teacher, pupil := NewImprover(s, 1, meter), NewImprover(s, 2, meter)
			err := teacher.Run(50)
			good, cost := teacher.Best()
			for _, order := range [][]int{good, rand.New(rand.NewPCG(seed, 0)).Perm(30)} {
				given := slices.Clone(order)
				if err == nil {
					err = pupil.Try(given)
				}
				if best, got := pupil.Best(); err != nil || got > cost || got != s.Cost(best) || !slices.Equal(given, order) {
					t.Fatalf("%s, seed %d: cost %d after an order of %d; error %v", kind, seed, got, cost, err)
				}
			}
		}
	}
}

// The search for max-tardiness sums up what Validate only bounds one by one, and so
// does a window's price for a delay.
func TestLocalEndsOnHugeValues(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(45) {
			size, opts := solvertest.Size{Jobs: 15, Families: 4, Time: problems.MaxValue, Cost: 1}, iterations(1, 30)
			if seed%3 == 1 {
				size.Time, size.Cost = 1e3, problems.MaxValue
			}
			if seed >= 42 {
				size.Jobs, opts = wholeJobs+1, iterations(1, 12)
			}
			in := solvertest.Sized(kind, seed, size).(*problems.Sequencing)
			sol, err := Local(&polls{t.Context(), 20_000}, in, opts)
			if err == nil {
				_, err = problems.Check(in, sol)
			}
			if err != nil || sol.CutOff {
				t.Fatalf("%s, seed %d: cut off %v, error %v", kind, seed, sol.CutOff, err)
			}
		}
	}
}

func TestLocalRefusesALaterFeature(t *testing.T) {
	s := sized(problems.KindWeightedTardiness, 1, solvertest.Size{Jobs: 5, Time: 9, Cost: 9})
	s.Features |= shop.Every + 1
	sol, err := solve(t.Context(), s, iterations(1, 1))
	if !errors.Is(err, core.ErrRefused) || sol.Schedule != nil {
		t.Errorf("solution %+v, error %v", sol, err)
	}
}

func TestAnImproverRunInSlicesFollowsLocal(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		in := generated(t, kind, "n=60 "+shapes["releases+setups"], 0)
		im := NewImprover(shop.New(in), 3, core.NewMeter(t.Context(), core.Options{}))
		for _, slice := range []int{1, 0, 7, 22} {
			if err := im.Run(slice); err != nil {
				t.Fatal(err)
			}
		}
		order, cost := im.Best()
		sol, err := Local(t.Context(), in, iterations(3, 30))
		if err != nil || !reflect.DeepEqual(sol.Schedule, core.Bounded(core.Sequence(order), cost, 0).Schedule) {
			t.Errorf("%s: cost %d in slices and %d at once; error %v", kind, cost, sol.Objective, err)
		}
	}
}

// A job takes its place only if the shop, too, finds the whole chain on time.
func TestChainsAreTimedAsTheShopDoes(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(300) {
		s := sized(problems.KindTardyJobs, seed, solvertest.Size{Jobs: 12, Families: 4, Time: 20, Cost: 9})
		r := rand.New(rand.NewPCG(seed, 0))
		o := newOnTime(s, r.Perm(12), r, nil)
		links := o.whole.links
		for _, j := range o.whole.late {
			onTimeAt := func(at int) bool {
				prefix := shop.Empty
				for _, l := range slices.Insert(slices.Clone(links), at, link{job: j})[1:len(links)] {
					prefix = s.Append(prefix, l.job)
					if prefix.End > s.Jobs[l.job].Due {
						return false
					}
				}
				return true
			}
			fits := false
			for at := 1; at < len(links); at++ {
				fits = fits || onTimeAt(at)
			}
			at := o.place(links, j)
			if fits != (at > 0) || fits && !onTimeAt(at) {
				t.Fatalf("seed %d: job %d is placed at %d; it fits: %v", seed, j, at, fits)
			}
			verdicts[fits]++
		}
	}
	if min(verdicts[true], verdicts[false]) < 20 {
		t.Errorf("too few cases: %v", verdicts)
	}
}

func sized(kind problems.Kind, seed uint64, size solvertest.Size) *shop.Shop {
	return shop.New(solvertest.Sized(kind, seed, size).(*problems.Sequencing))
}
