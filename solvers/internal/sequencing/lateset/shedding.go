package lateset

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// shedding relaxes tardy-jobs: jobs may be interrupted, and shed part of their time
// for that share of their weight. The jobs come by due date, and each span of time
// that one overloads sheds the work of least w/p inside it. That is the greedy
// algorithm of a polymatroid, so it is exact.
type shedding struct {
	byRelease, byDue []int
	// kept is the time that each job has not shed.
	kept []int64
	// prices is the optimal dual solution: a span costs the w/p of the dearest job shed
	// for it. They are in order of time, and leave out the time that costs nothing.
	prices, spare []price
}

// price says that the time in a span costs the w/p of a job.
type price struct {
	from, to int64
	job      *candidate
}

// shed returns the least weight to shed, scaled, or false if the sure jobs overload a span.
func (s *shedding) shed(jobs []candidate, scale proof.Scale) (weight int64, ok bool) {
	s.byRelease = s.byRelease[:0]
	s.byDue = s.byDue[:0]
	s.kept = s.kept[:0]
	s.prices = s.prices[:0]
	for k := range jobs {
		s.byDue = append(s.byDue, k)
		s.kept = append(s.kept, jobs[k].Time)
	}
	slices.SortFunc(s.byDue, func(a, b int) int { return cmp.Or(cmp.Compare(jobs[a].Due, jobs[b].Due), a-b) })
	for _, k := range s.byDue {
		s.admit(jobs, k)
		due := jobs[k].Due
		var work int64
		for first, i := range slices.Backward(s.byRelease) {
			from := jobs[i].Release
			work += s.kept[i]
			// A span is judged once it has all the jobs released at its start.
			if work <= due-from || first > 0 && jobs[s.byRelease[first-1]].Release == from {
				continue
			}
			var cheapest int
			for work > due-from {
				cheapest = s.cheapest(jobs, s.byRelease[first:])
				if cheapest < 0 {
					return 0, false
				}
				part := min(s.kept[cheapest], work-(due-from))
				s.kept[cheapest] -= part
				work -= part
			}
			s.charge(price{from, due, &jobs[cheapest]})
		}
	}
	for k, job := range jobs {
		if s.kept[k] < job.Time {
			weight += core.MulDiv(scale.Up(job.weight), job.Time-s.kept[k], job.Time)
		}
	}
	return weight, true
}

// admit inserts job k into byRelease.
func (s *shedding) admit(jobs []candidate, k int) {
	at := len(s.byRelease)
	s.byRelease = append(s.byRelease, k)
	for at > 0 && jobs[s.byRelease[at-1]].Release > jobs[k].Release {
		s.byRelease[at] = s.byRelease[at-1]
		at--
	}
	s.byRelease[at] = k
}

// cheapest returns the job of least w/p that can shed time, or −1.
func (s *shedding) cheapest(jobs []candidate, among []int) int {
	found := -1
	least := int32(math.MaxInt32)
	for _, k := range among {
		if job := &jobs[k]; job.rank < least && !job.sure && s.kept[k] > 0 {
			found = k
			least = job.rank
		}
	}
	return found
}

// charge raises the prices in a span that ends no sooner than any before.
func (s *shedding) charge(p price) {
	next := s.spare[:0]
	add := func(from, to int64, job *candidate) {
		if last := len(next) - 1; last >= 0 && next[last].to == from && next[last].job == job {
			next[last].to = to
		} else if from < to {
			next = append(next, price{from, to, job})
		}
	}
	for _, old := range s.prices {
		if old.job.rank < p.job.rank {
			old.to = min(old.to, p.from)
		}
		if old.from < old.to {
			if p.from < old.from {
				add(p.from, old.from, p.job)
			}
			add(old.from, old.to, old.job)
			p.from = max(p.from, old.to)
		}
	}
	add(p.from, p.to, p.job)
	s.prices, s.spare = next, s.prices
}

// lowest returns the job that sets the least price in a window, or nil if that is 0.
func (s *shedding) lowest(w windows.Window) (job *candidate) {
	for _, p := range s.prices {
		if p.to <= w.Release {
			continue
		}
		if p.from > w.Release {
			break
		}
		if job == nil || p.job.rank < job.rank {
			job = p.job
		}
		w.Release = p.to
		if w.Release >= w.Due {
			return job
		}
	}
	return nil
}

// decide settles each job whose reduced cost exceeds the gap, and reports whether
// there is any.
func (s *shedding) decide(jobs []candidate, scale proof.Scale, gap int64) (some bool) {
	for k := range jobs {
		job := &jobs[k]
		if job.sure {
			continue
		}
		// The job's time costs from charge to one more.
		var charge int64
		if setter := s.lowest(job.Window); setter != nil {
			charge = core.MulDiv(scale.Up(setter.weight), job.Time, setter.Time)
		}
		reduced := charge - scale.Up(job.weight)
		if reduced > gap {
			job.makeLate()
			some = true
		} else if reduced < -1-gap {
			job.sure = true
			some = true
		}
	}
	return some
}

// split returns the job to branch on among those that have shed a part, or −1.
func (s *shedding) split(jobs []candidate) int {
	chosen := -1
	most := -1.0
	for k, job := range jobs {
		if part := min(s.kept[k], job.Time-s.kept[k]); part > 0 {
			if hidden := float64(job.weight) * float64(part) / float64(job.Time); hidden > most {
				chosen = k
				most = hidden
			}
		}
	}
	return chosen
}
