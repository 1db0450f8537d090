// Package ngpath bounds changeover costs under time windows by ng-paths (Baldacci, Mingozzi
// and Roberti, 2012). Read this file first, then network.go, side.go and sweep.go.
//
// A path keeps to the windows, but may miss jobs and repeat them. Each job has a few
// neighbours. A path remembers a job for as long as it passes through jobs that have that
// one as a neighbour, and does not return to a job that it remembers.
//
// Invariant: every schedule below the cutoff is a path of the network, and each of its
// beginnings and ends is dominated by a label of the sweep from that side.
//
// Bound: whatever the multipliers, finishing from a state costs at least those of the jobs
// left, plus the cheapest backward label that starts late enough and remembers no job
// that is done.
//
// Each pruning keeps the invariant:
//   - A label goes if another is no later, no dearer and remembers no more.
//   - A label goes if no label of the other side completes it below the cutoff. One that
//     dominates a part of a schedule is completed by one that dominates the rest.
//   - A link goes if no label passes along it, and cannot be used sooner than the first does.
package ngpath

import (
	"errors"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// scope has downtime, since a link's length need only be a lower bound.
var scope = shop.Scope{
	Objectives: []problems.Kind{problems.KindTotalCost},
	Features: shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes | shop.Deadlines | shop.Precedences |
		shop.Downtime | shop.NoPause | shop.SetupAfterRelease | shop.OwnSetups | shop.ClosingSetups | shop.SetupCosts,
}

// These limits keep times in ticks, and sums of scaled multipliers, far from overflow.
const mostJobs, mostTime, mostMultiplier = 1 << 10, 1 << 48, 1 << 44

const (
	// The ascent has stalled if a round of steps closes less than one part in stallShare of the gap.
	stallShare = 8
	// The neighbours then grow by the cycles of so many paths.
	keptPaths = 4
)

// Suits reports whether a shop has deadlines, and pays for its changeovers alone.
func Suits(s *shop.Shop) bool {
	if !scope.Covers(s) || !s.Uses(shop.Deadlines) || len(s.Jobs) > mostJobs || s.Horizon > mostTime {
		return false
	}
	for j := range s.Jobs {
		if s.Penalty(j, 0) > 0 || s.Penalty(j, min(s.Deadline(j), s.Horizon)) > 0 {
			return false
		}
	}
	return true
}

// bounder implements space.Bounder.
type bounder struct {
	proof   *proof.Proof
	space   *space.Space
	network *network
	forward *side
	sweep   sweep
	// mostLabels is what a sweep has room for. A step of the ascent may have only
	// usualLabels, which is a few times as many as any before it needed.
	mostLabels, usualLabels int
	// ascent has multipliers in the shop's units of cost. Its bounds have precision more bits.
	ascent    *subgradient.Ascent
	precision proof.Scale
	// paths are the shortest of the last few sweeps.
	paths [][]int
	// sievedGap is the ascent's gap when links were last dropped.
	sievedGap int64
	// converged says that neither the multipliers nor the neighbours can do much better.
	converged bool
}

// New returns nil for a shop that it does not suit.
func New(p *proof.Proof) space.Bounder {
	if !Suits(p.Shop) {
		return nil
	}
	return &bounder{proof: p, sweep: sweep{proof: p, multipliers: make([]int64, len(p.Shop.Jobs)+2)}}
}

// Relax implements space.Bounder.
func (b *bounder) Relax(sp *space.Space, steps, room int64) (space.Relaxation, error) {
	n := int64(len(sp.Class))
	until := b.proof.Work() + steps
	// Two sides have up to an arc for each pair of jobs, with spare capacity.
	room -= 640*n*n + cellBytes*n<<mostNeighbours
	if steps < n*n*(n+arcSteps) || room < 0 {
		return nil, nil
	}
	b.converged = b.converged && sp.Cutoff == b.space.Cutoff
	b.space = sp
	b.mostLabels = int(min(room/labelBytes, steps/popSteps, math.MaxInt32/2))
	if b.network == nil {
		b.begin()
	}
	b.forward = b.side(false)
	err := b.ascend(until)
	if err != nil || b.proof.Proven() {
		return nil, err
	}
	return b.relaxation()
}

// relaxation is that of the best multipliers, or nil if it has too many labels.
func (b *bounder) relaxation() (space.Relaxation, error) {
	ends, err := b.dropLinks()
	if ends == nil {
		return nil, err
	}
	return &relaxation{
		completions: ends, neighbours: slices.Clone(b.network.neighbours), ticks: b.network.ticks,
		multipliers: jobset.NewSums(b.sweep.multipliers[:b.network.source]), successors: len(b.network.links)/b.network.source + 1,
	}, nil
}

func (b *bounder) begin() {
	n := len(b.space.Class)
	b.network = newNetwork(b.space)
	b.proof.Charge(int64(n * (20*n + 8*len(b.network.links))))
	b.precision = b.space.Scale
	rule := subgradient.Shor{Unit: math.Ldexp(1, int(b.precision)), Pace: 0.5, Scales: slices.Repeat([]float64{1}, n)}
	b.ascent = rule.Start(b.network.reducedStart())
	b.sievedGap = b.target()
	b.usualLabels = 16 * n * n
}

func (b *bounder) side(backward bool) *side {
	b.proof.Charge(arcSteps * int64(len(b.network.links)))
	return b.network.side(b.space, backward)
}

func (b *bounder) target() int64 { return b.precision.Up(b.proof.Cutoff()) }

func (b *bounder) gap() int64 { return b.target() - max(b.ascent.Bound, 0) }

// ascend improves the multipliers until the proof has done so much work, or the gap has
// shrunk so far that the search may well close it. When they stall, the neighbours grow.
func (b *bounder) ascend(until int64) error {
	patience := 10 + len(b.space.Class)/5
	var enough int64
	if b.ascent.Steps > 0 {
		enough = b.gap() / 5 * 2
	}
	for !b.converged && b.proof.Work() < until && b.gap() > enough {
		before := b.gap()
		for range patience {
			if err := b.step(); err != nil || b.proof.Proven() {
				return err
			}
		}
		stalled := before-b.gap() < before/stallShare
		if stalled || b.gap() < b.sievedGap/4*3 {
			if _, err := b.dropLinks(); err != nil || b.proof.Proven() {
				return err
			}
		}
		if stalled {
			b.converged = !b.grow() && before-b.gap() < before/256
		}
		b.forward = b.side(false)
	}
	return nil
}

// grow forbids the cycles of the last paths, and reports whether there were any that it could.
func (b *bounder) grow() (grown bool) {
	for _, path := range b.paths {
		grown = b.network.forbidCycles(path) || grown
	}
	return grown
}

// step tries the ascent's next multipliers.
func (b *bounder) step() error {
	sum := b.setMultipliers(b.ascent.Propose(b.target()))
	gradient := b.ascent.Subgradient
	b.proof.Charge(int64(3 * len(gradient) * len(gradient)))
	err := b.sweep.run(b.forward, nil, min(b.mostLabels, b.usualLabels))
	if errors.Is(err, errCrowded) {
		b.retreat()
		return nil
	}
	if err != nil {
		return err
	}
	b.usualLabels = max(b.usualLabels, 4*len(b.sweep.labels))
	path, cost := b.sweep.shortest()
	for j := range gradient {
		gradient[j] = 1
	}
	for _, j := range path {
		gradient[j]--
	}
	if !slices.ContainsFunc(gradient, func(slope float64) bool { return slope != 0 }) {
		b.proof.Offer(path)
	}
	b.paths = append(b.paths[max(len(b.paths)-keptPaths+1, 0):], path)
	b.raise(sum + cost)
	b.ascent.Learn((sum + cost) >> (b.space.Scale - b.precision))
	return nil
}

// retreat answers a crowded sweep, whose paths mostly circle on a quick cycle that pays.
// It forbids that if it can, and lowers the multipliers of its jobs.
func (b *bounder) retreat() {
	path := b.sweep.pathTo(b.sweep.labels[len(b.sweep.labels)-1])
	path = path[max(len(path)-4*len(b.ascent.Best), 0):]
	if b.network.forbidCycles(path) {
		b.forward = b.side(false)
	} else {
		b.usualLabels = min(b.usualLabels+b.usualLabels/4, b.mostLabels)
	}
	clear(b.ascent.Subgradient)
	for _, j := range path {
		b.ascent.Subgradient[j]--
	}
	b.ascent.Learn(-space.Never)
}

// raise takes a scaled bound on the schedules below the space's cutoff.
func (b *bounder) raise(bound int64) {
	b.proof.Raise(min(b.space.Scale.Down(bound), b.space.Cutoff))
}

// setMultipliers scales them for the sweep, and returns their sum.
func (b *bounder) setMultipliers(values []float64) (sum int64) {
	for j, value := range values {
		scaled := core.Truncate(math.Ldexp(value, int(b.space.Scale)))
		b.sweep.multipliers[j] = min(max(scaled, -mostMultiplier), mostMultiplier)
		sum += b.sweep.multipliers[j]
	}
	return sum
}

// dropLinks sweeps backward, forward and backward at the best multipliers, each time
// through the sieve of the sweep before. It returns the last completions, or nil if
// there were too many labels.
func (b *bounder) dropLinks() (*completions, error) {
	sum := b.setMultipliers(b.ascent.Best)
	b.sievedGap = b.gap()
	var opposite *completions
	for _, backward := range []bool{true, false, true} {
		var sv *sieve
		if opposite != nil {
			most := b.space.Scale.Up(b.space.Cutoff-1) - sum
			sv = &sieve{opposite: opposite, most: most, firstUse: slices.Repeat([]int64{unused}, len(b.network.links))}
		}
		err := b.sweep.run(b.side(backward), sv, b.mostLabels)
		if errors.Is(err, errCrowded) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		if sv != nil {
			b.network.keepUsed(sv.firstUse, backward)
		}
		_, cost := b.sweep.shortest()
		b.raise(sum + cost)
		opposite = b.sweep.completions()
	}
	return opposite, nil
}
