package setupcost

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Alg1 is Algorithm 1 of Kress et al. It cuts the deadline order, from the end,
// into the longest stretches that can run with one batch a family. It takes
// O(n log n + nF) and uses at most F times the fewest batches (Theorem 2).
func Alg1(ctx context.Context, in *problems.SetupCost, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	families, feasible, err := tightFamilies(in, meter)
	if err != nil {
		return problems.Solution{}, err
	}
	if !feasible {
		return infeasible(), nil
	}
	sequence, err := alg1Sequence(families, meter)
	if err != nil {
		return problems.Solution{}, err
	}
	return solution(in, sequence, len(families)), nil
}

// alg1Sequence follows section 3.3 on a feasible instance. jobs[i:k] is the
// paper's (i+1, k)-problem.
func alg1Sequence(families [][]job, meter *core.Meter) ([]job, error) {
	sequence := gtdSequence(families)
	if onTime(sequence) {
		return sequence, nil
	}
	jobs := eddSequence(families)
	copy(sequence, jobs)
	F := len(families)
	tail := stretch{end: totalTime(jobs)}
	places := make([]int, F)
	for k := len(jobs); k > F; {
		// By Lemma 6, growing from one job stops where step 4 does.
		tail.batches = tail.batches[:0]
		i := k
		for ; i > 0; i-- {
			if err := meter.Spend(3 * (len(tail.batches) + 1)); err != nil {
				return nil, err
			}
			if !tail.prepend(jobs[i-1]) {
				break
			}
		}
		if i < k-F {
			tail.arrange(sequence[i:k], jobs[i:k], places)
		} else {
			i = k - F // step 3: F jobs stay in deadline order
		}
		tail.end -= totalTime(jobs[i:k])
		k = i
	}
	return sequence, nil
}

// stretch is the feasible GTD-schedule of consecutive jobs in deadline order.
type stretch struct {
	end int64
	// batches runs from the last batch to the first.
	batches []batch
}

// prepend adds the job before the stretch in deadline order, in O(F), unless
// that makes the GTD-schedule late.
func (s *stretch) prepend(j job) bool {
	// Find the place of the job's batch, and the time at which that ends.
	from := 0
	end := s.end
	for from < len(s.batches) && s.batches[from].family != j.family {
		end -= s.batches[from].time
		from++
	}
	grown := batch{due: j.deadline, time: j.time, family: j.family}
	if from == len(s.batches) {
		// No batch is due before this job, so it goes first. It ends where it
		// does in deadline order, which is on time.
		s.batches = append(s.batches, grown)
		return true
	}
	grown.due += s.batches[from].time
	grown.time += s.batches[from].time
	// The batch is now due earlier. Those that it overtakes end later.
	to := from
	for _, overtaken := range s.batches[from+1:] {
		if compareBatches(grown, overtaken) >= 0 {
			break
		}
		if end > overtaken.due {
			return false
		}
		end -= overtaken.time
		to++
	}
	if end > grown.due {
		return false
	}
	copy(s.batches[from:to], s.batches[from+1:])
	s.batches[to] = grown
	return true
}

// arrange writes the stretch's jobs to out, batch by batch. places is all zero
// before and after.
func (s *stretch) arrange(out, jobs []job, places []int) {
	for _, j := range jobs {
		places[j.family]++
	}
	place := len(jobs)
	for _, b := range s.batches {
		place -= places[b.family]
		places[b.family] = place
	}
	for _, j := range jobs {
		out[places[j.family]] = j
		places[j.family]++
	}
	clear(places)
}
