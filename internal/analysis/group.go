package analysis

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// Testbed is the instances of one generator, or of one problem in a files entry.
// Nothing is ever averaged across testbeds.
type Testbed struct {
	Name    string
	Problem problems.Kind
	// Keys names the parameters that tell its groups apart. Size is the one of
	// them that a series varies, or empty.
	Keys []string
	Size string
	// Pooled names the parameters that vary inside its groups.
	Pooled []string
	Groups []*Group
	Series []*Series
	// Pools joins the groups that have the same solvers.
	Pools []*Group
}

// Group is some instances of a testbed, summarised for each solver.
type Group struct {
	Testbed *Testbed
	// Params holds those of the testbed's keys on which the instances agree.
	Params    results.Params
	Instances []*Instance
	// LeastJobs and MostJobs are the range of the instances' sizes.
	LeastJobs, MostJobs int
	Solvers             []*Solver
	// Summaries has an element for each solver.
	Summaries []Summary
}

// Series is the groups that differ only in size.
type Series struct {
	Params  results.Params
	Groups  []*Group
	Solvers []*Solver
	// ByJobs has the same instances, grouped by their number of jobs, in rising order.
	ByJobs []*Group
}

// Summary returns the solver's summary, or nil if it is not one of the group's.
func (g *Group) Summary(s *Solver) *Summary {
	if i := slices.Index(g.Solvers, s); i >= 0 {
		return &g.Summaries[i]
	}
	return nil
}

// partition splits xs by key, keeping the order in which the keys first occur.
func partition[T any, K comparable](xs []T, key func(T) K) [][]T {
	var parts [][]T
	index := map[K]int{}
	for _, x := range xs {
		k := key(x)
		i, ok := index[k]
		if !ok {
			i, index[k] = len(parts), len(parts)
			parts = append(parts, nil)
		}
		parts[i] = append(parts[i], x)
	}
	return parts
}

func (d *Dataset) groupInstances() []*Testbed {
	var testbeds []*Testbed
	for _, origins := range partition(d.Origins, func(o *Origin) [2]string { return [2]string{o.Testbed, string(o.Problem)} }) {
		testbeds = append(testbeds, newTestbed(origins, d.Selection.GroupBy))
	}
	return testbeds
}

func newTestbed(origins []*Origin, groupBy []string) *Testbed {
	t := &Testbed{Name: origins[0].Testbed, Problem: origins[0].Problem}
	t.chooseKeys(origins, groupBy)
	var instances []*Instance
	for _, origin := range origins {
		instances = append(instances, origin.Instances...)
	}
	var last *Instance
	var key string
	for _, part := range partition(instances, func(in *Instance) string {
		if last == nil || !in.isLike(last) {
			last, key = in, ""
			for _, name := range t.Keys {
				key += in.value(name) + "\x00"
			}
		}
		return key
	}) {
		t.Groups = append(t.Groups, t.newGroup(part))
	}
	slices.SortFunc(t.Groups, func(a, b *Group) int { return compareParams(t.Keys, a.Params, b.Params) })

	for _, groups := range partition(t.Groups, func(g *Group) string { return fmt.Sprintf("%q", t.withoutSize(g.Params)) }) {
		t.Series = append(t.Series, t.newSeries(groups))
	}
	for _, groups := range partition(t.Groups, func(g *Group) (key string) {
		for _, s := range g.Solvers {
			key += fmt.Sprint(s.rank, " ")
		}
		return key
	}) {
		pool := groups[0]
		if len(groups) > 1 {
			pool = t.newGroup(instancesOf(groups))
		}
		t.Pools = append(t.Pools, pool)
	}
	return t
}

// chooseKeys puts the size first.
func (t *Testbed) chooseKeys(origins []*Origin, groupBy []string) {
	names := origins[0].ParamNames()
	for i, name := range names {
		switch varies := slices.ContainsFunc(origins, func(o *Origin) bool { return o.Params[name] != origins[0].Params[name] }); {
		case len(groupBy) == 0 || slices.Contains(groupBy, name):
			if t.Keys = append(t.Keys, name); i == 0 {
				t.Size = name
			}
		case varies:
			t.Pooled = append(t.Pooled, name)
		}
	}
	if slices.Contains(groupBy, JobsKey) && !slices.Contains(names, JobsKey) && t.Size == "" {
		t.Size, t.Keys = JobsKey, slices.Insert(t.Keys, 0, JobsKey)
	}
}

func (t *Testbed) withoutSize(params results.Params) map[string]string {
	rest := maps.Clone(params)
	delete(rest, t.Size)
	return rest
}

func (t *Testbed) newSeries(groups []*Group) *Series {
	s := &Series{Params: t.withoutSize(groups[0].Params), Groups: groups}
	for _, g := range groups {
		for _, solver := range g.Solvers {
			s.Solvers = appendNew(s.Solvers, solver)
		}
	}
	slices.SortFunc(s.Solvers, compareSolvers)
	for _, part := range partition(instancesOf(groups), func(in *Instance) int { return in.Jobs }) {
		// Mostly that is one of the groups, which has its summaries already.
		i := slices.IndexFunc(groups, func(g *Group) bool { return slices.Equal(g.Instances, part) })
		if i >= 0 {
			s.ByJobs = append(s.ByJobs, groups[i])
		} else {
			s.ByJobs = append(s.ByJobs, t.newGroup(part))
		}
	}
	slices.SortFunc(s.ByJobs, func(a, b *Group) int { return cmp.Compare(a.MostJobs, b.MostJobs) })
	return s
}

// isLike reports whether the two have the same value for every key of a group.
func (in *Instance) isLike(other *Instance) bool {
	return in.Origin == other.Origin && in.Jobs == other.Jobs
}

func instancesOf(groups []*Group) []*Instance {
	var instances []*Instance
	for _, g := range groups {
		instances = append(instances, g.Instances...)
	}
	return instances
}

func (t *Testbed) newGroup(instances []*Instance) *Group {
	first := instances[0]
	g := &Group{Testbed: t, Params: results.Params{}, Instances: instances, LeastJobs: first.Jobs}
	for _, key := range t.Keys {
		g.Params[key] = first.value(key)
	}
	for i, in := range instances {
		g.LeastJobs, g.MostJobs = min(g.LeastJobs, in.Jobs), max(g.MostJobs, in.Jobs)
		if i > 0 && in.isLike(instances[i-1]) {
			continue
		}
		maps.DeleteFunc(g.Params, func(key, value string) bool { return in.value(key) != value })
		for _, s := range in.Origin.Solvers {
			g.Solvers = appendNew(g.Solvers, s)
		}
	}
	slices.SortFunc(g.Solvers, compareSolvers)
	g.summarise()
	return g
}
