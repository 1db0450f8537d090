package public

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// plainJob is a job of a public file, with the line that it stands on.
type plainJob struct {
	time, weight, due, release, earliness int64
	line                                  int
}

// item makes jobs without setups an instance of kind, with a family for each due
// date if it has families. In biased-tardiness the weight is the fixed penalty
// if fixed, and else that for each unit of time.
func (r *lineReader) item(name string, kind problems.Kind, fixed bool, jobs []plainJob, note string) instance.Item {
	return r.validated(name, build(kind, fixed, jobs), jobs, note)
}

// validated places a fault of the instance on its job's line.
func (r *lineReader) validated(name string, in problems.Instance, jobs []plainJob, note string) instance.Item {
	if len(jobs) == 0 {
		r.fail("the instance has no jobs")
	}
	if r.err != nil {
		return instance.Item{}
	}
	if fault, ok := errors.AsType[*problems.FieldError](in.Validate()); ok {
		r.line = jobs[min(fault.Index, len(jobs)-1)].line
		r.fail("%s", fault.Cause)
	}
	return instance.Item{Name: name, Instance: in, Notes: []string{note}}
}

func build(kind problems.Kind, fixed bool, jobs []plainJob) problems.Instance {
	switch kind {
	case problems.KindFamilyTardy:
		in, familyOf := &problems.FamilyTardy{}, map[int64]int{}
		for _, job := range jobs {
			if _, ok := familyOf[job.due]; !ok {
				familyOf[job.due] = len(in.Families)
				in.Families = append(in.Families, problems.Family{ID: instance.DueFamily(strconv.FormatInt(job.due, 10)), Due: job.due})
			}
			in.Jobs = append(in.Jobs, problems.FamilyTardyJob{Family: familyOf[job.due], Time: job.time, Weight: job.weight})
		}
		return in
	case problems.KindBatchDelivery:
		return &problems.BatchDelivery{Jobs: convert(jobs, func(job plainJob) problems.BatchDeliveryJob {
			return problems.BatchDeliveryJob{Time: job.time, Weight: job.weight, Due: job.due}
		})}
	case problems.KindLateItems:
		return &problems.LateItems{Jobs: convert(jobs, func(job plainJob) problems.LateItemsJob {
			return problems.LateItemsJob{Items: 1, Time: job.time, Weight: job.weight, Due: job.due}
		})}
	case problems.KindBiasedTardiness:
		in := &problems.BiasedTardiness{Jobs: convert(jobs, func(job plainJob) problems.BiasedTardinessJob {
			if fixed {
				return problems.BiasedTardinessJob{Time: job.time, Bias: job.weight}
			}
			return problems.BiasedTardinessJob{Time: job.time, Weight: job.weight}
		})}
		if len(jobs) > 0 {
			in.Due = jobs[0].due
		}
		return in
	}
	return sequencing(kind, jobs)
}

// classic lists the classic objectives that times, weights and due dates suffice for.
var classic = []problems.Kind{problems.KindWeightedTardiness, problems.KindTardyJobs, problems.KindMaxTardiness, problems.KindCompletionTime}

// sequencing leaves out the values that the objective lacks.
func sequencing(kind problems.Kind, jobs []plainJob) *problems.Sequencing {
	return &problems.Sequencing{Objective: kind, Jobs: convert(jobs, func(job plainJob) problems.SequencingJob {
		out := problems.SequencingJob{Time: job.time, Release: job.release, Due: job.due, Weight: job.weight}
		switch kind {
		case problems.KindEarlinessTardiness:
			out.Earliness = job.earliness
		case problems.KindMaxTardiness:
			out.Weight = 0
		case problems.KindCompletionTime:
			out.Due = 0
		}
		return out
	})}
}

// readAs is the part of a note that says what the file was read as.
func readAs(kind problems.Kind) string {
	return fmt.Sprintf("read as %s: %s", kind, instance.Describe(kind).Plain)
}

// published is the result of reading a set of weighted tardiness instances as kind.
func (r *lineReader) published(set string, kind problems.Kind, items ...instance.Item) ([]instance.Item, error) {
	sayPublishedFor(items, set, kind, problems.KindWeightedTardiness)
	return r.result(items...)
}

// sayPublishedFor puts a note first if the items are not of the set's own problem.
func sayPublishedFor(items []instance.Item, set string, kind, published problems.Kind) {
	if kind == published {
		return
	}
	note := fmt.Sprintf("the %s set is published for %s, not for %s; for its published values give --problem %[2]s", set, published, kind)
	for i := range items {
		items[i].Notes = slices.Insert(items[i].Notes, 0, note)
	}
}

func convert[From, To any](list []From, one func(From) To) []To {
	out := make([]To, len(list))
	for i, x := range list {
		out[i] = one(x)
	}
	return out
}

// problemFor returns the problem that was asked for, or the first that a format allows.
func (r *lineReader) problemFor(what string, opts Options, allowed ...problems.Kind) problems.Kind {
	if opts.Problem == "" {
		return allowed[0]
	}
	if !slices.Contains(allowed, opts.Problem) {
		r.err = fmt.Errorf("%s: %s cannot be read as %s, only as %s", r.name, what, opts.Problem, message.Join(allowed))
		return allowed[0]
	}
	return opts.Problem
}
