package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// rules bar jobs from coming next. Whatever the jobs so far, some best way to finish
// starts with a job that they allow. One rule applies at a time, besides the order of
// twins, and all break ties by index, so no two can break one in opposite ways.
type rules struct {
	shop *shop.Shop
	// successors holds the jobs that are given as right after a job. predecessors counts
	// those before it, however far.
	successors   []jobset.Wide
	predecessors []int
	// twin is the last job of lower index that is alike in every way, or none.
	twin []int

	// longer, unless nil, lists for each job those of its family with a lower rank.
	longer [][]int
	// rivals, unless nil, lists by due date the jobs that may swap places with a job to
	// no loss, if they are due soon enough: no longer, no lighter and of its family.
	rivals [][]int
	// chain, unless nil, holds for each job those of its family that go first.
	chain []jobset.Wide
}

// interchange is where the rules of the literature hold.
var interchange = shop.Scope{
	Objectives: []problems.Kind{problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime, problems.KindMaxTardiness},
	Features:   shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes,
}

// lengthsOnly is where a job may be delayed for free, as long as the last is not.
var lengthsOnly = shop.Scope{
	Objectives: []problems.Kind{problems.KindMakespan},
	Features:   shop.Releases | shop.Setups | shop.SetupMatrix | shop.ZeroTimes | shop.Downtime | shop.ClosingSetups,
}

func newRules(s *shop.Shop, c *space.Changeovers) *rules {
	r := &rules{shop: s}
	r.followPrecedences()
	r.findTwins(c)
	if lengthsOnly.Covers(s) {
		r.findLonger()
	}
	if !interchange.Covers(s) {
		return r
	}
	if !slices.Contains(c.Bridge, true) {
		r.findChains()
	}
	// With setups, the ranks do more for the bounds than the rivals do here.
	if r.chain != nil || !s.HasSetups() {
		r.findRivals()
	}
	return r
}

// ranks are those of the canonical way to finish, or nil if the rules may bar that.
func (r *rules) ranks() []int {
	if r.rivals != nil {
		return nil
	}
	return space.Ranks(r.shop)
}

func (r *rules) followPrecedences() {
	n := len(r.shop.Jobs)
	r.successors = make([]jobset.Wide, n)
	for j := range n {
		r.successors[j] = jobset.NewWide(n)
	}
	for j := range n {
		for _, i := range r.shop.After(j) {
			r.successors[i].Add(j)
		}
	}
	r.predecessors = make([]int, n)
	for j, before := range space.Predecessors(r.shop) {
		r.predecessors[j] = before.Count()
	}
}

// lastAfter returns job j or a job after it that is left, with no successor left.
func (r *rules) lastAfter(j int, left jobset.Wide) int {
	for {
		successor := left.FirstShared(r.successors[j])
		if successor < 0 {
			return j
		}
		j = successor
	}
}

func (r *rules) findTwins(c *space.Changeovers) {
	r.twin = slices.Repeat([]int{none}, len(r.shop.Jobs))
	for j := range r.twin {
		for i := j - 1; i >= 0 && r.twin[j] == none; i-- {
			if r.areTwins(c, i, j) {
				r.twin[j] = i
			}
		}
	}
}

func (r *rules) areTwins(c *space.Changeovers, i, j int) bool {
	s := r.shop
	a, b := s.Jobs[i], s.Jobs[j]
	a.Family = b.Family
	free := func(k int) bool { return r.predecessors[k] == 0 && r.successors[k].Count() == 0 }
	if a != b || c.Class[i] != c.Class[j] || s.Deadline(i) != s.Deadline(j) || s.RejectCost(i) != s.RejectCost(j) {
		return false
	}
	return free(i) && free(j)
}

func (r *rules) oneFamily(a, b *shop.Job) bool { return !r.shop.HasSetups() || a.Family == b.Family }

func (r *rules) findLonger() {
	jobs := r.shop.Jobs
	ranks := space.Ranks(r.shop)
	r.longer = make([][]int, len(jobs))
	for j := range jobs {
		for i := range jobs {
			if jobs[i].Family == jobs[j].Family && ranks[i] < ranks[j] {
				r.longer[j] = append(r.longer[j], i)
			}
		}
	}
}

func (r *rules) findRivals() {
	jobs := r.shop.Jobs
	r.rivals = make([][]int, len(jobs))
	for _, i := range r.shop.Sorted(shop.ByDue) {
		a := &jobs[i]
		for j := range jobs {
			b := &jobs[j]
			rank := cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Due, b.Due), i-j)
			if rank < 0 && a.Weight >= b.Weight && r.oneFamily(a, b) {
				r.rivals[j] = append(r.rivals[j], i)
			}
		}
	}
}

// findChains follows Monma and Potts (1989): under the triangle inequality each family
// runs in the order of Jackson's rule, or of Smith's if every job is late.
func (r *rules) findChains() {
	s := r.shop
	order := s.Sorted(shop.ByDue)
	if !s.IsBottleneck() {
		if !s.All(func(job *shop.Job) bool { return job.Due <= job.Time }) {
			return
		}
		order = s.Sorted(bySmith)
	}
	r.chain = make([]jobset.Wide, len(order))
	for place, j := range order {
		r.chain[j] = jobset.NewWide(len(order))
		for _, i := range order[:place] {
			if r.oneFamily(&s.Jobs[i], &s.Jobs[j]) {
				r.chain[j].Add(i)
			}
		}
	}
}

func bySmith(a, b *shop.Job) int { return shop.BySmithRatio(a.Weight, a.Time, b.Weight, b.Time) }

// ruling is the rules at one node.
type ruling struct {
	*rules
	left jobset.Wide
	now  int64
	// released says that every job left is, and firstEnd is a time by which one can end.
	released bool
	firstEnd int64
}

// at takes the range of times at which the node's labels leave the machine free.
func (r *rules) at(left jobset.Wide, soonest, latest int64) ruling {
	node := ruling{rules: r, left: left, now: soonest, released: true, firstEnd: math.MaxInt64}
	if r.rivals == nil || !r.shop.HasReleases() {
		return node
	}
	for j := range left.Members() {
		job := &r.shop.Jobs[j]
		node.released = node.released && job.Release <= soonest
		node.firstEnd = min(node.firstEnd, job.PlainEnd(0, latest))
	}
	return node
}

func (r *ruling) bars(j int) bool {
	switch {
	case r.twin[j] != none && r.left.Has(r.twin[j]):
		return true
	case r.longer != nil:
		return r.hasLongerReady(j)
	case r.rivals == nil:
		return false
	case !r.released:
		// The machine does not wait while a whole job fits the gap.
		return !r.shop.HasSetups() && r.firstEnd < r.shop.Jobs[j].Release
	case r.chain != nil:
		return r.left.Meets(r.chain[j])
	}
	return r.isOutranked(j)
}

// hasLongerReady looks for a longer job of the family that can begin as soon. Swapping the
// two delays the jobs between them by at most the difference, which is then made up.
func (r *ruling) hasLongerReady(j int) bool {
	jobs := r.shop.Jobs
	begin := max(r.now, jobs[j].Release)
	for _, i := range r.longer[j] {
		if r.left.Has(i) && jobs[i].Release <= begin {
			return true
		}
	}
	return false
}

// isOutranked is the first rule of Emmons (1969), with weights.
func (r *ruling) isOutranked(j int) bool {
	jobs := r.shop.Jobs
	due := jobs[j].Due
	if !r.shop.IsBottleneck() {
		due = max(due, r.now+jobs[j].Time)
	}
	for _, i := range r.rivals[j] {
		if r.left.Has(i) {
			return jobs[i].Due <= due
		}
	}
	return false
}
