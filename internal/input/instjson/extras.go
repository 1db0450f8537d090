package instjson

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/message"
)

// readExtras reads the instance's flags, intervals and matrices. It follows the jobs.
func (r *reader) readExtras(root *members) {
	for _, flag := range r.problem.Flags {
		if root.has(flag.Key) {
			r.readFlag(flag, root.get(flag.Key))
		}
	}
	for _, intervals := range r.problem.Intervals {
		if root.has(intervals.Key) {
			r.readIntervals(intervals, root.get(intervals.Key))
		}
	}
	for _, matrix := range r.problem.Matrices() {
		if root.has(matrix.Key) && r.err == nil {
			r.readMatrix(matrix, root.get(matrix.Key))
		}
	}
}

func (r *reader) readFlag(flag schema.Flag, value jsonwalk.Value) {
	if r.expect(value, flag.Key, jsonwalk.Boolean) {
		flag.Set(r.in, value.Raw() == "true")
	}
}

func (r *reader) readIntervals(intervals schema.Intervals, list jsonwalk.Value) {
	entries := r.list(list, intervals.Key, list)
	if len(entries) > schema.MaxIntervals {
		r.fail(list.Errorf("%s: %d intervals are more than the limit of %d", intervals.Key, len(entries), schema.MaxIntervals))
		return
	}
	read := make([]schema.Interval, len(entries))
	for i := 0; i < len(entries) && r.err == nil; i++ {
		read[i] = r.interval(intervals.Key, entries[i])
	}
	intervals.Set(r.in, read)
}

func (r *reader) interval(key string, pair jsonwalk.Value) schema.Interval {
	var ends []jsonwalk.Value
	if pair.Kind() == jsonwalk.Array {
		ends = r.list(pair, key, pair)
	}
	if len(ends) != 2 {
		r.fail(pair.Errorf("an entry of %s must be a pair [start, end], not %s", key, message.Clip(pair.Raw())))
		return schema.Interval{}
	}
	start := r.integer(key, ends[0], false)
	end := r.integer(key, ends[1], false)
	if r.err == nil && end < start {
		r.fail(ends[1].Errorf("%s: this interval ends at %d, before its start %d", key, end, start))
	}
	return schema.Interval{Start: start, End: end}
}

// pendingLinks is a job's list of ids. It waits for all jobs, since it may name later ones.
type pendingLinks struct {
	links schema.Links
	job   int
	list  jsonwalk.Value
}

func (r *reader) resolveLinks(pending []pendingLinks) {
	if len(pending) == 0 || r.err != nil {
		return
	}
	ids := make([]string, r.in.Len())
	jobIndex := make(map[string]int, len(ids))
	for j := range ids {
		ids[j] = r.in.JobID(j)
		jobIndex[ids[j]] = j // Validate refuses a duplicate
	}
	count := 0
	namedIn := slices.Repeat([]int{-1}, len(ids))
	for i, p := range pending {
		key := p.links.Key
		entries := r.list(p.list, key, p.list)
		count += len(entries)
		if count > schema.MaxLinks {
			r.fail(p.list.Errorf("%s: with this list the jobs have more than the limit of %d %s", key, schema.MaxLinks, p.links.Words))
		}
		for _, entry := range entries {
			id := r.label("an entry of "+key, entry)
			if r.err != nil {
				return
			}
			other, known := jobIndex[id]
			switch {
			case !known:
				r.fail(entry.Errorf("%s: %w", key, message.Unknown("job", id, ids)))
			case other == p.job:
				r.fail(entry.Errorf("%s: the job %q names itself", key, id))
			case namedIn[other] == i:
				r.fail(entry.Errorf("%s: the job %q is named twice", key, id))
			default:
				namedIn[other] = i
				p.links.Add(r.in, p.job, other)
			}
		}
	}
}
