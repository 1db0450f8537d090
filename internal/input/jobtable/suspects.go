package jobtable

import (
	"regexp"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// suspect is a constraint or cost that an unknown header may stand for.
type suspect struct {
	// what names it in an error.
	what string
	// pattern matches its headers, folded, without accents and without what stands in brackets.
	pattern *regexp.Regexp
	// field can hold it, or is nil if no problem has it.
	field field
	// numeric says that only numbers and dates set it, and not remarks.
	numeric bool
	// varies says that one value for all jobs sets nothing.
	varies bool
}

const priorities = "priorities"

// changeovers matches the words for them, which may go with a time or with a cost.
const changeovers = `setup|changeover|cleaning|cleanup|cleandown|washout|washup|teardown|makeready|toolchange|^(um)?rust|reinigung|limpieza|limpeza|nettoyage`

// suspects lists them all. Of several that match a header, the first counts.
var suspects = []suspect{
	{what: "a choice among machines", pattern: regexp.MustCompile(`(eligible|allowed|alternat\w+|possible|compatible|capable|qualified)(machine|resource|line|workcent)|^canrunon`)},
	{what: "several stages or machines", numeric: true,
		pattern: regexp.MustCompile(`^(p|time|processingtime|duration|hours)?(on|at)?(m|machine|maquina|maschine|stage|station|op|operation)\d+(time|duration|hours)?$|^(p|time|processingtime|duration)\d+$`)},
	{what: "earliness penalties", field: schema.Earliness, pattern: regexp.MustCompile(`earliness|^early(penalty|cost|weight|fee)`)},
	{what: "release dates", field: schema.Release,
		pattern: regexp.MustCompile(`^(r[ijdt]?|at|rel|reldate|ready|available|availability)$|release|^ready(time|date|at|from)|arrival|earliest|available(time|date|at|from)|notbefore`)},
	{what: "release dates", field: schema.Release, numeric: true, pattern: regexp.MustCompile(`^material(date|ready|available)|^startafter|window(start|open|from|begin)`)},
	{what: "precedence constraints", field: beforeField, pattern: regexp.MustCompile(`suc+ess?[eo]u?r|nachfolger|^must(come|run|be|go)*before`)},
	{what: "precedence constraints", field: schema.After,
		pattern: regexp.MustCompile(`^preds?$|predecess?[eo]u?r|preced|vorganger|dependson|dependenc|prereq|^must.*(follow|after)|^(only|do|run|start)after|^requires?$|^(previous|prior)(job|order|task)$`)},
	{what: "latest starts", numeric: true, pattern: regexp.MustCompile(`lateststart|muststart|startby|startdeadline`)},
	{what: "hard deadlines", field: schema.Deadline, numeric: true,
		pattern: regexp.MustCompile(`deadline|^latest|^must(be)?(end|finish|ship|complete|done|deliver)|laterthan|cutoff|expir|window(end|close|to|until)`)},
	{what: "reject costs", field: schema.RejectCost, numeric: true,
		pattern: regexp.MustCompile(`(reject|outsourc|subcontract|cancel|declin|lostsale|skip|drop)\w*(cost|penalt|fee|price)|(cost|penalty)(of|to|if|for)?(reject|outsourc|cancel|declin|skip|drop|not)`)},
	{what: "holding costs", field: schema.Holding, numeric: true, pattern: regexp.MustCompile(`(holding|inventory|storage|carrying)(cost|fee|charge|rate)|lagerkosten`)},
	{what: "setup costs", field: schema.SetupCost, numeric: true,
		pattern: regexp.MustCompile(`(` + changeovers + `|switch\w*)s?(cost|fee|charge|kosten)|(cost[eo]?|custo|cout)(of|per|de)?(change|` + changeovers + `)`)},
	{what: "setup times", field: schema.Setup, numeric: true,
		pattern: regexp.MustCompile(changeovers + `|^prep(aration)?(time)?$`)},
	{what: "costs of lateness", field: schema.Weight, numeric: true, pattern: regexp.MustCompile(`penalt|(late|lateness|tardiness|delay)(cost|fee|fine|charge)|cost(of|if)(late|delay)|liquidateddamages`)},
	{what: priorities, field: schema.Weight, varies: true, pattern: regexp.MustCompile(`^(job|order)?(priority|prio|prioridad|prioridade|prioritat|priorite|urgency)(level|weight|score)?$`)},
	{what: "machines", field: machineField, varies: true,
		pattern: regexp.MustCompile(`^(cell|cnc|lathe|kiln|mixer|extruder|assignedto)(id|no|name)?$|^(machine|resource|workcent(er|re))(group|type|class|desc)`)},
	{what: "optional jobs without a reject cost", varies: true, pattern: regexp.MustCompile(`^(optional|mandatory|(can|may)(be)?(reject|skip)\w*)$`)},
	{what: "downtime", numeric: true, pattern: regexp.MustCompile(`downtime|maintenance(start|end|from|to|window)|unavailab|blackout`)},
	{what: "waits between jobs", numeric: true, pattern: regexp.MustCompile(`^(min|max|time)?lag(time)?$|^(cooling|cooldown|curing|drying)(time)?$|^maxwait`)},
	{what: "fixed places in the plan", pattern: regexp.MustCompile(`^(frozen|locked|pinned)$|^fixed(start|position|sequence)|^mustbe(first|last)`)},
}

// suspectNamed returns what a column of that header may set, or nil.
func suspectNamed(header string) *suspect {
	if len(header) > longestHeader {
		return nil
	}
	name, _ := splitHeader(header)
	name, _ = cutUnit(name, true)
	i := slices.IndexFunc(suspects, func(s suspect) bool { return s.pattern.MatchString(plain(name)) })
	if i < 0 {
		return nil
	}
	return &suspects[i]
}

// isSetBy reports whether a job's cell sets the constraint or cost.
func (s *suspect) isSetBy(text string) bool {
	return !isNothing(text) && (!s.numeric || startsWithDigit(text) || isNumber(text) || isDate(text))
}
