package jobtable

import (
	"cmp"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// problemKey heads the column that stands in for --problem.
const problemKey = "problem"

// readSettings takes the problem and the matrices from columns of those names, as gen writes them.
func (t *jobTable) readSettings() error {
	for index, header := range t.names {
		switch fold(header) {
		case problemKey:
			t.readProblemSetting(index)
		case fold(matrixField.Key):
			t.readMatrixSetting(index, &t.opts.SetupMatrix)
		case fold(costMatrixField.Key):
			t.readMatrixSetting(index, &t.opts.SetupCostMatrix)
		}
	}
	return nil
}

// setting returns the first job's cell if no other job's differs from it, or "".
func (t *jobTable) setting(index int) string {
	text := t.grid.At(t.jobs[0], index)
	agrees := func(other string) bool { return other == text || other == "" }
	if t.isIgnored(t.headerOf(index)) || !t.all(index, agrees) {
		return ""
	}
	return text
}

// readProblemSetting takes only a classic objective, since the columns tell the others.
func (t *jobTable) readProblemSetting(index int) {
	kind := problems.Kind(t.setting(index))
	p := instance.Describe(kind)
	if p == nil || p.Paper != "" {
		return
	}
	t.namesProblem = true
	t.opts.Problem = cmp.Or(t.opts.Problem, kind)
	t.settings = append(t.settings, index)
}

func (t *jobTable) readMatrixSetting(index int, option *string) {
	name := t.setting(index)
	if name == "" {
		return
	}
	if *option == "" {
		*option = nameIn(name)
		t.besides = append(t.besides, *option)
	}
	t.settings = append(t.settings, index)
}
