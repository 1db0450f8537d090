package instjson

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/problems"
)

// Write writes the item's instance, a job a line, in the integers that it
// holds: the JSON format has no decimals. A field that came after its problem's
// release is left out at its default, so that programs which do not know it keep working.
func Write(out io.Writer, item instance.Item) error {
	w := writer{problem: item.Problem(), in: item.Instance, out: bufio.NewWriter(out)}
	w.raw("{")
	w.key("problem")
	w.text(w.problem.Name)
	if item.Name != "" {
		w.key("name")
		w.text(item.Name)
	}
	if item.Optimum != nil {
		w.key("optimum")
		w.number(*item.Optimum)
	}
	w.values(w.problem.Whole, 0)
	w.flags()
	w.intervals()
	w.families()
	w.matrices()
	w.jobs()
	w.raw("}\n")
	w.send()
	return w.out.Flush()
}

type writer struct {
	problem *schema.Problem
	in      problems.Instance
	out     *bufio.Writer
	// line is what has not yet been sent to out.
	line []byte
}

func (w *writer) raw(s string)   { w.line = append(w.line, s...) }
func (w *writer) key(key string) { w.line = jsonwalk.AppendKey(w.line, key) }
func (w *writer) text(s string)  { w.line = jsonwalk.AppendString(w.line, s) }
func (w *writer) number(x int64) { w.line = strconv.AppendInt(w.line, x, 10) }

func (w *writer) send() {
	_, _ = w.out.Write(w.line) // Flush reports it
	w.line = w.line[:0]
}

// inline writes a list of n entries within the line.
func (w *writer) inline(n int, entry func(i int)) {
	w.raw("[")
	for i := range n {
		if i > 0 {
			w.raw(",")
		}
		entry(i)
	}
	w.raw("]")
}

// lines writes a list of n entries, each on a line of its own.
func (w *writer) lines(n int, entry func(i int)) {
	w.raw("[")
	for i := range n {
		if i > 0 {
			w.raw(",")
		}
		w.send()
		w.raw("\n")
		entry(i)
	}
	w.raw("\n]")
}

func (w *writer) values(values []schema.Value, index int) {
	for i := range values {
		v := &values[i]
		if v.Field == schema.Family {
			w.familyOf(index)
			continue
		}
		x := v.Get(w.in, index)
		unused := v.Later && x == v.Default
		if x != schema.None && !unused {
			w.key(v.Key)
			w.number(x)
		}
	}
}

func (w *writer) familyOf(j int) {
	if w.problem.HasFamilies(w.in) {
		w.key(schema.Family.Key)
		w.text(w.problem.FamilyID(w.in, j))
	}
}

func (w *writer) flags() {
	if onlyZerosAreNew(w.problem, w.in) {
		w.key(ownSetupsKey)
		w.raw("true")
	}
	for _, flag := range w.problem.Flags {
		if *flag.Flipped(w.in) {
			w.key(flag.Key)
			w.raw(strconv.FormatBool(flag.Get(w.in)))
		}
	}
}

func (w *writer) intervals() {
	for _, intervals := range w.problem.Intervals {
		list := intervals.Get(w.in)
		if len(list) == 0 {
			continue
		}
		w.key(intervals.Key)
		w.inline(len(list), func(i int) { w.numbers([]int64{list[i].Start, list[i].End}) })
	}
}

func (w *writer) numbers(list []int64) {
	w.inline(len(list), func(i int) { w.number(list[i]) })
}

func (w *writer) matrices() {
	for _, matrix := range w.problem.Matrices() {
		rows := *matrix.Rows(w.in)
		if rows == nil {
			continue
		}
		w.key(matrix.Key)
		w.lines(len(rows), func(i int) { w.numbers(rows[i]) })
	}
}

func (w *writer) families() {
	if !w.problem.HasFamilies(w.in) {
		return
	}
	families := w.problem.Families
	if len(families.Values) == 0 && jobsImplyFamilies(w.problem, w.in) {
		return
	}
	w.key("families")
	w.lines(families.Len(w.in), func(f int) {
		w.raw(`{"id":`)
		w.text(*families.ID(w.in, f))
		w.values(families.Values, f)
		w.raw("}")
	})
}

func (w *writer) jobs() {
	values := w.problem.JobValues(w.in)
	if w.problem.HasFamilies(w.in) {
		values = slices.DeleteFunc(values, func(v schema.Value) bool {
			return !v.Overrides && schema.Find(w.problem.FamilyValues(), v.Field) != nil
		})
	}
	w.key("jobs")
	w.lines(w.in.Len(), func(j int) {
		w.raw(`{"id":`)
		w.text(w.in.JobID(j))
		w.values(values, j)
		w.links(j)
		w.raw("}")
	})
}

func (w *writer) links(j int) {
	for _, links := range w.problem.Links {
		others := links.Get(w.in, j)
		if len(others) == 0 {
			continue
		}
		w.key(links.Key)
		w.inline(len(others), func(i int) { w.text(w.in.JobID(others[i])) })
	}
}

// jobsImplyFamilies reports whether the jobs name every family, first in the
// order of the list. Solvers break ties by that order, so it must survive.
func jobsImplyFamilies(p *schema.Problem, in problems.Instance) bool {
	next := 0
	for j := range in.Len() {
		family := p.FamilyOf(in, j)
		if family > next {
			return false
		}
		if family == next {
			next++
		}
	}
	return next == p.Families.Len(in)
}
