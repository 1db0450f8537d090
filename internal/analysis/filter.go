package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
)

// checkSelection refuses keys and solvers that no run has, which would silently
// select everything or nothing. It gives the keys of solvers their prefix.
func (d *Dataset) checkSelection() error {
	params, names := []string{JobsKey}, []string(nil)
	for _, origin := range d.Origins {
		for _, name := range origin.ParamNames() {
			params = appendNew(params, name)
		}
		for _, s := range origin.Solvers {
			names = appendNew(appendNew(names, s.Name), s.Tuning.After(s.Name))
			for name := range s.Tuning.All {
				d.SolverKeys = appendNew(d.SolverKeys, name)
			}
		}
	}
	groupKeys := append(params, "problem", "generator")
	filterKeys := append(slices.Clone(groupKeys), "group", "instance", "solver", "eps")
	solverKeys := appendNew(slices.Clone(d.SolverKeys), ThreadsKey)
	resolve := func(what string, key *string, valid []string) error {
		switch name := strings.TrimPrefix(*key, solverPrefix); {
		case slices.Contains(valid, *key):
		case slices.Contains(solverKeys, name):
			*key = solverPrefix + name
		default:
			return message.Unknown(what, *key, slices.Concat(valid, solverKeys))
		}
		return nil
	}
	d.Selection.Filters = slices.Clone(d.Selection.Filters)
	d.Selection.GroupBy = slices.Clone(d.Selection.GroupBy)
	for i := range d.Selection.GroupBy {
		if err := resolve("parameter to group by", &d.Selection.GroupBy[i], groupKeys); err != nil {
			return err
		}
	}
	for i := range d.Selection.Filters {
		f := &d.Selection.Filters[i]
		if err := resolve("filter key", &f.Key, filterKeys); err != nil {
			return err
		}
		for _, value := range f.Values {
			if f.Key == "solver" && !slices.Contains(names, value) {
				return message.Unknown("solver", value, names)
			}
		}
	}
	return nil
}

// applyFilters also drops the planned groups that have no run yet.
func (d *Dataset) applyFilters() error {
	filters := d.Selection.Filters
	drops := func(s *Solver, tuning Tuning) bool {
		return slices.ContainsFunc(filters, func(f Filter) bool { return !f.keepsSolver(s, tuning) })
	}
	for _, origin := range d.Origins {
		origin.Instances = slices.DeleteFunc(origin.Instances, func(in *Instance) bool {
			in.runs = slices.DeleteFunc(in.runs, func(r *Run) bool { return drops(r.Solver, r.Setting.Tuning) })
			hidden := len(in.runs) == 0 || slices.ContainsFunc(filters, func(f Filter) bool { return !f.keepsInstance(in) })
			if hidden {
				d.Hidden = append(d.Hidden, in)
			}
			return hidden
		})
		// A solver that pools a parameter lacks it, and stays for as long as any of its runs does.
		running := map[*Solver]bool{}
		for _, in := range origin.Instances {
			for _, r := range in.runs {
				running[r.Solver] = true
			}
		}
		origin.Solvers = slices.DeleteFunc(origin.Solvers, func(s *Solver) bool { return !running[s] && drops(s, s.Tuning) })
	}
	d.Origins = slices.DeleteFunc(d.Origins, func(o *Origin) bool { return len(o.Instances) == 0 })
	if len(d.Origins) == 0 && len(filters) > 0 {
		return fmt.Errorf("no run matches the filters %v", filters)
	}
	return nil
}
