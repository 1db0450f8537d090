package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
)

// mostLeaders is how many races or solvers the findings name. The tables have all.
const mostLeaders = 4

// leaders says who wins where: schemes against exact solvers, or else all by cost and
// the exact ones by their proofs.
func (r *Report) leaders() []table.Cell {
	sentences := r.schemeLeads()
	if len(sentences) > 0 {
		return sentences
	}
	var cheapest, quickest standings
	for pool := range r.pools {
		provers := pool.Testbed.ExactSolvers()
		for _, in := range pool.Instances {
			cheapest.addCosts(in)
			quickest.addProofs(in, provers)
		}
	}
	for range r.withValues {
		cheapest = standings{} // the verdict on published values names who reached them
		break
	}
	if list := cheapest.String(); list != "" {
		sentences = append(sentences, table.Text("Cheapest schedules, ties included: "+list+"."))
	}
	if list := quickest.String(); list != "" {
		sentences = append(sentences, table.Text("Least "+r.effort.name+" to a proof: "+list+"."))
	}
	return sentences
}

// schemeLeads has a sentence for each scheme and exact solver, at the largest and the smallest ε.
func (r *Report) schemeLeads() []table.Cell {
	var sentences []table.Cell
	for _, t := range r.data.Testbeds {
		var solvers []*analysis.Solver
		for _, pool := range t.Pools {
			solvers = distinct(append(solvers, pool.Solvers...))
		}
		for _, exact := range t.ExactSolvers() {
			for _, scheme := range analysis.Schemes(solvers) {
				if sentence := r.schemeLead(t, scheme, exact); sentence != "" {
					sentences = append(sentences, table.Text(sentence))
				}
			}
		}
	}
	if more := len(sentences) - mostLeaders; more > 1 {
		rest := fmt.Sprintf("The table speed-ups has %d more such races.", more)
		sentences = append(sentences[:mostLeaders], table.Text(rest))
	}
	return sentences
}

func (r *Report) schemeLead(t *analysis.Testbed, scheme []*analysis.Solver, exact *analysis.Solver) string {
	var parts []string
	for _, s := range distinct([]*analysis.Solver{scheme[0], scheme[len(scheme)-1]}) {
		var ahead []*analysis.Group
		decided := 0
		for _, g := range t.Groups {
			race := g.Race(s, exact)
			if race.Wins+race.Losses > 0 {
				decided++
			}
			if race.Wins > race.Losses {
				ahead = append(ahead, g)
			}
		}
		if decided == 0 {
			continue
		}
		part := fmt.Sprintf("in %d of %s at ε=%g", len(ahead), message.Count(decided, "group"), s.Eps)
		if 0 < len(ahead) && len(ahead) < decided {
			if first := strings.TrimSpace(strings.TrimPrefix(r.labels.text(t, ahead[0].Params), r.labels.testbed(t))); first != "" {
				part += " (first at " + first + ")"
			}
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("On %s, %s %s than %s %s.", r.labels.testbed(t), scheme[0].Method(), r.effort.ahead, exact.Label(), strings.Join(parts, ", and "))
}

// standings counts each solver's wins on the instances where it had a rival.
type standings []score

type score struct {
	name        string
	wins, tried int
}

func (s *standings) add(solver *analysis.Solver, won bool) {
	name := solver.Label()
	i := slices.IndexFunc(*s, func(own score) bool { return own.name == name })
	if i < 0 {
		i = len(*s)
		*s = append(*s, score{name: name})
	}
	(*s)[i].tried++
	if won {
		(*s)[i].wins++
	}
}

func (s *standings) addCosts(in *analysis.Instance) {
	rivals := slices.DeleteFunc(slices.Clone(in.Outcomes), func(o analysis.Outcome) bool { return in.Tried(o.Solver) == nil })
	if len(rivals) < 2 {
		return
	}
	for _, o := range rivals {
		beaten := slices.ContainsFunc(rivals, func(other analysis.Outcome) bool { return other.Cheaper(&o) })
		s.add(o.Solver, o.Worst.Status.HasSchedule() && !beaten)
	}
}

func (s *standings) addProofs(in *analysis.Instance, provers []*analysis.Solver) {
	var rivals []*analysis.Outcome
	least := math.MaxFloat64
	for _, prover := range provers {
		if o := in.Outcome(prover); o != nil && !o.Worst.Refused {
			rivals = append(rivals, o)
			least = min(least, o.TimeToProve())
		}
	}
	if len(rivals) < 2 {
		return
	}
	for _, o := range rivals {
		s.add(o.Solver, o.TimeToProve() == least)
	}
}

// String lists the leaders by their share of wins. It is empty if all always tie.
func (s standings) String() string {
	if !slices.ContainsFunc(s, func(own score) bool { return own.wins < own.tried }) {
		return ""
	}
	ranked := slices.SortedStableFunc(slices.Values(s), func(a, b score) int { return b.wins*a.tried - a.wins*b.tried })
	var parts []string
	for _, own := range ranked[:min(len(ranked), mostLeaders)] {
		parts = append(parts, fmt.Sprintf("%s on %d of %d", own.name, own.wins, own.tried))
	}
	if more := len(ranked) - mostLeaders; more > 0 {
		parts = append(parts, "then "+message.Count(more, "other"))
	}
	return strings.Join(parts, ", ")
}
