package analysis

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// mergeSolvers makes one solver of each directory's own, unless the directories
// differ in its build or its limits. It also pools the parameters that the
// selection asks to, and sorts solvers and runs.
func (d *Dataset) mergeSolvers(order []string) {
	unlike, merged := d.unlikeSolvers(), map[Solver]*Solver{}
	kept, pooling := d.groupedSolverKeys()
	to := map[*Solver]*Solver{}
	for _, origin := range d.Origins {
		var own []*Solver
		for _, s := range origin.Solvers {
			key := *s
			if !unlike[Solver{Problem: s.Problem, Name: s.Name}] {
				key.Dir = ""
			}
			if pooling[s.Name] {
				key.Tuning = s.Tuning.only(kept)
				for name := range s.Tuning.All {
					if !slices.Contains(kept, name) {
						d.PooledKeys = appendNew(d.PooledKeys, name)
					}
				}
			}
			to[s] = intern(merged, key)
			own = appendNew(own, to[s])
		}
		origin.Solvers = own
	}
	dirs := make([]string, len(d.Dirs))
	for i, dir := range d.Dirs {
		dirs[i] = dir.Name
	}
	for rank, s := range slices.SortedFunc(maps.Values(merged), func(a, b *Solver) int {
		return cmp.Or(compareByList(order, a.Name, b.Name), compareByList(dirs, a.Dir, b.Dir),
			a.Tuning.Compare(b.Tuning), cmp.Compare(b.Eps, a.Eps), cmp.Compare(a.Problem, b.Problem))
	}) {
		s.rank = rank
	}
	for in := range d.Instances {
		for _, r := range in.runs {
			r.Solver = to[r.Solver]
		}
		slices.SortStableFunc(in.runs, func(a, b *Run) int {
			return cmp.Or(compareSolvers(a.Solver, b.Solver), cmp.Compare(a.Repeat, b.Repeat))
		})
	}
}

// groupedSolverKeys returns the solvers' parameters among those to group by, and
// the names of the solvers that have any of them.
func (d *Dataset) groupedSolverKeys() (keys []string, solvers map[string]bool) {
	solvers = map[string]bool{}
	for _, key := range d.Selection.GroupBy {
		if name, ok := strings.CutPrefix(key, solverPrefix); ok {
			keys = append(keys, name)
		}
	}
	for _, origin := range d.Origins {
		for _, s := range origin.Solvers {
			solvers[s.Name] = solvers[s.Name] || s.Tuning.only(keys) != ""
		}
	}
	return keys, solvers
}

func compareSolvers(a, b *Solver) int { return cmp.Compare(a.rank, b.rank) }

// unlikeSolvers returns, by problem and name, the solvers whose builds or limits
// are not the same in all the directories that ran them.
func (d *Dataset) unlikeSolvers() map[Solver]bool {
	if len(d.Dirs) == 1 {
		return nil
	}
	conditions := map[Solver]map[Setting]bool{}
	for _, r := range d.Runs {
		key := Solver{Problem: r.Solver.Problem, Name: r.Solver.Name, Dir: r.Solver.Dir}
		if conditions[key] == nil {
			conditions[key] = map[Setting]bool{}
		}
		s := r.Setting
		conditions[key][Setting{Build: s.Build, TimeLimit: s.TimeLimit, WorkLimit: s.WorkLimit, MemoryLimit: s.MemoryLimit}] = true
	}
	unlike, first := map[Solver]bool{}, map[Solver]map[Setting]bool{}
	for key, own := range conditions {
		if key.Dir = ""; first[key] == nil {
			first[key] = own
		}
		unlike[key] = unlike[key] || !maps.Equal(first[key], own)
	}
	return unlike
}
