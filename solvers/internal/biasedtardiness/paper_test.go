package biasedtardiness

import (
	"maps"
	"math"
	"math/big"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

var (
	generate = solvertest.Generated[*problems.BiasedTardiness]
	solve    = solvertest.Checked[*problems.BiasedTardiness]
)

// instance takes jobs as {p, w, u}.
func instance(due int64, jobs ...[3]int64) *problems.BiasedTardiness {
	in := &problems.BiasedTardiness{Due: due}
	for _, j := range jobs {
		in.Jobs = append(in.Jobs, problems.BiasedTardinessJob{Time: j[0], Weight: j[1], Bias: j[2]})
	}
	return in
}

func TestExample2(t *testing.T) {
	in := instance(100, [3]int64{100, 100, 20}, [3]int64{10, 20, 4})
	factor, ok := SPTFactor(in)
	spt, dp := solve(t, SPT, in, core.Options{}), solve(t, DP, in, core.Options{})
	if spt.Objective != 1020 || dp.Objective != 204 || factor != 5 || !ok {
		t.Errorf("spt %d, optimum %d, factor %v; want 1020, 204, 5", spt.Objective, dp.Objective, factor)
	}
}

func TestSPTFactor(t *testing.T) {
	if factor, ok := SPTFactor(instance(0, [3]int64{1, 3, 0}, [3]int64{1, 4, 0})); !ok || factor != math.Nextafter(4.0/3, 2) {
		t.Errorf("4/3 without biases gives %v, %v; want it rounded up", factor, ok)
	}
	if _, ok := SPTFactor(instance(0, [3]int64{1, 1, 0}, [3]int64{1, 1, 1})); ok {
		t.Error("a least bias of 0 still gives a factor")
	}
}

func TestExample3(t *testing.T) {
	in := instance(10, [3]int64{7, 8, 18}, [3]int64{6, 4, 16}, [3]int64{4, 2, 24}, [3]int64{6, 5, 17})
	want := map[string]string{
		"theta.4": "1:17.43 2:11.33 3:12.50 4:13.67", "theta.3": "1:10.57 3:9.50 4:8.67", "theta.2": "1:26.00 3:26.00",
		"main.unsorted": "1 3 4 2", "main.sequence": "1 4 2 3", "main.penalty": "134",
		"secondary.sequence": "3 4 1 2", "secondary.penalty": "142",
	}
	if sol := solve(t, MPR, in, core.Options{Trace: true}); sol.Objective != 134 || !maps.Equal(sol.Trace, want) {
		t.Errorf("cost %d, trace %v", sol.Objective, sol.Trace)
	}
}

func TestExample7(t *testing.T) {
	const n = 10 // every penalty is multiplied by n
	in := instance(n, [3]int64{n, n*n + 1, n * n})
	for range n {
		in.Jobs = append(in.Jobs, problems.BiasedTardinessJob{Time: 1, Weight: n + 1, Bias: n})
	}
	mpr, dp := solve(t, MPR, in, core.Options{}), solve(t, DP, in, core.Options{})
	if mpr.Objective != n*(n*n+n+1) || dp.Objective != n*(n*n+4*n+1)/2 {
		t.Errorf("mpr %d, optimum %d", mpr.Objective, dp.Objective)
	}
}

func TestExample8(t *testing.T) {
	in := instance(6, [3]int64{5, 2, 12}, [3]int64{7, 3, 14}, [3]int64{3, 4, 9})
	want := map[string]string{
		"states.1.1": "0,41", "states.1.2": "3,41", "best.1": "57",
		"states.2.1": "0,30 5,0", "states.2.2": "0,55 3,30 5,45", "best.2": "56",
		"states.3.1": "0,30 5,0", "states.3.2": "5,41", "best.3": "58",
		"sequence": "3 2 1",
	}
	if sol := solve(t, DP, in, core.Options{Trace: true}); sol.Objective != 56 || !maps.Equal(sol.Trace, want) {
		t.Errorf("cost %d, trace %v", sol.Objective, sol.Trace)
	}
	if sol := solve(t, DP, generate(t, "n=21", 0), core.Options{Trace: true}); sol.Trace != nil {
		t.Error("a large instance has a trace")
	}
}

func TestPrintedAlgorithmsOnTheErrata(t *testing.T) {
	for _, c := range []struct {
		name                         string
		in                           *problems.BiasedTardiness
		eps                          float64
		optimum, mpr, printed, empty int64
	}{
		{"M1", instance(20, [3]int64{21, 4, 1}, [3]int64{5, 1, 1}), 0.5, 12, 25, 12, 0},
		{"M2", instance(53, [3]int64{1, 1206, 1}, [3]int64{7, 1, 29548}, [3]int64{59, 9, 58998}, [3]int64{15, 1, 29867}), 0.5, 59259, 59259, 59259, 0},
		{"M3", instance(26, [3]int64{1, 24, 16785}, [3]int64{26, 624, 1}, [3]int64{26, 1, 16822}, [3]int64{3, 59, 1}), 0.5, 17714, 35429, 17714, 0},
		{"M4", instance(999, [3]int64{1, 1, 11294}, [3]int64{999, 1582, 1}, [3]int64{42, 67, 1}), 1, 4465, 68027, 14152, 0},
		{"M5", instance(5, [3]int64{1, 1, 492}, [3]int64{6, 74, 1}, [3]int64{43, 73, 1}, [3]int64{1, 1, 369}, [3]int64{50, 74, 1}), 0.5, 10687, 10687, 10687, 1},
	} {
		mpr, printed := solve(t, MPR, c.in, core.Options{}), solve(t, FPTASMPR, c.in, core.Options{Eps: c.eps})
		if mpr.Objective != c.mpr || printed.Objective != c.printed || printed.Figures["fallback"] != c.empty || printed.LowerBound != 0 {
			t.Errorf("%s: mpr %d, fptas-mpr %d with bound %d and figures %v", c.name, mpr.Objective, printed.Objective, printed.LowerBound, printed.Figures)
		}
		repaired := solve(t, FPTAS, c.in, core.Options{Eps: c.eps})
		if err := solvertest.Verify(c.in, repaired, c.optimum, problems.Guarantee{Factor: 1 + c.eps}); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

// literalScheme is Algorithm 2, slowly and word for word, with l + 1 intervals.
func literalScheme(in *problems.BiasedTardiness, zH, l int64) int64 {
	type state struct{ t, f int64 }
	best := int64(never)
	for _, alpha := range wlpt(in) {
		list, end := map[int64]state{0: {}}, overrun(in)+in.Due
		for _, k := range wlpt(in) {
			if k == alpha {
				continue
			}
			job, next := in.Jobs[k], map[int64]state{}
			add := func(s state) {
				m := new(big.Int).Mul(big.NewInt(s.f), big.NewInt(l))
				if m.Div(m, big.NewInt(zH)).Cmp(big.NewInt(l)) > 0 {
					return
				}
				if old, ok := next[m.Int64()]; !ok || s.t < old.t || s.t == old.t && s.f < old.f {
					next[m.Int64()] = s
				}
			}
			for _, s := range list {
				if s.t+job.Time <= in.Due {
					add(state{s.t + job.Time, s.f})
				}
				if end-job.Time+s.t > in.Due {
					add(state{s.t, s.f + job.Bias + job.Weight*(end+s.t-in.Due)})
				}
			}
			list, end = next, end-job.Time
		}
		for _, s := range list {
			job := in.Jobs[alpha]
			best = min(best, s.f+job.Bias+job.Weight*(s.t+job.Time-in.Due))
		}
	}
	return best
}

func TestFPTASMPRIsThePrintedScheme(t *testing.T) {
	for in := range solvertest.Tiny[*problems.BiasedTardiness](300) {
		zH := solve(t, MPR, in, core.Options{}).Objective
		if zH == 0 {
			continue
		}
		for _, inverse := range []int64{1, 16, 1 << 30} {
			want := literalScheme(in, zH, 2*int64(len(in.Jobs))*inverse)
			if want == never {
				want = zH
			}
			if got := solve(t, FPTASMPR, in, core.Options{Eps: 1 / float64(inverse)}).Objective; got != want {
				t.Fatalf("eps 1/%d: cost %d, want %d on %+v", inverse, got, want, in)
			}
		}
	}
}

func TestMinMaxAgainstBruteForce(t *testing.T) {
	for in := range solvertest.Tiny[*problems.BiasedTardiness](200) {
		want := int64(never)
		solvertest.Each(in, func(e problems.Evaluation) {
			var largest int64
			for _, slot := range e.Slots {
				largest = max(largest, slot.Cost)
			}
			want = min(want, largest)
		})
		if got := solve(t, FPTAS, in, core.Options{Eps: 1}).Figures[core.FigureMinMax]; got != want {
			t.Fatalf("min-max %d, want %d on %+v", got, want, in)
		}
	}
}

func TestFPTASTrimsAndBracketsTheOptimum(t *testing.T) {
	inexact := 0
	for index := range 20 {
		in := generate(t, "n=25 range=1000000000 correlation=strong bias=10000", index)
		optimum := solve(t, Exact, in, core.Options{}).Objective
		coarse, fine := solve(t, FPTAS, in, core.Options{Eps: 1}), solve(t, FPTAS, in, core.Options{Eps: 0.05})
		if err := solvertest.Verify(in, fine, optimum, problems.Guarantee{Factor: 1.05}); err != nil {
			t.Fatal(err)
		}
		f := coarse.Figures
		if f[core.FigureLB] > optimum || f[core.FigureUB] < optimum || f[core.FigurePeakStates] > 3*25+1 || f[core.FigureStates] >= fine.Figures[core.FigureStates] {
			t.Errorf("optimum %d, figures %v at eps 1 and %v at 0.05", optimum, f, fine.Figures)
		}
		if coarse.Objective > optimum {
			inexact++
		}
	}
	if inexact == 0 {
		t.Error("trimming never cost anything")
	}
}
