package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// solverEntry is one solver, ε and set of parameters as the config gives it.
type solverEntry struct {
	Solver
	at node
	// used is set once a group takes the solver.
	used bool
}

const (
	// maxSolvers bounds one list after its ε values and parameters multiply out.
	maxSolvers = 1000
	maxThreads = 4096
)

var errManySolvers = fmt.Errorf("more than the limit of %d solvers, with their eps values and parameters", maxSolvers)

// reserved are the names that no command may take. Later built-in solvers are not
// among them, since a config of the first release may have used theirs.
var reserved = []string{"alg1", "approx", "bounds", "dp", "dp-time", "edd", "exact", "fptas", "fptas-early", "fptas-mpr", "gtd", "milp", "milp-paper", "minmax", "moore", "mpr", "spt"}

func (l *loader) readSolvers(to *[]*solverEntry) reader {
	read := func(n node) error {
		err := n.each(func(element node) error {
			entries, err := l.readSolver(element)
			if err != nil {
				return err
			}
			for _, entry := range entries {
				if len(*to) == maxSolvers {
					return element.fail(errManySolvers)
				}
				if i := slices.IndexFunc(*to, entry.same); i >= 0 {
					return element.fail(fmt.Errorf("solver %s repeats line %d", entry.label(), (*to)[i].at.Line))
				}
				*to = append(*to, entry)
			}
			return nil
		})
		l.entries = append(l.entries, *to...)
		return err
	}
	return reader{oneOrMore(jsonschema.Defined(solverDefinition)), read}
}

// same also holds for a command and a built-in solver of one name, which no report could tell apart.
func (e *solverEntry) same(other *solverEntry) bool {
	alike := e.Eps == other.Eps && maps.Equal(e.Params, other.Params) && max(e.Threads, 1) == max(other.Threads, 1)
	return e.Name == other.Name && (alike || (e.Command == nil) != (other.Command == nil))
}

func (e *solverEntry) label() string {
	label := strconv.Quote(e.Name)
	if e.Eps != 0 {
		label += fmt.Sprint(" with eps ", e.Eps)
	}
	for _, name := range slices.Sorted(maps.Keys(e.Params)) {
		label += " " + name + "=" + e.Params[name]
	}
	return label
}

// solverSpec is what the config says of a solver, before its lists multiply out.
type solverSpec struct {
	Solver
	eps          []float64
	combinations []map[string]string
}

func (s *solverSpec) fields() []field {
	return []field{
		{"name", scalar(&s.Name, someText), "a built-in solver, or a name for the command"},
		{"eps", list(&s.eps, parser[float64]{positiveShape, parseEps}), "the values of ε for a scheme"},
		{"params", reader{jsonschema.MapOf(oneOrMore(textShape)), s.readParams}, "parameters; lists multiply out"},
		{"threads", scalar(&s.Threads, between(1, maxThreads)), "the cores that a run takes"},
		{"limits", s.Limits.reader(), "replaces the limits that it names"},
		{"upper_bound", scalar(&s.UpperBound, between(1, problems.MaxValue)), "the bound at which the family-tardy dp drops states"},
		{"trace", scalar(&s.Trace, trueOrFalse), "record the intermediate results that the papers tabulate"},
	}
}

func (s *solverSpec) readParams(n node) (err error) {
	s.combinations, err = multiplyOut(n, nil, checkParamName, maxSolvers, errManySolvers)
	if err == nil {
		s.Params = s.combinations[0]
	}
	return err
}

func (l *loader) readSolver(n node) ([]*solverEntry, error) {
	s := solverSpec{Solver: Solver{Limits: l.limits}, combinations: []map[string]string{nil}}
	var err error
	if n.Kind == yaml.MappingNode {
		err = n.fields(append(s.fields(), s.commandFields()...)...)
	} else {
		err = scalar(&s.Name, someText).read(n)
	}
	if err != nil {
		return nil, err
	}
	for _, f := range s.commandFields() {
		if s.Command == nil && n.has(f.key) {
			return nil, n.fail(fmt.Errorf("%s is for a solver with a command", f.key))
		}
	}
	if err := checkSolver(s.Solver, s.eps != nil); err != nil {
		return nil, n.fail(err)
	}
	if s.eps == nil {
		s.eps = []float64{0}
	}
	if len(s.eps)*len(s.combinations) > maxSolvers {
		return nil, n.fail(errManySolvers)
	}
	var entries []*solverEntry
	for _, s.Eps = range s.eps {
		for _, s.Params = range s.combinations {
			entries = append(entries, &solverEntry{Solver: s.Solver, at: n})
		}
	}
	return entries, nil
}

var paramName = regexp.MustCompile(`^[A-Za-z_][\w-]*$`)

func checkParamName(name, _ string) error {
	if !paramName.MatchString(name) {
		return fmt.Errorf("the name of the parameter %q must be a letter, and then letters, digits, _ and -", name)
	}
	return nil
}

func parseEps(s string) (float64, error) {
	eps, err := strconv.ParseFloat(s, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a positive number", s)
	}
	return eps, solvers.CheckEps(eps)
}

func solverNames() (names []string) {
	for _, known := range solvers.All() {
		if !slices.Contains(names, known.Name) {
			names = append(names, known.Name)
		}
	}
	return names
}

func checkSolver(s Solver, hasEps bool) error {
	builtIn, usesEps := false, false
	for _, known := range solvers.All() {
		if known.Name == s.Name {
			builtIn, usesEps = true, known.UsesEps
		}
	}
	external := s.Command != nil
	if external {
		usesEps = s.Uses(PlaceEps)
	}
	switch {
	case s.Name == "":
		return errors.New("the solver needs a name")
	case external && slices.Contains(reserved, s.Name):
		return fmt.Errorf("%q is a built-in solver; give this command another name", s.Name)
	case !external && !builtIn:
		return message.Unknown("solver", s.Name, solverNames())
	case usesEps && !hasEps:
		return fmt.Errorf("solver %q needs eps, as in {name: %s, eps: [0.5, 0.1]}", s.Name, s.Name)
	case hasEps && !usesEps && external:
		return fmt.Errorf("solver %q has eps, but its command has no {eps} to pass it on", s.Name)
	case hasEps && !usesEps:
		return fmt.Errorf("solver %q takes no eps", s.Name)
	case external:
		return s.checkCommand()
	}
	return nil
}

// solversFor returns the entries that can solve the group's problem.
func solversFor(g *Group, entries []*solverEntry) ([]Solver, error) {
	var matching []Solver
	for _, entry := range entries {
		var err error
		switch builtIn, ok := solvers.Find(g.Problem, entry.Name); {
		case entry.Command != nil:
			err = entry.fits(g)
		case !ok:
			continue
		case entry.Threads > 1 && !builtIn.Parallel:
			err = fmt.Errorf("solver %q of %s uses one thread", entry.Name, g.Problem)
		default:
			err = builtIn.CheckParams(entry.Params)
		}
		if err != nil {
			return nil, entry.at.fail(err)
		}
		entry.used = true
		matching = append(matching, entry.Solver)
	}
	return matching, nil
}
