package generators

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

var tightShop = params{"n": "6", "deadlines": "0.8", "slack": "0", "precedences": "1", "resumable": "false"}

func with(base, more params) params {
	all := maps.Clone(base)
	maps.Copy(all, more)
	return all
}

// Feasible decides instances as small as these.
func TestConstrainedShopsAreFeasible(t *testing.T) {
	for _, problem := range weekProblems {
		for index := range 30 {
			for name, p := range map[string]params{
				problem: with(tightShop, params{"downtimes": "4", "release": "0.5", "setups": "matrix"}),
				"week":  with(tightShop, params{"problem": problem, "shifts": "weekdays"}),
			} {
				in := generate[*problems.Sequencing](t, name, p, index)
				if err := in.Feasible(); err != nil || in.After == nil || !in.NoPause || len(in.Downtime) == 0 {
					t.Fatalf("%s %v, instance %d: %v on %+v", name, p, index, err, in)
				}
			}
		}
	}
}

func TestDeadlinesBind(t *testing.T) {
	in := generate[*problems.Sequencing](t, "makespan", params{"n": "1000", "deadlines": "0.3"}, 0)
	bound := slices.DeleteFunc(slices.Clone(in.Jobs), func(job problems.SequencingJob) bool { return job.Deadline == nil })
	if len(bound) < 250 || len(bound) > 350 {
		t.Errorf("%d of 1000 jobs have a deadline", len(bound))
	}
	listed := make(problems.Schedule, in.Len())
	for j := range listed {
		listed[j].Job = j
	}
	_, err := in.Evaluate(listed)
	if _, missed := errors.AsType[*problems.DeadlineError](err); !missed {
		t.Errorf("the order of the list gives %v, and not a missed deadline", err)
	}
}

func TestShopsArePinned(t *testing.T) {
	for want, in := range map[string]problems.Instance{
		"b590b83909b6024a": generate[problems.Instance](t, "total-cost", with(tightShop, params{"downtimes": "4", "e_max": "2", "h_max": "2"}), 0),
		"b67bdb1b61bcf70d": generate[problems.Instance](t, "week", with(tightShop, params{"n": "40", "problem": "total-cost", "shifts": "weekdays"}), 0),
	} {
		if got := digest(t, in); got != want {
			t.Errorf("digest %s is now %s", want, got)
		}
	}
}
