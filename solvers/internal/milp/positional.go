// The positional model.
//
// Invariant. An integer solution is an order with a feasible timing, and pays at least
// what that timing costs. The best timing of every order is a solution that pays no more.
//
// Why the ranges are safe. A job in position k follows k others, so it ends no sooner than
// the k+1 shortest could, and no later than the last wait plus the k+1 longest.

package milp

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// positions is the positional model while it is built.
type positions struct {
	*model
	*modelShop
	// at[j][k] puts job j in position k, which ends at ends[k].
	at   [][]variable
	ends []variable
}

// positional assigns jobs to positions. Its size does not depend on the times.
func positional(m *model, s *modelShop) decoder {
	m.legend = []string{
		fmt.Sprintf("%s, positional: the objective is the problem's own.", s.Objective),
		"x_J_K = 1: job J is in position K. finish_K: the time at which position K ends.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	n := len(s.Jobs)
	families := int64(s.families())
	// A job and a position have a binary, and for a sum two parts of the end.
	perPair := int64(3)
	if s.IsBottleneck() {
		perPair = 1
	}
	if !m.expectVariables(core.MulSat(int64(n), perPair*int64(n)+families*families)) {
		return nil
	}
	p := positions{model: m, modelShop: s, at: make([][]variable, n)}
	for j := 0; j < n && m.err == nil; j++ {
		once := make([]term, n)
		for k := range n {
			p.at[j] = append(p.at[j], m.binary(indexed("x", j, k)))
			once[k] = term{1, p.at[j][k]}
		}
		m.add(indexed("job", j), once, equal, 1)
	}
	for k := 0; k < n && m.err == nil; k++ {
		p.addPosition(k)
	}
	switch {
	case m.err != nil:
	case s.IsBottleneck():
		p.chargeLargest()
	default:
		p.chargeEachJob()
	}
	return func(x values) problems.Schedule { return byPosition(p.at, x) }
}

// byPosition decodes binaries for each job and position.
func byPosition(at [][]variable, x values) problems.Schedule {
	var order []int
	for k := range at {
		for j := range at {
			if x[at[j][k]] == 1 {
				order = append(order, j)
			}
		}
	}
	return core.Sequence(order)
}

// less returns the terms that subtract a value of whichever job is in position k.
func (p *positions) less(k int, value func(j int) int64) []term {
	var terms []term
	for j := range p.Jobs {
		if x := value(j); x != 0 {
			terms = append(terms, term{-x, p.at[j][k]})
		}
	}
	return terms
}

// addPosition gives position k one job, and an end that leaves time for it.
func (p *positions) addPosition(k int) {
	p.add(indexed("position", k), p.less(k, func(int) int64 { return -1 }), equal, 1)
	end := p.continuous(indexed("finish", k), p.horizon)
	p.ends = append(p.ends, end)

	// idle is the end, less the job's time, its setup and the end before.
	idle := p.less(k, func(j int) int64 {
		if k == 0 {
			return p.firstSetup(p.family[j]) + p.Jobs[j].Time
		}
		return p.Jobs[j].Time
	})
	idle = append(idle, term{1, end})
	if k > 0 {
		idle = append(idle, term{-1, p.ends[k-1]})
		idle = append(idle, p.addSetups(k)...)
	}
	if p.wait == 0 {
		p.add(indexed("length", k), idle, equal, 0)
		return
	}
	p.add(indexed("length", k), idle, atLeast, 0)
	p.add(indexed("release", k), append(p.less(k, p.earliest), term{1, end}), atLeast, 0)
}

// addSetups carries the family of position k − 1 to that of k, as a transportation
// problem. It returns the terms that subtract the setup time.
func (p *positions) addSetups(k int) (setups []term) {
	families := p.families()
	if families == 1 {
		return nil
	}
	if k == 1 {
		p.legend = append(p.legend, "change_F_G_K: position K holds family G, after family F.", familyLegend)
	}
	leaves := make([][]term, families)
	enters := make([][]term, families)
	for j, family := range p.family {
		leaves[family] = append(leaves[family], term{-1, p.at[j][k-1]})
		enters[family] = append(enters[family], term{-1, p.at[j][k]})
	}
	for from := range families {
		for to := range families {
			v := p.continuous(indexed("change", from, to, k), 1)
			leaves[from] = append(leaves[from], term{1, v})
			enters[to] = append(enters[to], term{1, v})
			if setup := p.change(from, to); setup > 0 {
				setups = append(setups, term{-setup, v})
			}
		}
	}
	for f := range families {
		p.add(indexed("leaves", f, k), leaves[f], equal, 0)
		p.add(indexed("reaches", f, k), enters[f], equal, 0)
	}
	return setups
}

// chargeLargest takes out the tardiness that no order avoids, so that no due date is negative.
func (p *positions) chargeLargest() {
	var least int64
	for j := range p.Jobs {
		least = max(least, p.least(j))
	}
	excess := p.continuous("worst", p.dearest-least)
	p.charge(one, least)
	p.charge(excess, 1)
	for k := 0; k < len(p.ends) && p.err == nil; k++ {
		due := p.less(k, func(j int) int64 { return min(p.Jobs[j].Due+least, p.horizon) })
		p.add(indexed("due", k), append(due, term{1, p.ends[k]}, term{-1, excess}), atMost, 0)
	}
}

// chargeEachJob writes the end of a position as its job's target, plus what it is
// over, less what it is under. Those parts exist for each job, and vanish for all
// but the one in that position.
func (p *positions) chargeEachJob() {
	n := len(p.Jobs)
	shortest := make([]int64, n)
	for j, job := range p.Jobs {
		shortest[j] = job.Time
	}
	slices.Sort(shortest)
	longest := slices.Sorted(slices.Values(p.longest))
	parts := make([][]term, n)
	for j := 0; j < n && p.err == nil; j++ {
		var late, early []term
		var leastBefore, mostBefore int64
		target := p.target(j)
		for k, x := range p.at[j] {
			// Job j can end only from first to last here, so the pivot stands in for its target.
			first := max(p.earliest(j), leastBefore+max(p.Jobs[j].Time, shortest[k]))
			last := p.wait + mostBefore + min(p.longest[j], longest[n-1-k])
			leastBefore += shortest[k]
			mostBefore += longest[n-1-k]
			pivot := min(max(target, first), last)
			over := p.part("over", j, k, last-pivot)
			under := p.part("under", j, k, pivot-first)
			late = appendTerms(late, term{max(pivot-target, 0), x}, over)
			early = appendTerms(early, term{max(target-pivot, 0), x}, under)
			parts[k] = appendTerms(parts[k], term{pivot, x}, over, term{-under.coefficient, under.variable})
		}
		p.chargeJob(j, late, early)
	}
	for k, end := range p.ends {
		p.add(indexed("parts", k), append(parts[k], term{-1, end}), equal, 0)
	}
}

// part is a variable up to most that is 0 unless job j is in position k, or a term of 0.
func (p *positions) part(name string, j, k int, most int64) term {
	if most == 0 {
		return term{}
	}
	v := p.continuous(indexed(name, j, k), most)
	p.add(indexed("needs_"+name, j, k), []term{{1, v}, {-most, p.at[j][k]}}, atMost, 0)
	return term{1, v}
}

// chargeJob prices the sums by which job j is past and before its target.
func (p *positions) chargeJob(j int, late, early []term) {
	job := p.Jobs[j]
	target := p.target(j)
	least := p.least(j)
	p.charge(one, least)
	pay := func(name string, sum []term, most, price int64) {
		if len(sum) > 0 && price > 0 {
			v := p.continuous(indexed(name, j), most)
			p.charge(v, price)
			p.add(indexed("sum_"+name, j), append(sum, term{-1, v}), equal, 0)
		}
	}
	if !p.CountsLateJobs() {
		pay("late", late, p.horizon-target, job.Weight)
		pay("ahead", early, target-p.earliest(j), job.Earliness)
	} else if len(late) > 0 && least < job.Weight {
		tardy := p.binary(indexed("tardy", j))
		p.charge(tardy, job.Weight)
		p.add(indexed("on_time", j), append(late, term{target - p.horizon, tardy}), atMost, 0)
	}
}

// appendTerms leaves out terms of 0.
func appendTerms(to []term, terms ...term) []term {
	for _, t := range terms {
		if t.coefficient != 0 {
			to = append(to, t)
		}
	}
	return to
}
