package problems

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

func (in *Sequencing) validatePrecedences(v *validator) {
	if len(in.After) == 0 || v.err != nil {
		return
	}
	v.at("", 0)
	count := 0
	for _, list := range in.After {
		count += len(list)
	}
	if len(in.After) != len(in.Jobs) {
		v.fail("after", fmt.Sprintf("it has %d lists, but needs %d: one for each job", len(in.After), len(in.Jobs)))
	}
	if count > schema.MaxLinks {
		v.fail("after", fmt.Sprintf("%d precedences are more than the limit of %d", count, schema.MaxLinks))
	}
	namedBy := slices.Repeat([]int{-1}, len(in.Jobs))
	for j := 0; j < len(in.After) && v.err == nil; j++ {
		v.at("jobs", j)
		for _, other := range in.After[j] {
			switch {
			case other < 0 || other >= len(in.Jobs):
				v.fail("after", fmt.Sprintf("unknown job index %d; there are %d jobs", other, len(in.Jobs)))
			case namedBy[other] == j:
				v.fail("after", fmt.Sprintf("the job %q is named twice", in.JobID(other)))
			default:
				namedBy[other] = j
			}
		}
	}
	if v.err != nil {
		return
	}
	if _, cycle := in.withPredecessors(in.allJobs()); cycle != nil {
		v.at("jobs", cycle[0])
		v.fail("after", "the jobs form a cycle: "+in.describeCycle(cycle))
	}
}

func (in *Sequencing) allJobs() []int {
	jobs := make([]int, len(in.Jobs))
	for j := range jobs {
		jobs[j] = j
	}
	return jobs
}

// withPredecessors returns the jobs in their order, but with all that must come
// before a job put in ahead of it. If that cannot be, it returns a cycle, in which
// each job is after the next.
func (in *Sequencing) withPredecessors(jobs []int) (order, cycle []int) {
	const unseen, placed = 0, -1
	// For a job on the path, state is 1 + the number of predecessors already visited.
	state := make([]int, len(in.Jobs))
	var path []int
	for _, root := range jobs {
		if state[root] == unseen {
			state[root] = 1
			path = append(path, root)
		}
		for len(path) > 0 {
			j := path[len(path)-1]
			waiting := in.predecessors(j)[state[j]-1:]
			if len(waiting) == 0 {
				state[j] = placed
				order = append(order, j)
				path = path[:len(path)-1]
				continue
			}
			state[j]++
			switch next := waiting[0]; state[next] {
			case placed:
			case unseen:
				state[next] = 1
				path = append(path, next)
			default:
				return nil, path[slices.Index(path, next):]
			}
		}
	}
	return order, nil
}

func (in *Sequencing) describeCycle(cycle []int) string {
	const mostNamed = 20
	var names []string
	for _, j := range cycle[:min(len(cycle), mostNamed)] {
		names = append(names, strconv.Quote(in.JobID(j)))
	}
	if len(cycle) > mostNamed {
		names = append(names, fmt.Sprintf("%d more", len(cycle)-mostNamed))
	}
	return strings.Join(append(names, names[0]), " after ")
}

// checkPrecedences takes a schedule without repeats, and which jobs it holds.
func (in *Sequencing) checkPrecedences(s Schedule, held []bool) error {
	if len(in.After) == 0 {
		return nil
	}
	done := make([]bool, len(in.Jobs))
	for _, step := range s {
		for _, other := range in.After[step.Job] {
			switch {
			case !held[other]:
				return fmt.Errorf("job %q must come after job %q, which the schedule leaves out", in.JobID(step.Job), in.JobID(other))
			case !done[other]:
				return fmt.Errorf("job %q must come after job %q, but comes before it", in.JobID(step.Job), in.JobID(other))
			}
		}
		done[step.Job] = true
	}
	return nil
}
