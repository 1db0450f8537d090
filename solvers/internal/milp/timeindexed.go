// The time-indexed model.
//
// Invariant. An integer solution is a path through time with one arc for each job, and
// pays what that timing costs. The best timing of every order is such a path.
//
// Why arcs can be left out. Such a timing idles only before the last release date, or
// the last due date of a job with an earliness cost, and so ends by the horizon.

package milp

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// maxArcs is about where a solver needs minutes for the first linear program.
const maxArcs = 1_000_000

// arcs is at least the number of variables of the time-indexed model.
func (s *modelShop) arcs() int64 {
	families := int64(s.families())
	return core.MulSat(int64(len(s.Jobs))+families*families+families, s.horizon+1)
}

func (s *modelShop) suitsTimeIndex() bool {
	for j, job := range s.Jobs {
		// A job of no length would be a cycle, which needs no flow from the start.
		if job.Time == 0 || s.worst(j)-s.least(j) > maxCoefficient {
			return false
		}
	}
	// The positional model needs no big-M rows for a maximum, and its search, of
	// up to n! nodes, is the shorter one for a few long jobs.
	orders := int64(1)
	for n := range int64(len(s.Jobs)) {
		orders = core.MulSat(orders, n+1)
	}
	return !s.IsBottleneck() && s.arcs() <= min(maxArcs, max(orders, 1000))
}

// timeIndexed sends one unit of flow through time, along arcs that are jobs, setups
// or idle periods. With setups, each family and time has two nodes, ready and done.
// Only a job leads from the first to the second, so a change of family cannot take
// a short cut through a third one.
func timeIndexed(m *model, s *modelShop) decoder {
	m.legend = []string{
		fmt.Sprintf("%s, time-indexed: the objective is the problem's own.", s.Objective),
		"finish_J_T = 1: job J ends at time T. idle_F_T: the machine, set up for family F, idles from T to T + 1.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	if !m.expectVariables(s.arcs()) {
		return nil
	}
	families := s.families()
	ready := newLayer(families, s.horizon)
	done := ready
	if families > 1 {
		m.legend = append(m.legend, "change_F_G_T: at time T the machine turns from family F to family G.", familyLegend)
		done = newLayer(families, s.horizon)
		addSetupArcs(m, s, done, ready)
	}
	var starts []term
	for f := range families {
		first := m.continuous(indexed("first", f), 1)
		connect(first, &starts, &ready[f][s.firstSetup(f)])
		for t := range s.wait {
			connect(m.continuous(timed("idle", t, f), 1), &ready[f][t], &ready[f][t+1])
		}
	}
	m.add("start", starts, equal, 1)

	type end struct {
		chosen variable
		job    int
	}
	endsAt := make([][]end, s.horizon+1)
	for j, job := range s.Jobs {
		family := s.family[j]
		least := s.least(j)
		m.charge(one, least)
		var once []term
		for t := s.earliest(j); t <= s.horizon && m.err == nil; t++ {
			v := m.binary(timed("finish", t, j))
			m.charge(v, s.Penalty(j, t)-least)
			connect(v, &ready[family][t-job.Time], &done[family][t])
			once = append(once, term{1, v})
			endsAt[t] = append(endsAt[t], end{v, j})
		}
		m.add(indexed("job", j), once, equal, 1)
	}
	ready.conserveFlow(m, "ready")
	if families > 1 {
		done.conserveFlow(m, "done")
	}
	return func(x values) problems.Schedule {
		var order []int
		for _, e := range slices.Concat(endsAt...) {
			if x[e.chosen] == 1 {
				order = append(order, e.job)
			}
		}
		return core.Sequence(order)
	}
}

func addSetupArcs(m *model, s *modelShop, done, ready layer) {
	for from := range done {
		for to := range ready {
			setup := s.change(from, to)
			for t := int64(1); t+setup < s.horizon; t++ {
				connect(m.continuous(timed("change", t, from, to), 1), &done[from][t], &ready[to][t+setup])
			}
		}
	}
}

// layer has a node for each family and time, as its outflow less its inflow.
type layer [][][]term

func newLayer(families int, horizon int64) layer {
	l := make(layer, families)
	for f := range l {
		l[f] = make([][]term, horizon+1)
	}
	return l
}

func connect(arc variable, from, to *[]term) {
	*from = append(*from, term{1, arc})
	*to = append(*to, term{-1, arc})
}

// conserveFlow lets the flow end at any node.
func (l layer) conserveFlow(m *model, name string) {
	for f, nodes := range l {
		for t, node := range nodes {
			if len(node) > 0 {
				m.add(timed(name, int64(t), f), node, atMost, 0)
			}
		}
	}
}

// timed is indexed, followed by a time as it is.
func timed(name string, t int64, positions ...int) string {
	return indexed(name, append(positions, int(t)-1)...)
}
