package canon

import (
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// section is the part of the tail for one field: its tag, and then what code walks.
type section struct {
	// tag is the field's key, after "jobs." or "families." if it is theirs.
	tag string
	// used says that the field is not at its default. Only then is the section written.
	used bool
	code func()
}

// HasTail reports whether the instance uses a field that its problem was released without.
func HasTail(item instance.Item) bool {
	var c coder
	return slices.ContainsFunc(c.sections(item), func(s section) bool { return s.used })
}

// writeTail goes by tag, so that a field's place in the description does not count.
func (c *coder) writeTail(item instance.Item) {
	sections := c.sections(item)
	slices.SortFunc(sections, func(a, b section) int { return strings.Compare(a.tag, b.tag) })
	for _, s := range sections {
		if s.used {
			c.text(&s.tag)
			s.code()
		}
	}
}

// readTail stops at a tag that the problem lacks, and returns it.
func (c *coder) readTail(item instance.Item) (unknown string) {
	sections := c.sections(item)
	var previous string
	for len(c.data) > 0 && !c.damaged {
		var tag string
		c.text(&tag)
		if tag <= previous {
			c.damaged = true
			break
		}
		i := slices.IndexFunc(sections, func(s section) bool { return s.tag == tag })
		if i < 0 {
			return tag
		}
		sections[i].code()
		previous = tag
	}
	return ""
}

func (c *coder) sections(item instance.Item) []section {
	p := item.Problem()
	in := item.Instance
	all := c.valueSections(in, "", p.Whole, 1)
	if p.Families != nil {
		all = append(all, c.valueSections(in, "families.", p.Families.Values, p.Families.Len(in))...)
	}
	all = append(all, c.valueSections(in, "jobs.", p.Jobs.Values, in.Len())...)
	for _, flag := range p.Flags {
		all = append(all, section{flag.Key, *flag.Flipped(in), func() { c.flag(in, flag) }})
	}
	for _, intervals := range p.Intervals {
		all = append(all, section{intervals.Key, len(intervals.Get(in)) > 0, func() { c.intervals(in, intervals) }})
	}
	for _, links := range p.Links {
		all = append(all, section{"jobs." + links.Key, links.Used(in), func() { c.links(in, links) }})
	}
	for _, matrix := range p.OtherMatrices {
		rows := matrix.Rows(in)
		all = append(all, section{matrix.Key, *rows != nil, func() { c.matrix(rows) }})
	}
	return all
}

// entry is a number of the job or family of that index.
type entry struct {
	index int
	x     int64
}

// valueSections lists, for each value of so many owners, the entries that the head cannot hold.
func (c *coder) valueSections(in problems.Instance, prefix string, values []schema.Value, owners int) (all []section) {
	for i := range values {
		v := &values[i]
		if !v.Later && !v.NoneLater {
			continue
		}
		var entries []entry
		for index := range owners {
			if x := v.Get(in, index); v.IsNew(x) {
				entries = append(entries, entry{index, x})
			}
		}
		code := func() {
			c.entries(entries, owners, func(e entry) { v.Set(in, e.index, e.x) })
		}
		all = append(all, section{prefix + v.Key, len(entries) > 0, code})
	}
	return all
}

// entries writes the list, or reads one and passes each entry to store.
func (c *coder) entries(list []entry, owners int, store func(entry)) {
	slice(c, &list, func(e *entry) {
		numbers(c, &e.index)
		numbers(c, &e.x)
		if !c.reading {
			return
		}
		if e.index < 0 || e.index >= owners {
			c.damaged = true
			return
		}
		store(*e)
	})
}

// flag has no content: its tag says that it is flipped.
func (c *coder) flag(in problems.Instance, flag schema.Flag) {
	if c.reading {
		*flag.Flipped(in) = true
	}
}

func (c *coder) intervals(in problems.Instance, intervals schema.Intervals) {
	list := intervals.Get(in)
	slice(c, &list, func(interval *schema.Interval) { numbers(c, &interval.Start, &interval.End) })
	if c.reading {
		intervals.Set(in, list)
	}
}

// links has an entry for each job in each list.
func (c *coder) links(in problems.Instance, links schema.Links) {
	var entries []entry
	for j := range in.Len() {
		for _, other := range links.Get(in, j) {
			entries = append(entries, entry{j, int64(other)})
		}
	}
	c.entries(entries, in.Len(), func(e entry) {
		if e.x < 0 || e.x >= int64(in.Len()) {
			c.damaged = true
			return
		}
		links.Add(in, e.index, int(e.x))
	})
}
