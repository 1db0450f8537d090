package jobtable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// foreign is a constraint or cost whose column must not go unread: a solver
// would break it, and still call its schedule optimal.
type foreign struct {
	// what names it in an error.
	what string
	// pattern matches its headers, folded and without accents.
	pattern *regexp.Regexp
	// field can hold it, or is nil if no problem has it.
	field field
	// mayBeConstant says that one value for all jobs sets nothing. Otherwise only an empty cell or 0 does.
	mayBeConstant bool
}

// foreigners lists them all. Of several that match a header, the last counts.
var foreigners = []*foreign{
	{
		what:    "release dates",
		pattern: regexp.MustCompile(`^(r[ijdt]?|at|rel|reldate|ready|available|availability)$|release|^ready(time|date|at|from)|arrival|earliest|available(time|date|at|from)|notbefore`),
		field:   schema.Release,
	},
	{
		what:    "precedence constraints",
		pattern: regexp.MustCompile(`^preds?$|predecess?[eo]u?r|preceden|suc+ess?[eo]u?r|vorganger|nachfolger|dependson|dependenc`),
	},
	{
		what:    "earliness penalties",
		pattern: regexp.MustCompile(`earliness|^early(penalty|cost|weight)`),
		field:   schema.Earliness,
	},
	{
		what:          "several machines",
		pattern:       regexp.MustCompile(`^(machine|maquina|maschinen?)s?(id|no|nr|number|nummer|name)?$`),
		mayBeConstant: true,
	},
}

// foreignOf returns what a header of that name and heading may set, or nil.
func foreignOf(name []string, h heading) *foreign {
	own := foreignHeldBy(h.field)
	if h.translated {
		return own
	}
	if h.rank > rankSpare && own == nil {
		return nil
	}
	folded := withoutAccents(strings.Join(name, ""))
	for _, f := range slices.Backward(foreigners) {
		if f.pattern.MatchString(folded) {
			return f
		}
	}
	return nil
}

// foreignHeldBy returns nil for a field that is none of the foreigners.
func foreignHeldBy(holder field) *foreign {
	for _, f := range foreigners {
		if f.field != nil && f.field == holder {
			return f
		}
	}
	return nil
}

// isSetBy reports whether a job's cell sets the constraint, given the first job's.
func (f *foreign) isSetBy(text, first string) bool {
	if f.mayBeConstant {
		return text != first
	}
	return !isNothing(text)
}
