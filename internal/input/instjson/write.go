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
// holds: the JSON format has no decimals.
func Write(w io.Writer, item instance.Item) error {
	p, in := item.Problem(), item.Instance
	out := bufio.NewWriter(w)
	line := jsonwalk.AppendString([]byte(`{"problem":`), p.Name)
	if item.Name != "" {
		line = jsonwalk.AppendString(append(line, `,"name":`...), item.Name)
	}
	if item.Optimum != nil {
		line = strconv.AppendInt(append(line, `,"optimum":`...), *item.Optimum, 10)
	}
	values := func(values []schema.Value, index int) {
		for _, v := range values {
			if x := v.Get(in, index); v.Field == schema.Family && p.HasFamilies(in) {
				line = jsonwalk.AppendString(jsonwalk.AppendKey(line, v.Key), p.FamilyID(in, index))
			} else if v.Field != schema.Family && x != schema.None {
				line = strconv.AppendInt(jsonwalk.AppendKey(line, v.Key), x, 10)
			}
		}
	}
	list := func(key string, list *schema.List, id func(int) string) {
		line = append(jsonwalk.AppendKey(line, key), '[')
		own := list.Values
		if list == p.Jobs && p.HasFamilies(in) {
			own = slices.DeleteFunc(slices.Clone(own), func(v schema.Value) bool { return schema.Find(p.FamilyValues(), v.Field) != nil })
		}
		for i := range list.Len(in) {
			if i > 0 {
				line = append(line, ',')
			}
			line = jsonwalk.AppendString(append(line, "\n{\"id\":"...), id(i))
			values(own, i)
			_, _ = out.Write(append(line, '}')) // Flush reports it
			line = line[:0]
		}
		line = append(line, "\n]"...)
	}
	values(p.Whole, 0)
	if p.HasFamilies(in) && (len(p.Families.Values) > 0 || !jobsImplyFamilies(p, in)) {
		list("families", p.Families, func(f int) string { return *p.Families.ID(in, f) })
	}
	if matrix := p.MatrixOf(in); matrix != nil {
		line = append(jsonwalk.AppendKey(line, schema.MatrixKey), '[')
		for _, row := range matrix {
			_, _ = out.Write(line)
			line = append(line[:0], "\n["...)
			for _, x := range row {
				line = append(strconv.AppendInt(line, x, 10), ',')
			}
			line = append(line[:len(line)-1], "],"...)
		}
		line = append(line[:len(line)-1], "\n]"...)
	}
	list("jobs", p.Jobs, in.JobID)
	_, _ = out.Write(append(line, "}\n"...))
	return out.Flush()
}

// jobsImplyFamilies reports whether the jobs name every family, first in the
// order of the list. Solvers break ties by that order, so it must survive.
func jobsImplyFamilies(p *schema.Problem, in problems.Instance) bool {
	next := 0
	for j := range in.Len() {
		if family := p.FamilyOf(in, j); family > next {
			return false
		} else if family == next {
			next++
		}
	}
	return next == p.Families.Len(in)
}
