// The successor model, for every constraint and cost of a shop.
//
// Invariant. An integer solution is one path through the jobs that are done, with a feasible
// timing, and pays at least what that timing costs. The best timing of every feasible order
// is a solution that pays no more. Ranks rise along the path, which rules out cycles even
// among jobs of time 0.
//
// Time is counted in working time, in which setups and jobs have their plain lengths. A
// job's end on the clock adds each downtime that its last moment of work comes after. A job
// of time 0 has no such moment, so it is refused beside downtime.
//
// Why arcs can be left out. A job ends no sooner than it could alone, and no later than
// its deadline or the horizon. An arc that cannot keep both is on no feasible path.

package milp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// successors is the successor model while it is built.
type successors struct {
	*model
	*shop.Shop
	pauses []pause
	visits []visit
	// setups adds up to the time of all setups, the closing one included.
	setups []term
}

// pause is a downtime that begins after so much working time.
type pause struct{ worked, length int64 }

// visit holds the variables of a job.
type visit struct {
	// work is the job's end in working time, from least to most, and finish that on the clock.
	work, finish variable
	least, most  int64
	rank         variable
	first, last  variable
	// out is 1 if the job is left out. It is noVariable unless the job is optional.
	out  variable
	next []arc
}

type arc struct {
	chosen variable
	to     int
}

const noVariable variable = -1

func successor(m *model, s *shop.Shop, downtime []problems.Interval) decoder {
	m.legend = []string{
		fmt.Sprintf("%s, by successors: the objective is the problem's own.", s.Objective),
		"next_I_J = 1: job J directly follows job I. first_J, last_J, out_J = 1: job J is first, last or left out.",
		"finish_J: the time at which job J ends. Jobs are numbered from 1 as the instance lists them.",
	}
	if s.Uses(shop.Downtime) && s.Uses(shop.ZeroTimes) {
		m.fail(fmt.Errorf("%w: it cannot handle downtime together with jobs of time 0", core.ErrRefused))
	}
	m.limit("a schedule as long as", s.Horizon, maxCoefficient)
	p := successors{model: m, Shop: s, pauses: pausesOf(s, downtime)}
	n := int64(len(s.Jobs))
	met, _ := slices.BinarySearchFunc(p.pauses, s.Calendar.Worked(s.Horizon), func(down pause, worked int64) int { return cmp.Compare(down.worked, worked) })
	if !m.expectVariables(core.MulSat(n, n+int64(met))) {
		return nil
	}
	if len(p.pauses) > 0 {
		m.legend = append(m.legend, "work_J: the working time until job J ends. past_J_K = 1: it ends after downtime K.")
	}
	for j := 0; j < len(s.Jobs) && m.err == nil; j++ {
		p.addVisit(j)
	}
	if m.err == nil {
		p.addPath()
	}
	for j := 0; j < len(s.Jobs) && m.err == nil; j++ {
		p.addPrecedences(j)
	}
	if m.err == nil {
		p.chargeObjective()
	}
	return p.follow
}

// pausesOf returns the downtimes in order, with those that touch joined. A closing setup
// may meet one that is past the horizon.
func pausesOf(s *shop.Shop, downtime []problems.Interval) (pauses []pause) {
	for _, down := range downtime {
		worked := s.Calendar.Worked(down.Start)
		if down.Start < down.End {
			pauses = append(pauses, pause{worked, s.Calendar.Latest(worked) - s.Calendar.Earliest(worked)})
		}
	}
	slices.SortFunc(pauses, func(a, b pause) int { return cmp.Compare(a.worked, b.worked) })
	return slices.Compact(pauses)
}

func (p *successors) addVisit(j int) {
	v := visit{
		least: p.Calendar.Worked(p.EndAfter(0, j, 0)),
		most:  p.Calendar.Worked(min(p.Deadline(j), p.Horizon)),
		rank:  p.continuous(indexed("rank", j), int64(len(p.Jobs)-1)),
		first: p.binary(indexed("first", j)),
		out:   noVariable,
	}
	if p.IsOptional(j) {
		v.out = p.binary(indexed("out", j))
		p.charge(v.out, p.RejectCost(j))
	}
	if v.most < v.least {
		v.most = v.least
		p.add(indexed("too_late", j), v.ifOut(1), equal, 1)
	}
	// The work that must come after a downtime, for the job to end after it.
	tail := int64(1)
	if p.Uses(shop.NoPause) {
		tail = p.Jobs[j].Time
	}
	v.work, v.finish = p.addEnd(j, v.least, v.most, tail)
	p.visits = append(p.visits, v)
}

// ifOut is a coefficient times out, or nothing for a job that must be done.
func (v *visit) ifOut(coefficient int64) []term {
	if v.out == noVariable {
		return nil
	}
	return []term{{coefficient, v.out}}
}

// addEnd adds the end of job j in working time, between two values, and on the clock.
func (p *successors) addEnd(j int, least, most, tail int64) (work, finish variable) {
	finish = p.continuous(indexed("finish", j), p.Calendar.Earliest(most))
	work = finish
	if len(p.pauses) > 0 {
		work = p.continuous(indexed("work", j), most)
		clock := []term{{1, finish}, {-1, work}}
		for k, down := range p.pauses {
			if down.worked < least || down.worked >= most {
				continue
			}
			past := p.binary(indexed("past", j, k))
			clock = append(clock, term{-down.length, past})
			p.add(indexed("before", j, k), []term{{1, work}, {down.worked - most, past}}, atMost, down.worked)
			p.add(indexed("beyond", j, k), []term{{1, work}, {least - down.worked - tail, past}}, atLeast, least)
		}
		p.add(indexed("clock", j), clock, equal, p.Calendar.Earliest(least)-least)
	}
	p.add(indexed("soonest", j), []term{{1, work}}, atLeast, least)
	return work, finish
}

// addPath gives each job that is done one arc in and one arc out.
func (p *successors) addPath() {
	n := len(p.Jobs)
	leaves := make([][]term, n)
	starts := make([]term, n)
	for j := 0; j < n && p.err == nil; j++ {
		starts[j] = term{1, p.visits[j].first}
		p.addEntries(j, leaves)
	}
	for j := 0; j < n && p.err == nil; j++ {
		last := p.binary(indexed("last", j))
		if p.Objective == problems.KindTotalCost {
			p.charge(last, p.Closing(j, 0))
		}
		p.setups = appendTerms(p.setups, term{p.ClosingSetup(j), last})
		p.visits[j].last = last
		p.add(indexed("leaves", j), slices.Concat(leaves[j], []term{{1, last}}, p.visits[j].ifOut(1)), equal, 1)
	}
	p.add("start", starts, atMost, 1)
}

// addEntries adds the arcs that lead to job j, and lists each among those that leave its other end.
func (p *successors) addEntries(j int, leaves [][]term) {
	job := &p.Jobs[j]
	to := &p.visits[j]
	enters := append(to.ifOut(1), term{1, to.first})
	setup := appendTerms(nil, term{p.Setup(shop.First, j), to.first})
	p.charge(to.first, p.SetupCost(shop.First, j))
	n := int64(len(p.Jobs))
	for i := range p.visits {
		from := &p.visits[i]
		length := p.Setup(i, j) + job.Time
		if i == j || from.least+length > to.most {
			continue
		}
		next := p.binary(indexed("next", i, j))
		p.charge(next, p.SetupCost(i, j))
		from.next = append(from.next, arc{next, j})
		enters = append(enters, term{1, next})
		leaves[i] = append(leaves[i], term{1, next})
		setup = appendTerms(setup, term{p.Setup(i, j), next})
		p.add(indexed("ranks", i, j), []term{{1, to.rank}, {-1, from.rank}, {-n, next}}, atLeast, 1-n)
		// Without the arc, the job may end this much too soon for it.
		overlap := from.most + length - to.least
		if overlap > 0 {
			p.add(indexed("follows", i, j), []term{{1, to.work}, {-1, from.work}, {-overlap, next}}, atLeast, length-overlap)
		}
	}
	p.add(indexed("reaches", j), enters, equal, 1)

	var setupBegins int64
	if p.Uses(shop.SetupAfterRelease) {
		setupBegins = p.Calendar.Worked(job.Release)
	}
	p.setups = append(p.setups, setup...)
	p.add(indexed("set_up", j), append(setup, term{-1, to.work}), atMost, -setupBegins-job.Time)
}

// addPrecedences ranks even jobs that are left out, which can all come last.
func (p *successors) addPrecedences(j int) {
	later := &p.visits[j]
	for _, i := range slices.Compact(slices.Sorted(slices.Values(p.After(j)))) {
		earlier := &p.visits[i]
		p.add(indexed("after", i, j), []term{{1, later.rank}, {-1, earlier.rank}}, atLeast, 1)
		if p.IsOptional(i) {
			p.add(indexed("needs", i, j), append(earlier.ifOut(1), later.ifOut(-1)...), atMost, 0)
		}
		if !p.IsOptional(j) {
			p.add(indexed("later", i, j), []term{{1, later.work}, {-1, earlier.work}}, atLeast, p.Jobs[j].Time)
		}
	}
}

// follow walks the path. Wrong values may hold a cycle, which it cuts short.
func (p *successors) follow(x values) problems.Schedule {
	var order []int
	j := slices.IndexFunc(p.visits, func(v visit) bool { return x[v.first] == 1 })
	for j >= 0 && len(order) <= len(p.visits) {
		order = append(order, j)
		arcs := p.visits[j].next
		taken := slices.IndexFunc(arcs, func(a arc) bool { return x[a.chosen] == 1 })
		if taken < 0 {
			break
		}
		j = arcs[taken].to
	}
	return core.Sequence(order)
}
