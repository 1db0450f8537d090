package jobtable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// grouping is a partition of the jobs, numbered in the order in which its groups first appear.
type grouping struct {
	ids []string
	// index finds a group by its id.
	index map[string]int
	// of has each job's group, and members each group's jobs.
	of      []int
	members [][]int
	// ownSetups marks the families whose jobs each have their own setup.
	ownSetups []bool
}

// groupBy puts the jobs with the same id in one group.
func (t *jobTable) groupBy(idOf func(job int) string) *grouping {
	g := &grouping{index: map[string]int{}, of: make([]int, len(t.jobs))}
	for job := range t.jobs {
		id := idOf(job)
		group, seen := g.index[id]
		if !seen {
			group = g.add(id)
			g.index[id] = group
		}
		g.put(job, group)
	}
	return g
}

// singletons makes each job a group, even where two have the same id. It has no index.
func (t *jobTable) singletons() *grouping {
	g := &grouping{of: make([]int, len(t.jobs))}
	for job := range t.jobs {
		g.put(job, g.add(t.jobName(job)))
	}
	return g
}

func (g *grouping) add(id string) int {
	// A copy, or the instance would keep the whole row in memory.
	g.ids = append(g.ids, strings.Clone(id))
	g.members = append(g.members, nil)
	return len(g.ids) - 1
}

func (g *grouping) put(job, group int) {
	g.of[job] = group
	g.members[group] = append(g.members[group], job)
}

func (t *jobTable) familyName(job int) string { return t.label(schema.Family, job) }

// groupFamilies returns the instance's families, or nil if it has none.
func (t *jobTable) groupFamilies(s scale) *grouping {
	p := t.problem
	switch {
	case p.Families == nil:
		return nil
	case t.has(schema.Family):
		families := t.groupBy(t.familyName)
		t.noteSpellings(families.ids)
		return families
	case p.OwnFamilies:
		return nil
	case t.groupsBy(p):
		dues := t.column(p.FamilyBy)
		return t.groupBy(func(job int) string {
			due, _ := dues.at(job).number.Truncate(s.time) // commonValue reports a failure
			return instance.DueFamily(decimal.Format(due, s.time))
		})
	}
	return t.singletons()
}

// noteSpellings points out families that may be one, typed in two ways.
func (t *jobTable) noteSpellings(ids []string) {
	var pairs []string
	spelling := map[string]string{}
	for _, id := range ids {
		key := strings.Join(wordsOf(id), " ")
		if other, ok := spelling[key]; ok {
			pairs = append(pairs, fmt.Sprintf("%q and %q", message.Clip(other), message.Clip(id)))
		}
		spelling[key] = id
	}
	if len(pairs) > 0 {
		t.note("these families are spelled almost alike, but count as two: %s", listed(pairs))
	}
}

// isOfFamily reports whether the family has a value that a job would have without one.
func (t *jobTable) isOfFamily(f field) bool {
	return t.has(schema.Family) && isFamilyValue(t.problem, f)
}

// takesOwnSetups reports whether a job can replace its family's setup.
func (t *jobTable) takesOwnSetups() bool {
	return t.problem.Override(schema.Setup) != nil && !t.has(matrixField)
}

// haveOwnSetups reports whether the setups of some jobs differ.
func (t *jobTable) haveOwnSetups(jobs []int) bool {
	c := t.column(schema.Setup)
	if c == nil {
		return false
	}
	given := slices.DeleteFunc(slices.Clone(jobs), func(job int) bool { return c.at(job).empty })
	return slices.ContainsFunc(given, func(job int) bool { return c.at(job).number != c.at(given[0]).number })
}

// shared sets the values that jobs have in common, as their family or instance, which is called owner.
func (t *jobTable) shared(s scale, in problems.Instance, values []schema.Value, index int, jobs []int, owner string) error {
	for _, v := range values {
		x, err := t.commonValue(s, v, jobs, owner)
		if err != nil {
			return err
		}
		v.Set(in, index, x)
	}
	return nil
}

// commonValue reads the one value of some jobs. One cell is enough, but none may differ.
func (t *jobTable) commonValue(s scale, v schema.Value, jobs []int, owner string) (int64, error) {
	c := t.column(v.Field)
	first := -1
	common := schema.None
	for _, job := range jobs {
		if c != nil && c.at(job).empty {
			continue
		}
		x, err := t.integer(s, v, job)
		if err != nil {
			return 0, err
		}
		if first < 0 {
			first = job
			common = x
		}
		if x != common {
			return 0, t.cellError(c, job, "%s can have only one %s, but it is %s here and %s in %s",
				owner, v.Words, message.Clip(t.text(c, job)), message.Clip(t.text(c, first)), t.rowOf(first))
		}
	}
	if first < 0 && v.Later {
		return v.Default, nil
	}
	if first < 0 && v.Default != schema.None {
		return 0, t.cellError(c, jobs[0], "the %s is empty throughout %s", v.Words, owner)
	}
	return common, nil
}
