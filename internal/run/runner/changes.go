package runner

import (
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/results"
)

// changes collects how the records in a directory differ from the runs of the
// same names that the plan now has.
type changes struct {
	plan *plan
	// byName and byGroup are built on first use, which is rare.
	byName  map[uint64]int
	byGroup map[string][]*cell
	counts  map[string]int
	// example is an instance whose content has changed.
	example   string
	notBuilds bool
}

const instanceChanged = "the instance has other content now"

func (c *changes) add(what string) {
	if c.counts == nil {
		c.counts = map[string]int{}
	}
	c.counts[what]++
}

func (c *changes) build(rec *results.Record, now *cell) {
	program := "schedbench"
	if len(now.solver.Command) > 0 {
		program = "the program or script of " + rec.Solver
	} else if strings.Contains(now.build.id, "+") {
		program = "schedbench, with the program that " + rec.Solver + " calls,"
	}
	what := fmt.Sprintf("%s was build %s and is now %s", program, rec.Build, now.build.id)
	if file := c.plan.builds.difference(rec.Build, now.build); file != "" {
		what += fmt.Sprintf(" (%s differs)", file)
	}
	c.add(what)
}

// explain notes why a record's key is not in the plan, unless the config has
// simply dropped its instance, solver, ε, parameter or repeat.
func (c *changes) explain(rec *results.Record) {
	in, now := c.counterpart(rec)
	if now == nil {
		return
	}
	c.notBuilds = true
	switch limits := now.solver.Limits; {
	case hex.EncodeToString(in.hash[:]) != rec.InstanceHash:
		c.example = rec.Instance
		c.add(instanceChanged)
	case limits.Time.Seconds() != rec.TimeLimit:
		was := time.Duration(rec.TimeLimit * 1e9).Round(time.Microsecond)
		c.add(fmt.Sprintf("the time limit was %s and is now %s", formatLimit(was), formatLimit(limits.Time)))
	case limits.Work != rec.WorkLimit:
		c.add(fmt.Sprintf("the work limit was %s and is now %s", formatLimit(rec.WorkLimit), formatLimit(limits.Work)))
	case limits.Memory != rec.MemoryLimit:
		c.add(fmt.Sprintf("the memory limit was %s and is now %s", formatBytes(rec.MemoryLimit), formatBytes(limits.Memory)))
	case max(now.solver.Threads, 1) != max(rec.Threads, 1):
		c.add(fmt.Sprintf("%s had %s and now has %d", rec.Solver, message.Count(max(rec.Threads, 1), "thread"), max(now.solver.Threads, 1)))
	case len(now.solver.Command) > 0:
		c.add(fmt.Sprintf("the command, seed or min_time of %s is another now, or its input, output, patterns, env or checker", rec.Solver))
	case now.seeded:
		c.add(fmt.Sprintf("the seed, min_time or trace of %s is another now", rec.Solver))
	default:
		c.add(fmt.Sprintf("min_time, trace or upper_bound of %s is another now", rec.Solver))
	}
}

// counterpart finds the planned run that goes by the same names as a record, and
// of several the one with its threads.
func (c *changes) counterpart(rec *results.Record) (*plannedInstance, *cell) {
	p := c.plan
	if c.byName == nil {
		c.byName, c.byGroup = make(map[uint64]int, len(p.instances)), map[string][]*cell{}
		for i, in := range p.instances {
			c.byName[in.name] = i
		}
		for i, each := range p.cells {
			c.byGroup[each.group.Name] = append(c.byGroup[each.group.Name], &p.cells[i])
		}
	}
	i, ok := c.byName[digest(rec.Instance)]
	if !ok || rec.Repeat > p.exp.Repeats {
		return nil, nil
	}
	in := &p.instances[i]
	var found *cell
	for _, each := range c.byGroup[p.exp.Groups[in.group].Name] {
		if each.solver.Name == rec.Solver && each.solver.Eps == rec.Eps && maps.Equal(each.solver.Params, rec.SolverParams) {
			if found = each; max(each.solver.Threads, 1) == max(rec.Threads, 1) {
				break
			}
		}
	}
	return in, found
}

// refusal says what differs and how to go on, or is nil.
func (c *changes) refusal(dir string) error {
	if len(c.counts) == 0 {
		return nil
	}
	var text strings.Builder
	for _, what := range slices.Sorted(maps.Keys(c.counts)) {
		fmt.Fprintf(&text, "  %s: %s", message.Count(c.counts[what], "run"), what)
		if what == instanceChanged {
			fmt.Fprintf(&text, ", such as %q; its file, its generator or the seed has changed", c.example)
		}
		text.WriteByte('\n')
	}
	text.WriteString("To go on, undo the change or give one of:\n")
	text.WriteString("  --out OTHER        start a new directory\n")
	text.WriteString("  --redo             set those records aside and do their runs again")
	if !c.notBuilds {
		text.WriteString("\n  --keep-old-builds  keep them and do only what is missing; the directory then mixes builds")
	}
	return refuse("%s holds records that do not fit this run:\n%s", dir, text.String())
}
