package rules

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

var rules = map[string]Rule{"edd": EDD, "wspt": WSPT, "mdd": MDD, "atc": ATC, "moore": Moore, "schrage": Schrage, "nearest": Nearest}

func sized(kind problems.Kind, seed uint64, size solvertest.Size) *shop.Shop {
	return shop.New(solvertest.Sized(kind, seed, size).(*problems.Sequencing))
}

func TestRulesKeepTheirPromises(t *testing.T) {
	promises := map[string]map[float64]int{}
	for name := range rules {
		promises[name] = map[float64]int{}
	}
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(600) {
			in := solvertest.Random(kind, seed).(*problems.Sequencing)
			for j := 0; j < in.Len() && seed%3 == 0; j++ {
				in.Jobs[j].Due = min(in.Jobs[j].Due, -in.Jobs[j].Due)
			}
			if in.Validate() != nil {
				continue
			}
			optimum := solvertest.Optimum(in)
			for name, rule := range rules {
				factor, sol := rule.Factor(shop.New(in)), solvertest.Checked(t, rule.Solve, in, core.Options{})
				err := solvertest.Verify(in, sol, optimum, problems.Guarantee{Factor: factor})
				if factor == 1 {
					err = solvertest.VerifyOptimal(in, sol, optimum)
				}
				if promises[name][factor]++; err != nil {
					t.Fatalf("%s: %v", name, err)
				}
			}
		}
	}
	if min(promises["edd"][1], promises["wspt"][1], promises["moore"][1], promises["schrage"][1], promises["schrage"][2]) < 10 {
		t.Errorf("too few promises were tested: %v", promises)
	}
}

func TestRulesKeepEveryConstraint(t *testing.T) {
	proofs := map[string]int{}
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(1000) {
			in := solvertest.RandomShop(kind, seed, 1+int(seed%6))
			s := shop.New(in)
			optimum := solvertest.Optimum(in)
			for name, rule := range rules {
				sol := solvertest.Checked(t, rule.Solve, in, core.Options{})
				if err := solvertest.Verify(in, sol, optimum, problems.Guarantee{Factor: rule.Factor(s)}); err != nil {
					t.Fatalf("%s: %v", name, err)
				}
				if sol.Status == problems.StatusNone && !s.Uses(shop.Deadlines) {
					t.Fatalf("%s finds no order for %s, seed %d, which has no deadline", name, kind, seed)
				}
				if rule.Factor(s) == 1 && !s.Within(shop.Classic) {
					proofs[name]++
				}
			}
		}
	}
	if min(proofs["edd"], proofs["moore"]) < 5 {
		t.Errorf("too few promises were tested: %v", proofs)
	}
}

func TestEDDGoesByDeadlinesAndLeavesOutLosses(t *testing.T) {
	in := &problems.Sequencing{Objective: problems.KindTotalCost, Jobs: []problems.SequencingJob{
		{Time: 2, Due: 3, Weight: 1},
		{Time: 2, Due: 9, Weight: 1, Deadline: new(int64(2))},
		{Time: 2, Due: 4, Weight: 5, RejectCost: new(int64(9))},
		{Time: 2, Due: 5, Weight: 5, RejectCost: new(int64(9))},
	}}
	if got := EDD.Order(shop.New(in)); !slices.Equal(got, []int{1, 0, 3}) {
		t.Errorf("order %v", got)
	}
}

// The queues must agree with a scan of the released jobs by the rule's formula.
func TestDispatchersTakeTheBestReleasedJob(t *testing.T) {
	for name, score := range map[string]func(s *shop.Shop, q *atcQueue, last, j int, now int64) float64{
		"schrage": func(s *shop.Shop, _ *atcQueue, _, j int, _ int64) float64 { return float64(s.Jobs[j].Due) },
		"nearest": func(s *shop.Shop, _ *atcQueue, last, j int, _ int64) float64 { return float64(s.Setup(last, j)) },
		"mdd": func(s *shop.Shop, _ *atcQueue, _, j int, now int64) float64 {
			if job := s.Jobs[j]; job.Weight > 0 {
				return float64(max(job.Time, job.Due-now)) / float64(job.Weight)
			}
			return math.Inf(1)
		},
		"atc": func(s *shop.Shop, q *atcQueue, last, j int, now int64) float64 {
			job := s.Jobs[j]
			slack, setup := float64(max(job.Due-job.Time-now, 0)), float64(s.Setup(last, j))
			return -math.Log(float64(job.Weight)/max(float64(job.Time), 1e-9)) + slack*q.perSlack + setup*q.perSetup
		},
	} {
		for seed := range uint64(300) {
			s := sized(problems.KindWeightedTardiness, seed, solvertest.Size{Jobs: 50, Families: 5, Time: 5 + int64(seed), Cost: 12})
			for j := range s.Jobs {
				s.Jobs[j].Due = min(s.Jobs[j].Due, s.Horizon)
			}
			order, q := rules[name].Order(s), newATCQueue(s, DefaultScales)
			end, last := int64(0), shop.First
			for i, j := range order {
				now := int64(math.MaxInt64)
				for _, other := range order[i:] {
					now = min(now, max(end, s.Jobs[other].Release))
				}
				for _, other := range order[i:] {
					if s.Jobs[j].Release > now || s.Jobs[other].Release <= now && score(s, q, last, other, now) < score(s, q, last, j, now)-1e-9 {
						t.Fatalf("%s, seed %d: at %d it takes %+v before %+v", name, seed, now, s.Jobs[j], s.Jobs[other])
					}
				}
				end, last = s.End(last, j, end), j
			}
		}
	}
}

func TestMooreDropsTheLongestJob(t *testing.T) {
	in := &problems.Sequencing{Objective: problems.KindTardyJobs}
	for _, job := range [][2]int64{{7, 9}, {8, 17}, {4, 18}, {6, 19}, {6, 21}} {
		in.Jobs = append(in.Jobs, problems.SequencingJob{Time: job[0], Due: job[1], Weight: 1})
	}
	if got := Moore.Order(shop.New(in)); !slices.Equal(got, []int{2, 3, 4, 0, 1}) {
		t.Errorf("order %v", got)
	}
}

func TestRulesObeyTheTimeLimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := solvertest.Sized(problems.KindWeightedTardiness, 1, solvertest.Size{Jobs: 20000, Families: 9, Time: 99, Cost: 9}).(*problems.Sequencing)
	for name, rule := range rules {
		if _, err := rule.Solve(ctx, in, core.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestALaterFeatureIsRefusedAndVoidsEveryGuarantee(t *testing.T) {
	voided := map[string]bool{}
	for _, kind := range solvertest.ShopKinds {
		s := shop.New(&problems.Sequencing{Objective: kind, Jobs: []problems.SequencingJob{{Time: 1, Weight: 1}}})
		later := *s
		later.Features |= shop.Every + 1
		for name, rule := range rules {
			_, err := rule.Apply(&later, core.NewMeter(t.Context(), core.Options{}))
			if !errors.Is(err, core.ErrRefused) || rule.Factor(&later) != 0 {
				t.Errorf("%s on %s: factor %v, error %v", name, kind, rule.Factor(&later), err)
			}
			if rule.Factor(s) > 0 {
				voided[name] = true
			}
		}
	}
	if len(voided) != 5 {
		t.Errorf("rules with a guarantee to void: %v", voided)
	}
}
