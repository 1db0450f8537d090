package ruin

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// never is later than any end, and leaves room to add and subtract times.
	never = 3 << 61
	// mostClockTimes limits the table that converts working time to the clock.
	mostClockTimes = 1 << 17
)

// part is what a model covers: the whole shop, or a window with jobs before and after it.
type part struct {
	// jobs has the done ones first, in their order, and then some that are left out.
	jobs []int
	done int
	// needed, unless nil, marks the jobs of the shop that one beyond the part comes after.
	needed []bool
	// The job before ends at start. The job after should end by limit, and each unit of
	// time until it does costs rate. Either is shop.First if there is none.
	before, after int
	start, limit  int64
	rate          float64
}

// node is a job of a model. All its times but due are in working time.
type node struct {
	time int64
	// The setup begins no sooner than gate, and the job ends no sooner than floor. That is
	// earliest, unless the job is made to wait.
	gate, floor, earliest int64
	deadline              int64
	// wanted is the end up to which waiting pays, or 0.
	wanted int64
	due    int64

	weight, earliness, holding, lateCost float64
	// reject is infinite for a job that must be done.
	reject float64
}

func (n *node) isOptional() bool { return n.reject <= math.MaxFloat64 }

// end ignores that the job may have to fit between two downtimes.
func (n *node) end(free, setup int64) int64 { return max(max(free, n.gate)+setup+n.time, n.floor) }

// penalty takes an end on the clock.
func (n *node) penalty(end int64) float64 {
	holding := float64(n.holding * float64(end))
	if end > n.due {
		return holding + n.lateCost + float64(n.weight*float64(end-n.due))
	}
	return holding + float64(n.earliness*float64(n.due-end))
}

// slope is what a unit of delay adds to the penalty, apart from the cost of being late at all.
func (n *node) slope(end int64) float64 {
	if end >= n.due {
		return n.holding + n.weight
	}
	return n.holding - n.earliness
}

// model is a part in the form that hot loops need. Node 0 stands for what comes before
// it, and node last for what comes after.
//
// It counts in working time, where downtime vanishes. That is exact but for jobs of time 0,
// which may end within a downtime.
type model struct {
	shop *shop.Shop
	// jobs has the shop's index of each node.
	jobs  []int
	nodes []node
	last  int
	start int64
	// rate is the cost of each unit of time until the last node ends.
	rate float64
	// target is that of aimAt.
	target int64
	arcs
	precedences

	// timed says that ends matter at all, and penalised that they do to penalties.
	timed, penalised   bool
	hasDowntime, whole bool
	noPause            bool
	hasOptional        bool
	// defers says that jobs are left out of the line to be done late, after it.
	defers bool
	// stretch is the mean time on the clock that a unit of working time takes.
	stretch float64
	// clockTimes converts the working times from start on.
	clockTimes []int64
	// work counts steps for the meter.
	work int
}

func newModel(s *shop.Shop, p *part) *model {
	m := &model{
		shop:        s,
		last:        len(p.jobs) + 1,
		start:       s.Calendar.Worked(p.start),
		rate:        p.rate,
		hasDowntime: s.Uses(shop.Downtime),
		noPause:     s.Uses(shop.NoPause),
		whole:       p.before == shop.First && p.after == shop.First && len(p.jobs) == len(s.Jobs),
	}
	m.jobs = append(append([]int{p.before}, p.jobs...), p.after)
	m.nodes = make([]node, len(m.jobs))
	m.defers = m.whole && s.CountsLateJobs() && m.last > fewJobs
	awaited := m.awaited()
	for id := 1; id < m.last; id++ {
		j := m.jobs[id]
		n := newNode(s, j)
		if p.needed != nil && p.needed[j] {
			n.reject = math.Inf(1)
		}
		if m.defers && n.deadline == never && !awaited[j] {
			n.deadline = s.Calendar.Worked(max(n.due, -1))
			n.reject = n.lateCost
			n.lateCost = 0
		}
		m.nodes[id] = n
		m.hasOptional = m.hasOptional || n.isOptional()
		m.penalised = m.penalised || n.holding > 0 || n.earliness > 0 || n.weight+n.lateCost > 0 && n.due < s.Horizon
	}
	m.nodes[m.last] = lastNode(s, p)
	m.timed = m.penalised || m.rate > 0 || p.limit < never || m.defers || s.Uses(shop.Deadlines)
	m.precedences = newPrecedences(m)
	m.arcs = newArcs(m)
	m.tabulateClock()
	span := int64(min(m.meanLength*float64(m.last), float64(s.Horizon)/2)) + 1
	m.stretch = max(float64(s.Calendar.Advance(p.start, span)-p.start)/float64(span), 1)
	return m
}

// awaited marks the jobs that another comes after, if the model defers.
func (m *model) awaited() []bool {
	if !m.defers {
		return nil
	}
	awaited := make([]bool, len(m.shop.Jobs))
	for j := range awaited {
		for _, i := range m.shop.After(j) {
			awaited[i] = true
		}
	}
	return awaited
}

// timesOf returns a node that costs nothing and must be done.
func timesOf(s *shop.Shop, j int) node {
	job := &s.Jobs[j]
	release := s.Calendar.Worked(job.Release)
	n := node{time: job.Time, earliest: release + job.Time, deadline: never, due: job.Due, reject: math.Inf(1)}
	n.floor = n.earliest
	if s.Uses(shop.SetupAfterRelease) {
		n.gate = release
	}
	if s.Deadline(j) < s.Horizon {
		n.deadline = s.Calendar.Worked(max(s.Deadline(j), -1))
	}
	return n
}

func newNode(s *shop.Shop, j int) node {
	job := &s.Jobs[j]
	n := timesOf(s, j)
	if s.IsOptional(j) {
		n.reject = float64(s.RejectCost(j))
	}
	switch s.Objective {
	case problems.KindMakespan:
	case problems.KindMaxTardiness:
		n.weight = 1
	case problems.KindTardyJobs:
		n.lateCost = float64(job.Weight)
	default:
		n.weight = float64(job.Weight)
		n.earliness = float64(job.Earliness)
		n.holding = float64(job.Holding)
		n.lateCost = float64(job.LateCost)
	}
	if job.Earliness > job.Holding {
		n.wanted = min(s.Calendar.Worked(max(job.Due, 0)), n.deadline)
	}
	return n
}

func lastNode(s *shop.Shop, p *part) node {
	n := node{deadline: never}
	if p.after != shop.First {
		n = timesOf(s, p.after)
	}
	if p.limit < never {
		n.deadline = s.Calendar.Worked(max(p.limit, -1))
	}
	return n
}

// aimAt makes max-tardiness cost the total tardiness beyond a target. That total has a
// slope where the largest has none.
func (m *model) aimAt(target int64) {
	m.target = target
	for id := 1; id < m.last; id++ {
		due := m.shop.Jobs[m.jobs[id]].Due
		m.nodes[id].due = min(due, never-target) + target
	}
}

// tabulateClock covers about the times that a good order reaches.
func (m *model) tabulateClock() {
	if !m.hasDowntime || !m.penalised && !m.noPause {
		return
	}
	span := min(2*m.meanLength*float64(m.last), mostClockTimes)
	m.clockTimes = make([]int64, int(span))
	for t := range m.clockTimes {
		m.clockTimes[t] = m.shop.Calendar.Earliest(m.start + int64(t))
	}
	m.work += 6 * len(m.clockTimes)
}

// clock is when a job ends that ends at a working time.
func (m *model) clock(end int64) int64 {
	if !m.hasDowntime {
		return end
	}
	return m.clockByCalendar(end)
}

func (m *model) clockByCalendar(end int64) int64 {
	if t := uint64(end - m.start); t < uint64(len(m.clockTimes)) {
		return m.clockTimes[t]
	}
	m.work += 8
	return m.shop.Calendar.Earliest(end)
}

// fit delays the end of a node until no downtime interrupts its processing.
func (m *model) fit(id int, end int64) int64 {
	length := m.nodes[id].time
	if length == 0 || m.clockByCalendar(end)-m.clockByCalendar(end-length+1) == length-1 {
		return end
	}
	m.work += 20
	begin := m.clockByCalendar(end-length+1) - 1
	return m.shop.Calendar.Worked(m.shop.EndAfter(0, m.jobs[id], begin))
}
