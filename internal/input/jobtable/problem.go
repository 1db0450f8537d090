package jobtable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// chooseProblem infers the problem if the columns leave only one. The papers'
// problems come before the classic objectives, which fit nearly any table.
func (t *jobTable) chooseProblem() error {
	t.problem = t.asked()
	if t.problem != nil {
		return nil
	}
	var papers, classic []*schema.Problem
	var objections []string
	for _, p := range schema.Problems {
		if p.Later {
			continue
		}
		objection := t.objection(p)
		switch {
		case objection != "":
			objections = append(objections, fmt.Sprintf("\n  %s %s", p.Name, objection))
		case p.Paper != "":
			papers = append(papers, p)
		default:
			classic = append(classic, p)
		}
	}
	fitting, why := t.narrow(papers, classic)
	switch len(fitting) {
	case 0:
		return t.errorf("the columns fit none of the problems; choose one with --problem, or leave out a column with --ignore:%s", strings.Join(objections, ""))
	case 1:
		t.problem = fitting[0]
		t.item.Assumed = true
		t.item.Others = t.others()
		t.note("read as %s (%s), %s", t.problem.Name, t.problem.Plain, why)
		return nil
	}
	var choices string
	for _, p := range fitting {
		choices += fmt.Sprintf("\n  --problem %s: %s", p.Name, p.Plain)
	}
	return t.errorf("the columns fit more than one problem; choose:%s", choices)
}

func isKind(kind problems.Kind) func(*schema.Problem) bool {
	return func(p *schema.Problem) bool { return p.Name == string(kind) }
}

func includes(list []*schema.Problem, kind problems.Kind) bool {
	return slices.ContainsFunc(list, isKind(kind))
}

func only(kind problems.Kind) []*schema.Problem { return []*schema.Problem{instance.Describe(kind)} }

// narrow picks among the problems that have the table's columns by what the cells hold.
func (t *jobTable) narrow(papers, classic []*schema.Problem) (fitting []*schema.Problem, why string) {
	if t.hasRate() && includes(classic, problems.KindWeightedTardiness) {
		weight := t.title(t.column(schema.Weight).index)
		return only(problems.KindWeightedTardiness), fmt.Sprintf("since %s is a cost for each unit of time", weight)
	}
	why = "the only problem that fits the columns"
	if len(papers) > 0 && len(classic) > 0 {
		why = "the default for these columns"
	}
	if includes(papers, problems.KindFamilyTardy) {
		a, b, differ := t.twoDueDates()
		hasRival := len(papers)+len(classic) > 1
		switch {
		case differ && !t.has(schema.Family):
			papers = only(problems.KindFamilyTardy)
		case differ && hasRival:
			papers = slices.DeleteFunc(papers, isKind(problems.KindFamilyTardy))
			why = fmt.Sprintf("since the family %q has two due dates (%s and %s), which family-tardy forbids",
				t.label(schema.Family, a), t.rowOf(a), t.rowOf(b))
		}
	}
	if t.hasOverdue() && len(papers) > 0 && includes(classic, problems.KindTardyJobs) {
		return only(problems.KindTardyJobs), "the default where a job is overdue"
	}
	if len(papers) == 1 {
		return papers, why
	}
	// The user is not asked to choose between two names for one objective.
	classic = slices.DeleteFunc(classic, func(p *schema.Problem) bool {
		return slices.ContainsFunc(papers, func(twin *schema.Problem) bool { return twin.Plain == p.Plain })
	})
	return slices.Concat(papers, classic), why
}

// twoDueDates finds two jobs of one family, or of a table without families, whose due dates differ.
func (t *jobTable) twoDueDates() (a, b int, found bool) {
	due := t.column(schema.Due)
	first := map[string]int{}
	for job := range t.jobs {
		if due.at(job).empty {
			continue
		}
		family := t.label(schema.Family, job)
		other, seen := first[family]
		if !seen {
			first[family] = job
		} else if due.at(other).number != due.at(job).number {
			return other, job, true
		}
	}
	return 0, 0, false
}

// others lists the other classic objectives that keep all the table's constraints.
func (t *jobTable) others() (kinds []problems.Kind) {
	for _, p := range schema.Problems {
		isOther := p.Paper == "" && !p.Later && p.Plain != t.problem.Plain
		lacksDue := t.uses(p, schema.Due) && !t.has(schema.Due)
		if !isOther || lacksDue {
			continue
		}
		if !slices.ContainsFunc(t.columns, func(c *column) bool { return t.rulesOut(c, p) }) {
			kinds = append(kinds, problems.Kind(p.Name))
		}
	}
	return kinds
}

// rulesOut reports whether the problem would lose a constraint of the column, or refuse it.
func (t *jobTable) rulesOut(c *column, p *schema.Problem) bool {
	if !t.uses(p, c.field) {
		onlyPrices := c.field == schema.Due || c.field.Unit == schema.Cost || c.field.Unit == schema.Rate
		return !onlyPrices || c.index == fromOption
	}
	if c.field == schema.Due {
		return slices.ContainsFunc(c.values, value.isEmpty)
	}
	return t.clash(p, c) != "" && !c.isProfit()
}

// pricesLateJobs reports whether the other columns allow a cost for each late job.
func (t *jobTable) pricesLateJobs() bool {
	// Families alone suggest setup-cost, where no job may be late.
	onlyFamilies := t.has(schema.Family) && !t.has(schema.Setup) && !t.has(schema.Release)
	if !t.has(schema.Due) || onlyFamilies {
		return false
	}
	tardyJobs := instance.Describe(problems.KindTardyJobs)
	batchDelivery := instance.Describe(problems.KindBatchDelivery)
	for _, c := range t.columns {
		if !t.uses(tardyJobs, c.field) && !t.uses(batchDelivery, c.field) {
			return false
		}
	}
	return true
}

// requireDue lets a table go without due dates only if no unread column may hold them.
func (t *jobTable) requireDue() error {
	if t.has(schema.Due) {
		return nil
	}
	if asked := t.asked(); asked != nil {
		if t.uses(asked, schema.Due) {
			return t.missingError(schema.Due, "")
		}
		return nil
	}
	p := instance.Describe(problems.KindCompletionTime)
	if slices.ContainsFunc(t.ignored, t.mayBeDue) || t.objection(p) != "" {
		return t.missingError(schema.Due, fmt.Sprintf(". Without due dates there is --problem %s: %s", p.Name, p.Plain))
	}
	return nil
}

// mayBeDue reports whether an unread column has an unknown header, and a number or a date.
func (t *jobTable) mayBeDue(index int) bool {
	header := t.headerOf(index)
	if t.isIgnored(header) || t.headingOf(index).rank > rankNone {
		return false
	}
	// Without a header, a first column numbers the rows, and one of --columns is skipped on purpose.
	if header == "" && (index == 0 || t.opts.HasColumns()) {
		return false
	}
	return !t.all(index, func(text string) bool { return !startsWithDigit(text) && !isDate(text) })
}
