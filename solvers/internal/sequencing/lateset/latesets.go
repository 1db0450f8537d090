// Package lateset is a branch and bound for tardy-jobs without setups. It decides
// which jobs are late, and orders the others only as far as Carlier's branching must.
// So it suits wide windows from release to due date, which many orders fit.
//
// Invariant: at a node each job is late, sure to be on time or open, and has a window
// in which it runs if it is on time. If some order costs less than the cutoff, one
// agrees with an open node.
//
// Bound: the weight of the late jobs, and the least that the open ones must shed if
// they may be interrupted and be late in part (shedding.go).
//
// Each pruning is safe:
//   - Edge finding argues from the sure jobs alone, which every order of the node has
//     on time. A job whose window becomes too short is late; if it is sure, the node
//     has no order.
//   - An open job is settled if the reduced cost of the other choice lifts the bound
//     to the cutoff.
//   - If no job has shed a mere part and Schrage's order has the kept ones on time,
//     that order meets the bound.
//   - A sure job that delays a critical block of sure jobs cannot run inside it, so it
//     runs before the whole block or after it.
package lateset

import (
	"cmp"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// Method proves the optimum, given time.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindTardyJobs},
		Features:   shop.Releases | shop.ZeroTimes,
	},
	Suits: func(s *shop.Shop) bool { return len(s.Jobs) <= mostJobs },
	Run:   searchLateSets,
}

// mostJobs is a limit because a node takes n² steps.
const mostJobs = 10_000

// lateSets is the search.
type lateSets struct {
	*proof.Proof
	scale  proof.Scale
	cutoff int64
	// stack has the jobs that may be on time, for each depth.
	stack [][]candidate

	// The rest is scratch space.
	shedding
	edges    windows.EdgeFinder
	windows  windows.Instance
	places   []int
	sequence []int
	ends     []int64
}

// candidate is a job that a node has not made late.
type candidate struct {
	windows.Window
	job    int
	weight int64
	// rank is its place by rising w/p, from 1.
	rank int32
	// sure says that it is on time.
	sure bool
}

const candidateBytes = 48

func newLateSets(p *proof.Proof) *lateSets {
	n := len(p.Shop.Jobs)
	l := &lateSets{Proof: p, sequence: make([]int, n), ends: make([]int64, n)}
	var root []candidate
	var total int64
	for rank, j := range p.Shop.Sorted(byWeightPerTime) {
		job := &p.Shop.Jobs[j]
		window := windows.Window{Release: job.Release, Time: job.Time, Due: min(job.Due, p.Shop.Horizon)}
		root = append(root, candidate{Window: window, job: j, weight: job.Weight, rank: int32(rank + 1)})
		total += job.Weight
	}
	l.scale = max(proof.ScaleFor(total, 60), 0)
	l.stack = [][]candidate{root}
	return l
}

// byWeightPerTime orders jobs by rising w/p, with those of time 0 last.
func byWeightPerTime(a, b *shop.Job) int {
	if a.Time == 0 || b.Time == 0 {
		return cmp.Compare(b.Time, a.Time)
	}
	return core.CmpProducts(a.Weight, b.Time, b.Weight, a.Time)
}

func searchLateSets(p *proof.Proof) error {
	if err := p.Meter.Fits(int64(len(p.Shop.Jobs)), 512); err != nil {
		return err
	}
	return p.Deepen(newLateSets(p))
}

// Below implements deepening.Search.
func (l *lateSets) Below(cutoff, _ int64) error {
	l.cutoff = cutoff
	return l.child(0, 0, func([]candidate) {})
}

// child searches a changed copy of the node at a depth. Its late jobs weigh lost.
func (l *lateSets) child(depth int, lost int64, change func(jobs []candidate)) error {
	if depth+1 == len(l.stack) {
		if err := l.Meter.Fits(int64(depth+8), int64(len(l.Shop.Jobs))*candidateBytes+proof.FrameBytes); err != nil {
			return err
		}
		l.stack = append(l.stack, nil)
	}
	l.stack[depth+1] = append(l.stack[depth+1][:0], l.stack[depth]...)
	change(l.stack[depth+1])
	return l.search(depth+1, lost)
}

// makeLate closes a job's window.
func (c *candidate) makeLate() { c.Due = c.Release - 1 }

// search looks below the cutoff in the node at a depth, which it uses up.
func (l *lateSets) search(depth int, lost int64) error {
	for root := depth == 1; ; root = false {
		l.Nodes++
		n := len(l.stack[depth])
		if err := l.Spend(4 * n * (256 + n)); err != nil {
			return err
		}
		var ok bool
		l.stack[depth], lost, ok = l.narrow(l.stack[depth], lost)
		if !ok {
			return nil
		}
		jobs := l.stack[depth]
		shed, ok := l.shed(jobs, l.scale)
		gap := l.scale.Up(min(l.cutoff, l.Upper)-1-lost) - shed
		if !ok || gap < 0 {
			return nil
		}
		if root {
			l.Raise(lost + l.scale.Down(shed))
		}
		k, critical := l.conflict(jobs)
		if l.decide(jobs, l.scale, gap) {
			continue
		}
		split := l.split(jobs)
		switch {
		case split >= 0:
			k = split
		case k < 0:
			return nil // The order just offered meets the bound.
		case jobs[k].sure:
			// Branch on the side of the block that the job takes.
			branches := jobs[k].Sides(critical)
			if err := l.child(depth, lost, func(jobs []candidate) { jobs[k].Window = branches[0] }); err != nil {
				return err
			}
			jobs[k].Window = branches[1]
			continue
		}
		// Branch on whether the job is on time.
		if err := l.child(depth, lost, func(jobs []candidate) { jobs[k].sure = true }); err != nil {
			return err
		}
		jobs[k].makeLate()
	}
}

// narrow finds edges, and removes the jobs that cannot be on time. It returns false
// if one of those is sure.
func (l *lateSets) narrow(jobs []candidate, lost int64) (left []candidate, nowLost int64, ok bool) {
	jobs, lost, ok = withoutLate(jobs, lost)
	if !ok {
		return jobs, lost, false
	}
	l.windows.Jobs = l.windows.Jobs[:0]
	for _, job := range jobs {
		l.windows.Jobs = append(l.windows.Jobs, job.Window)
	}
	isOpen := func(k int) bool { return !jobs[k].sure }
	if !l.edges.Narrow(l.windows.Jobs, isOpen, 0) {
		return jobs, lost, false
	}
	for k := range jobs {
		jobs[k].Window = l.windows.Jobs[k]
	}
	return withoutLate(jobs, lost)
}

// withoutLate is the part of narrow that removes the jobs whose windows are too short.
func withoutLate(jobs []candidate, lost int64) (left []candidate, nowLost int64, ok bool) {
	left = jobs[:0]
	for _, job := range jobs {
		switch {
		case job.Due >= job.Release && job.Due-job.Release >= job.Time:
			left = append(left, job)
		case job.sure:
			return jobs, lost, false
		default:
			lost += job.weight
		}
	}
	return left, lost, true
}

// conflict gives Schrage's order to the jobs that the bound keeps. If all are on
// time, it offers that order and returns −1. Otherwise it returns the job that
// delays the critical block, or first one of the two that is not yet sure.
func (l *lateSets) conflict(jobs []candidate) (int, windows.Block) {
	w := &l.windows
	w.Jobs = w.Jobs[:0]
	w.ByRelease = w.ByRelease[:0]
	l.places = l.places[:0]
	for _, k := range l.byRelease {
		if l.kept[k] == jobs[k].Time {
			w.ByRelease = append(w.ByRelease, len(w.Jobs))
			w.Jobs = append(w.Jobs, jobs[k].Window)
			l.places = append(l.places, k)
		}
	}
	order := l.sequence[:len(w.Jobs)]
	worst := w.Schrage(order, l.ends)
	if len(order) == 0 || l.ends[worst] <= w.Jobs[order[worst]].Due {
		for place, at := range order {
			order[place] = jobs[l.places[at]].job
		}
		l.OfferPrefix(order)
		return -1, windows.Block{}
	}
	// The block alone fits, since the bound has kept it. So some job delays it.
	place, critical := w.Interference(order, l.ends, worst)
	chosen := l.places[order[place]]
	least := int64(math.MaxInt64)
	for _, at := range order[place : worst+1] {
		if job := &jobs[l.places[at]]; !job.sure && job.weight < least {
			chosen = l.places[at]
			least = job.weight
		}
	}
	return chosen, critical
}
