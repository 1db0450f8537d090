package report

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// valueCell shows a cost as its public set would state it.
func valueCell(in *analysis.Instance, cost analysis.Cost) table.Cell {
	cost.Value = in.Terms.Value(cost.Value)
	return knownCell(in, cost)
}

// valueColumns are costColumns in the sets' own terms.
func (c *contender) valueColumns(noun string) []instanceColumn {
	if !c.varies {
		return []instanceColumn{c.column(" "+noun, "cost", bestValueCell)}
	}
	return []instanceColumn{c.column(" best", "cost", bestValueCell), c.column(" mean", "cost", meanValueCell), c.column(" worst", "cost", worstValueCell)}
}

func bestValueCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	return runValueCell(in, cmp.Or(o.Cheapest(), o.Worst))
}

func worstValueCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	return runValueCell(in, worstRun(o))
}

func meanValueCell(in *analysis.Instance, o *analysis.Outcome) table.Cell {
	mean := o.Cost
	if in.Terms.Maximised {
		mean = -mean
	}
	return meanCell(in, float64(in.Terms.Offset)+mean)
}

func runValueCell(in *analysis.Instance, run *analysis.Run) table.Cell {
	cell := runCostCell(in, run)
	if !run.Status.HasSchedule() {
		return cell
	}
	return costCell(in, in.Terms.Value(run.Objective)).With(cell.Tone)
}

// valueNoun names what the instances with published values are measured by.
func (r *Report) valueNoun() string {
	var nouns []string
	for in := range r.withValues {
		noun := "cost"
		if in.Terms.Differ() {
			noun = in.Terms.Noun()
		}
		if !slices.Contains(nouns, noun) {
			nouns = append(nouns, noun)
		}
	}
	if len(nouns) == 1 {
		return nouns[0]
	}
	return "value"
}

func (r *Report) hasSetTerms() bool {
	for in := range r.data.Instances {
		if in.Terms.Differ() {
			return true
		}
	}
	return false
}

// valueCaveats says where published values are second-hand or weak, and where they are not costs.
func (r *Report) valueCaveats() []string {
	var lines []string
	add := func(in *analysis.Instance, text string) {
		if line := in.Origin.Testbed + ": " + text; text != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	for in := range r.data.Instances {
		add(in, in.Caveat())
		switch {
		case in.Terms.Maximised:
			add(in, "The tables published-values and improvements give the revenue, and a gap in % is the share by which that falls short. Elsewhere, also in the primal gap, a cost is the revenue lost.")
		case in.Terms.Differ():
			add(in, "The tables published-values and improvements, and all gaps but the primal gap, include the mode costs. Elsewhere the cost of an instance with families leaves out their sum.")
		}
	}
	return lines
}
