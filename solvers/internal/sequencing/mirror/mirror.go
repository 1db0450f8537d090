// Package mirror proves a makespan by searching from the end of the schedule (Soulignac,
// 2026). With release dates the last jobs mostly decide the makespan. A search from the
// start meets them after all the ways to order the others, and one from the end at once.
//
// Invariant: an order ends by a time just if its reverse is a schedule of the shop that is
// mirrored at that time. There release dates and deadlines trade places, and setups and
// precedences are reversed.
//
// Bound: if the shop mirrored at a time has no schedule, then the makespan is later.
package mirror

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/setdp"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Method asks the general search for an order that beats the incumbent, until there is none.
var Method = proof.Method{
	// In a mirror, a setup that waits for its release would have to precede a deadline.
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindMakespan},
		Features: shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes | shop.Deadlines |
			shop.Precedences | shop.OwnSetups | shop.ClosingSetups,
	},
	Suits: func(s *shop.Shop) bool {
		// The mirror's horizon is at most the ceiling for each of its jobs and setups.
		return s.HasReleases() && len(s.Jobs) < setdp.MostJobs && s.Ceiling() <= problems.MaxValue/int64(4*len(s.Jobs)+8)
	},
	Run: run,
}

func run(p *proof.Proof) error {
	n := len(p.Shop.Jobs)
	if err := p.Meter.Fits(int64(n*n), 8); err != nil {
		return err
	}
	for !p.Proven() {
		end := p.Cutoff() - 1
		order, err := search(p, end)
		if order != nil {
			p.Offer(order)
		}
		switch {
		case err != nil:
			return err
		case order == nil:
			p.Raise(end + 1)
		case p.Upper > end:
			panic("mirror: the reverse of a mirrored schedule is no schedule")
		default:
			// A descent often saves many searches that would each gain one unit of time.
			if _, err := p.Improver(); err != nil {
				return err
			}
		}
	}
	return nil
}

// search returns an order that ends by a time, or nil if there is none.
func search(p *proof.Proof, end int64) ([]int, error) {
	if p.Shop.AloneBound() > end {
		return nil, nil
	}
	n := len(p.Shop.Jobs)
	if err := p.Spend(20 * n * n); err != nil {
		return nil, err
	}
	mirrored, err := p.Aside(shop.New(mirroredAt(p.Shop, end)), setdp.Method.Run)
	switch {
	case mirrored.Upper != shop.Infeasible:
		order := slices.Clone(mirrored.Incumbent()[:n])
		slices.Reverse(order)
		return order, err
	case err == nil && !mirrored.Proven():
		return nil, core.ErrMemory
	}
	return nil, err
}

// mirroredAt gives each job a family of its own. One more job stands for the start of the
// shop, and is held to the end: so all schedules cost the same, and the first is optimal.
func mirroredAt(s *shop.Shop, end int64) *problems.Sequencing {
	n := len(s.Jobs)
	in := &problems.Sequencing{
		Objective:   problems.KindMakespan,
		Jobs:        make([]problems.SequencingJob, n+1),
		SetupMatrix: make([][]int64, n+1),
		After:       make([][]int, n+1),
	}
	for j, job := range s.Jobs {
		in.Jobs[j] = problems.SequencingJob{
			Time: job.Time, Setup: s.ClosingSetup(j),
			Release: end - min(max(s.Deadline(j), -1), end), Deadline: new(end - job.Release),
		}
		in.SetupMatrix[j] = make([]int64, n+1)
		for i := range n {
			in.SetupMatrix[j][i] = s.Setup(i, j)
		}
		in.SetupMatrix[j][n] = s.Setup(shop.First, j)
		for _, i := range s.After(j) {
			in.After[i] = append(in.After[i], j)
		}
		in.After[n] = append(in.After[n], j)
	}
	in.Jobs[n] = problems.SequencingJob{Release: end, Deadline: &end}
	in.SetupMatrix[n] = make([]int64, n+1)
	return in
}
