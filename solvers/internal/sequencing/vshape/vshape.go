// Package vshape is a branch and bound for one common due date. Read this file, then
// sides.go for a subproblem, branch.go for the search and shares.go for the relaxation.
//
// Invariant: some best schedule has no gap, runs its early jobs by rising e/p and its
// tardy ones by falling w/p, and either ends a job at the due date or starts at 0
// (Biskup and Feldmann, 2001). So only each job's side is open, and the job that
// straddles the due date, if any. A subproblem fixes the straddler and some sides.
//
// Bound: the cost is a convex quadratic function of the sides, so it lies above its
// tangent plane at any point. Floating point chooses that point and the price of the
// room before the due date. The plane is then minimised in integers.
//
// Each pruning is safe:
//   - A subproblem or a straddler whose bound reaches the cutoff has nothing below it.
//   - A job takes one side if the reduced cost of the other lifts the bound that far.
//   - The bound is concave in the straddler's lead, so it is least at an end of the
//     lead's range. A range that the free jobs cannot meet holds no schedule.
package vshape

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Method proves the optimum, given time.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindWeightedTardiness, problems.KindEarlinessTardiness},
		Features:   shop.Earliness | shop.ZeroTimes,
	},
	Suits: suits,
	Run:   searchVShapes,
}

// suits asks for one positive due date, and numbers that leave the bound some precision.
func suits(s *shop.Shop) bool {
	due := s.Jobs[0].Due
	common := s.All(func(job *shop.Job) bool { return job.Due == due })
	return common && due > 0 && vPrecision(s) >= 2
}

// vShapes is the search.
type vShapes struct {
	*proof.Proof
	// precision is the number of bits after the point in shares and bounds, and
	// fraction the value of the last.
	precision           int
	fraction, tolerance float64
	// dearest limits the multiplier of the room.
	dearest float64

	// idle has no straddler. In packed, the early jobs fill the room exactly.
	idle, packed *sides
	// straddlers index packed.free, in the order of their bounds.
	straddlers []core.Entry[int]
	cutoff     int64
	placed     []side

	// The rest is scratch space, with a subproblem for each depth.
	stack     []*sides
	x, kx     []int64
	decisions []side
	amounts   []amount
}

func totals(s *shop.Shop) (time, weights int64) {
	for _, job := range s.Jobs {
		time += job.Time
		weights = core.AddSat(weights, job.Earliness+job.Weight)
	}
	return time, weights
}

// vPrecision leaves room for sums of 64 times the total time times the total weight.
func vPrecision(s *shop.Shop) int {
	return min(56-bits.Len64(uint64(core.MulSat(totals(s)))), 24)
}

func newVShapes(s *proof.Proof) *vShapes {
	n := len(s.Shop.Jobs)
	time, weights := totals(s.Shop)
	v := &vShapes{
		Proof:     s,
		precision: vPrecision(s.Shop),
		tolerance: 0.01 * float64(weights) / float64(n),
		dearest:   8 * float64(weights),
		placed:    make([]side, n),
		x:         make([]int64, n),
		kx:        make([]int64, n),
		decisions: make([]side, n),
		amounts:   make([]amount, n+1),
	}
	v.fraction = math.Ldexp(1, -v.precision)
	room := min(s.Shop.Jobs[0].Due, time)
	root := &sides{room: room, straddler: noStraddler, mostLead: room}
	byEarlinessPerTime := func(a, b *shop.Job) int { return shop.BySmithRatio(a.Earliness, a.Time, b.Earliness, b.Time) }
	for k, j := range s.Shop.Sorted(byEarlinessPerTime) {
		job := s.Shop.Jobs[j]
		root.free = append(root.free, freeJob{job: j, time: job.Time, earliness: job.Earliness, weight: job.Weight})
		root.byWeight = append(root.byWeight, int32(k))
		root.pull -= job.Weight
	}
	slices.SortStableFunc(root.byWeight, func(a, b int32) int {
		return shop.BySmithRatio(root.free[a].weight, root.free[a].time, root.free[b].weight, root.free[b].time)
	})
	// With every job tardy, each is delayed by those before it and delays those after.
	work := int64(0)
	later := -root.pull
	for _, k := range root.byWeight {
		job := &root.free[k]
		work += job.time
		later -= job.weight
		root.constant += 2 * job.weight * work
		job.linear = -job.time*(job.earliness+job.weight) - 2*(job.weight*work+job.time*later)
	}
	v.idle = root
	return v
}

func searchVShapes(s *proof.Proof) error {
	v := newVShapes(s)
	v.round(v.idle)
	if err := v.roots(); err != nil {
		return err
	}
	// A short search below the incumbent brings that close to the optimum.
	err := s.Within(int64(len(v.placed))*diveSteps, func() error { return v.Below(s.Upper, 0) })
	if err == nil {
		s.Raise(s.Upper)
	}
	return s.Deepen(v)
}

// diveSteps is the budget, for each job, of the first search.
const diveSteps = 80_000

// roots bounds the schedules with no straddler, and those with each.
func (v *vShapes) roots() error {
	idle, err := v.solveRoot(v.idle)
	if err != nil {
		return err
	}
	v.round(v.idle)
	// The cost is linear between a straddler's ending and its starting at the due
	// date, and there at least that of a V shape. So packed bounds all straddlers.
	v.packed = v.idle.clone()
	v.packed.mostLead = 0
	packed, err := v.solveRoot(v.packed)
	if err != nil {
		return err
	}
	v.Raise(min(idle, packed))
	var child sides
	for k := 0; k < len(v.packed.free) && packed < v.Upper; k++ {
		v.straddle(&child, v.packed, k)
		if child.confine() {
			// Without a new relaxation this is weak, but enough for most.
			bound := max(packed, v.costOf(v.bound(&child).least()))
			v.straddlers = append(v.straddlers, core.Entry[int]{Key: bound, Value: k})
		}
		if err := v.Spend(128 * len(child.free)); err != nil {
			return err
		}
	}
	slices.SortStableFunc(v.straddlers, func(a, b core.Entry[int]) int { return cmp.Compare(a.Key, b.Key) })
	return nil
}

func (v *vShapes) solveRoot(root *sides) (bound int64, err error) {
	err = v.relax(root)
	if err != nil {
		return 0, err
	}
	return v.costOf(v.bound(root).least()), nil
}

// Below implements deepening.Search.
func (v *vShapes) Below(cutoff, _ int64) error {
	v.cutoff = cutoff
	child, err := v.at(0)
	if err != nil {
		return err
	}
	v.fix(child, v.idle, v.noDecisions(v.idle))
	err = v.search(0)
	for _, straddler := range v.straddlers {
		if err != nil || straddler.Key >= min(cutoff, v.Upper) {
			break
		}
		v.straddle(child, v.packed, straddler.Value)
		err = v.search(0)
	}
	return err
}

// round offers the V shape that is nearest to the shares.
func (v *vShapes) round(s *sides) {
	for _, job := range s.free {
		v.placed[job.job] = tardy
		if job.share > 0.5 {
			v.placed[job.job] = early
		}
	}
	order := make([]int, 0, len(v.placed))
	for _, job := range slices.Backward(v.idle.free) {
		if v.placed[job.job] == early {
			order = append(order, job.job)
		}
	}
	if s.straddler != noStraddler {
		order = append(order, s.straddler)
	}
	for _, k := range v.idle.byWeight {
		if j := v.idle.free[k].job; v.placed[j] == tardy && j != s.straddler {
			order = append(order, j)
		}
	}
	v.Charge(256 * int64(len(order)))
	v.Offer(order)
}
