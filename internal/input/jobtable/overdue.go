package jobtable

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// hasOverdue reports whether some job is due before the start.
func (t *jobTable) hasOverdue() bool {
	due := t.column(schema.Due)
	return due != nil && slices.ContainsFunc(due.values, value.isNegative)
}

// raiseOverdue makes overdue jobs due at 0 in a problem without negative due
// dates, if that changes neither which jobs are late nor what they cost.
func (t *jobTable) raiseOverdue() error {
	if !t.hasOverdue() || takesOverdue(t.problem) {
		return nil
	}
	due := t.column(schema.Due)
	// A job that takes no time could end at 0, and so be on time.
	hasInstantJob := slices.ContainsFunc(t.column(schema.Processing).values, value.isZero)
	hasDeadlines := slices.Contains(t.problem.Columns, schema.ColDeadline)
	if hasInstantJob || hasDeadlines || t.problem.ChargesTime {
		return t.overdueError(due)
	}
	raised := 0
	for job, v := range due.values {
		if v.isNegative() {
			due.values[job] = value{}
			raised++
		}
	}
	t.item.DueMoved = true
	t.note("due dates before the start are shown as 0, which is just as late: %d", raised)
	return nil
}

func takesOverdue(p *schema.Problem) bool {
	due := schema.Find(p.Values(), schema.Due)
	return due != nil && due.Signed
}

func (t *jobTable) overdueError(due *column) error {
	job := slices.IndexFunc(due.values, value.isNegative)
	able := slices.DeleteFunc(problems.Kinds(), func(kind problems.Kind) bool { return !takesOverdue(instance.Describe(kind)) })
	return t.valueError(due, job, "is before the start, which %s cannot take here; move it, or choose with --problem among %s", t.problem.Name, message.Join(able))
}
