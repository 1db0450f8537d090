package shop

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

const stepsPerKey, stepsPerComparison = 40, 15

// SortedBy is Shop.Sorted for shops of any size. It obeys the meter, and sorts copies
// of the keys, which spares a million jobs their cache misses.
func SortedBy[K any](s *Shop, meter *core.Meter, key func(*Job) K, compare func(a, b K) int) ([]int, error) {
	type keyed struct {
		key K
		job int
	}
	err := meter.Spend(stepsPerKey * len(s.Jobs))
	if err != nil {
		return nil, err
	}
	list := make([]keyed, len(s.Jobs))
	for j := range list {
		list[j] = keyed{key(&s.Jobs[j]), j}
	}
	slices.SortFunc(list, func(a, b keyed) int {
		err = meter.Spend(stepsPerComparison)
		if err != nil {
			return 0 // all keys now count as equal, which ends the sort at once
		}
		if c := compare(a.key, b.key); c != 0 {
			return c
		}
		return a.job - b.job
	})
	if err != nil {
		return nil, err
	}
	order := make([]int, len(list))
	for i := range list {
		order[i] = list[i].job
	}
	return order, nil
}

// Places returns the place of each job in an order of all jobs.
func Places(order []int) []int {
	places := make([]int, len(order))
	for i, j := range order {
		places[j] = i
	}
	return places
}

// Alike reports whether all jobs agree in a value.
func (s *Shop) Alike(value func(*Job) int64) bool {
	return s.All(func(job *Job) bool { return value(job) == value(&s.Jobs[0]) })
}

// BySmithRatio compares two jobs by falling weight for time. Jobs of time 0 come first,
// whatever their weights, since 0/0 would tie with every ratio.
func BySmithRatio(weightA, timeA, weightB, timeB int64) int {
	if timeA == 0 || timeB == 0 {
		return cmp.Compare(timeA, timeB)
	}
	return core.CmpProducts(weightB, timeA, weightA, timeB)
}
