package rules

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// vShape is the shape of the optimum for one common due date: early jobs by falling
// p/e, and then the rest by rising p/w.
func vShape(s *shop.Shop, meter *core.Meter) ([]int, error) {
	early, err := earlyJobs(s, meter)
	if err != nil {
		return nil, err
	}
	earlinessPerTime := func(job *shop.Job) ratio { return ratio{job.Earliness, job.Time} }
	before, err := shop.SortedBy(s, meter, earlinessPerTime, ratio.compare)
	if err != nil {
		return nil, err
	}
	after, err := weightedShortestTime(s, meter)
	if err != nil {
		return nil, err
	}
	before = slices.DeleteFunc(before, func(j int) bool { return !early[j] })
	after = slices.DeleteFunc(after, func(j int) bool { return early[j] })
	return append(before, after...), nil
}

// earlyJobs fills the time before the mean due date with the jobs of least e/w, as
// long as their earliness costs weigh no more than the tardiness costs of the rest.
func earlyJobs(s *shop.Shop, meter *core.Meter) ([]bool, error) {
	earlinessPerWeight := func(job *shop.Job) ratio { return ratio{job.Earliness, job.Weight} }
	candidates, err := shop.SortedBy(s, meter, earlinessPerWeight, ratio.compare)
	if err != nil {
		return nil, err
	}
	var room, earlyWeight, lateWeight int64
	for _, job := range s.Jobs {
		room += job.Due / int64(len(s.Jobs))
		lateWeight = core.AddSat(lateWeight, job.Weight)
	}
	early := make([]bool, len(s.Jobs))
	for _, j := range candidates {
		job := &s.Jobs[j]
		room -= job.Time
		earlyWeight = core.AddSat(earlyWeight, job.Earliness)
		lateWeight -= job.Weight
		if room < 0 || earlyWeight > lateWeight {
			break
		}
		early[j] = true
	}
	return early, nil
}
