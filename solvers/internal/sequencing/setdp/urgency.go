package setdp

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// urgency orders the jobs by when it may be too late for them, so that a label need
// look only at the first few that are left.
type urgency struct {
	// limit is the least of a job's limits over all classes.
	limit []int64
	// jobs has those whose limits can be passed, by rising limit.
	jobs []int
}

func newUrgency(sp *space.Space) *urgency {
	u := &urgency{limit: slices.Clone(sp.Limit[0])}
	for _, limits := range sp.Limit {
		for j, limit := range limits {
			u.limit[j] = min(u.limit[j], limit)
		}
	}
	for j, latest := range sp.Latest {
		// Every order ends by the horizon.
		if latest < sp.Shop.EndBy(j, sp.Shop.Horizon) || sp.Earliest[j] > latest {
			u.jobs = append(u.jobs, j)
		}
	}
	slices.SortStableFunc(u.jobs, func(i, j int) int { return cmp.Compare(u.limit[i], u.limit[j]) })
	return u
}
