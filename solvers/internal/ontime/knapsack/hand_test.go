package knapsack

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

func TestALongSearchHandsOutPlans(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	jobs := make([]Job, 30)
	p := Problem{Limit: problems.MaxValue, Budget: 100_000}
	for id := range jobs {
		time := 1e9 + r.Int64N(1e9)
		jobs[id] = Job{ID: id, Time: time, Weight: time}
		p.Room += time / 2
	}
	p.Jobs = append(p.Jobs, jobs...)
	last := int64(math.MaxInt64)
	p.Hand = func(cost int64, write func([]bool)) {
		early := make([]bool, len(jobs))
		write(early)
		var time, late int64
		for _, job := range jobs {
			if early[job.ID] {
				time += job.Time
			} else {
				late += job.Weight
			}
		}
		if time > p.Room || late != cost || cost >= last {
			t.Errorf("a plan of cost %d, after %d, loses %d and takes %d of %d", cost, last, late, time, p.Room)
		}
		last = cost
	}
	_, err := Solve(core.NewMeter(t.Context(), core.Options{}), &states.Counts{}, p, make([]bool, len(jobs)))
	if err != nil || last == math.MaxInt64 {
		t.Errorf("no plan was handed out: %v", err)
	}
}
