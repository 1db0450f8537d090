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
// problems come before the classic objectives, which fit nearly any table, and
// total-cost, which fits them all, comes last.
func (t *jobTable) chooseProblem() error {
	t.problem = t.asked()
	if t.problem != nil {
		return nil
	}
	var papers, classic, later []*schema.Problem
	var objections []string
	for _, p := range schema.Problems {
		objection := t.objection(p)
		switch {
		case objection != "":
			objections = append(objections, fmt.Sprintf("\n  %s %s", p.Name, objection))
		case p.Paper != "":
			papers = append(papers, p)
		case p.Later:
			later = append(later, p)
		default:
			classic = append(classic, p)
		}
	}
	fitting, why := t.narrow(papers, classic)
	if len(later) > 0 && (len(fitting) == 0 || t.matrixOnly) {
		fitting = later[:1]
		why = "the only problem that has all these costs"
	}
	if t.matrixOnly {
		why = "the default for changeovers alone"
	}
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
	if t.differsFromPapers(papers) && includes(classic, problems.KindTardyJobs) {
		return only(problems.KindTardyJobs), "the default where a job has no due date, or a setup other than its family's"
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

// differsFromPapers reports whether the cells break family-tardy, although it has the columns.
func (t *jobTable) differsFromPapers(papers []*schema.Problem) bool {
	if !includes(papers, problems.KindFamilyTardy) {
		return false
	}
	if !t.has(schema.Family) {
		return slices.ContainsFunc(t.column(schema.Due).values, value.isEmpty)
	}
	return slices.ContainsFunc(t.groupBy(t.familyName).members, t.haveOwnSetups)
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
		isOther := p.Paper == "" && p.Plain != t.problem.Plain && t.isWorthNaming(p)
		lacksDue := t.needsDue(p) && !t.has(schema.Due)
		if !isOther || lacksDue {
			continue
		}
		if !slices.ContainsFunc(t.columns, func(c *column) bool { return t.rulesOut(c, p) }) {
			kinds = append(kinds, problems.Kind(p.Name))
		}
	}
	return kinds
}

// isWorthNaming keeps makespan to tables where the order changes it, and total-cost to those with costs of several kinds.
func (t *jobTable) isWorthNaming(p *schema.Problem) bool {
	switch problems.Kind(p.Name) {
	case problems.KindMakespan:
		due := t.column(schema.Due)
		depends := t.has(matrixField) || t.has(schema.Release) || t.has(schema.Family) && t.hasSetups || t.opts.NoPause
		return depends && (due == nil || !due.hardens)
	case problems.KindTotalCost:
		return t.has(schema.SetupCost) || t.has(schema.LateCost)
	}
	return !t.matrixOnly
}

// rulesOut reports whether the problem would lose a constraint of the column, or refuse it.
func (t *jobTable) rulesOut(c *column, p *schema.Problem) bool {
	if !t.uses(p, c.field) {
		return !pricesTiming(c.field) || c.index == fromOption
	}
	if c.field == schema.Due {
		// The empty cells may stand for the family's due date.
		return t.problem.Paper != "" && slices.ContainsFunc(c.values, value.isEmpty)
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
		if !t.uses(tardyJobs, c.field) && !t.uses(batchDelivery, c.field) && c.field != schema.Items {
			return false
		}
	}
	return true
}

// requireDue lets a table go without due dates only if no unread column may hold them.
func (t *jobTable) requireDue() error {
	if due := t.column(schema.Due); due != nil {
		if due.inTable() && !t.namesProblem && t.opts.Machine == "" && t.all(due.index, isBlank) && !t.isSettledByProblem(schema.Due) {
			return t.cellError(due, 0, "the due date is empty for all jobs; for a problem without any, add --ignore %s", t.title(due.index))
		}
		return nil
	}
	mayHaveThem := slices.ContainsFunc(t.ignored, t.mayBeDue)
	if asked := t.asked(); asked != nil {
		if t.needsDue(asked) || t.uses(asked, schema.Due) && mayHaveThem {
			return t.missingError(schema.Due, "")
		}
		return nil
	}
	fits := func(p *schema.Problem) bool { return t.objection(p) == "" }
	if mayHaveThem || !slices.ContainsFunc(schema.Problems, fits) {
		p := instance.Describe(problems.KindCompletionTime)
		return t.missingError(schema.Due, fmt.Sprintf(". Without due dates there is --problem %s: %s; or --problem %s", p.Name, p.Plain, problems.KindMakespan))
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

// problemWithMatrix is a problem to suggest for a matrix of times or of costs.
func problemWithMatrix(f field) problems.Kind {
	if f == matrixField {
		return problems.KindWeightedTardiness
	}
	return problems.KindTotalCost
}

func (t *jobTable) asksForMakespan() bool { return t.opts.Problem == problems.KindMakespan }

func (t *jobTable) fitsLateItems() bool {
	return t.objection(instance.Describe(problems.KindLateItems)) == ""
}
