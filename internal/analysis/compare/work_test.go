package compare

import (
	"fmt"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

type recordEdit = func(*results.Record)

// worked is a proof that took so much work, under a work limit of 2.
func worked(work float64, edits ...recordEdit) results.Record {
	counted := func(r *results.Record) { r.Work, r.WorkUnits, r.WorkLimit = work, 1, 2 }
	return record(problems.StatusOptimal, 7, append([]recordEdit{counted}, edits...)...)
}

func cutBy(limit problems.Limit) recordEdit {
	return func(r *results.Record) { r.Status, r.CutOff, r.CutBy = problems.StatusFeasible, true, limit }
}

func workSide(records ...results.Record) *Side {
	s := sideOf(records...)
	s.Clock = Work
	return s
}

var byWork = Options{Threshold: WorkThreshold, Tolerance: Defaults.Tolerance}

func TestWorkVerdicts(t *testing.T) {
	atLimit, late := cutBy(problems.LimitWork), cutBy(problems.LimitTime)
	otherUnits := func(r *results.Record) { r.WorkUnits = 2 }
	slow := func(r *results.Record) { r.Seconds = 9 }
	limit := func(work float64) recordEdit { return func(r *results.Record) { r.WorkLimit = work } }
	seed := func(seed uint64) recordEdit { return func(r *results.Record) { r.Seed = &seed } }
	const clean, alone = "no regression in 1 pair, by quality and by the work of 1", "no regression in 1 pair, by quality alone"
	for name, test := range map[string]struct {
		was, now results.Record
		verdict  string
	}{
		"the same, but slower":      {worked(0.1), worked(0.1, slow), clean},
		"2% more":                   {worked(0.1), worked(0.102), "regression: more work in 1 solver"},
		"below the threshold":       {worked(0.1), worked(0.1005), clean},
		"less":                      {worked(0.1), worked(0.05), clean},
		"other units":               {worked(0.1), worked(1, otherUnits), alone},
		"cut off in other units":    {worked(0.1), worked(2, otherUnits, atLimit), alone},
		"both at the limit":         {worked(2, atLimit), worked(2.1, atLimit), alone},
		"pushed past the limit":     {worked(1.9, slow), worked(2, atLimit), "regression: 1 worse answer, more work in 1 solver"},
		"brought under the limit":   {worked(2, atLimit), worked(1), clean},
		"the limit was raised":      {worked(2, atLimit), worked(3, limit(4)), alone},
		"the limit was lowered":     {worked(1.5), worked(1, limit(1), atLimit), alone},
		"a slower machine":          {worked(1.5), worked(1, late), alone},
		"more work, then the clock": {worked(0.1), worked(1, late, slow), "regression: 1 worse answer"},
		"hung and killed":           {worked(0.1), worked(0, late, slow), "regression: 1 worse answer"},
		"the old run was late":      {worked(0.1, late), worked(1), alone},
		"other seeds":               {worked(0.1, seed(1)), worked(0.2, seed(2)), alone},
		"not counted before":        {worked(0), worked(1), alone},
	} {
		if got := mustCompare(t, workSide(test.was), workSide(test.now), byWork).verdict(); got != test.verdict {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestWorkGoesBySharedSeedsAndNotByRepeats(t *testing.T) {
	seeded := func(seed uint64, work float64) results.Record {
		return worked(work, func(r *results.Record) { r.Seed = &seed })
	}
	for _, sides := range [][2]*Side{
		{workSide(seeded(1, 0.1)), workSide(seeded(1, 0.1), seeded(2, 0.9))},
		{workSide(worked(0.1)), workSide(worked(0.1), worked(0.1), worked(0.1))},
	} {
		if c := mustCompare(t, sides[0], sides[1], Options{}); len(c.Works) > 0 || c.WorkPairs.Compared != 1 {
			t.Errorf("%+v, %+v", c.Works, c.WorkPairs)
		}
	}
}

func TestMoreWorkOnOneGroupIsNamed(t *testing.T) {
	side := func(rise float64) *Side {
		var records []results.Record
		for i := range 10 {
			records = append(records, worked(0.1, func(r *results.Record) { r.InstanceHash, r.Group = fmt.Sprint(i), fmt.Sprint("g", i) }))
		}
		records[9].Work *= rise
		return workSide(records...)
	}
	c := mustCompare(t, side(1), side(1.02), byWork)
	if len(c.Works) != 2 || c.Works[0].Verdict != Same || c.Works[1].Group != "g9" || c.Works[1].Label() != "+2.0%" || c.Err() == nil {
		t.Errorf("%+v", c.Works)
	}
}

func TestWorkIsOnlyListedBesideTime(t *testing.T) {
	c := mustCompare(t, sideOf(worked(0.1)), sideOf(worked(0.2)), Defaults)
	var out strings.Builder
	if err := c.WriteText(&out); err != nil || c.Err() != nil || !strings.Contains(out.String(), "100.00  more work") {
		t.Errorf("%v, %v:\n%s", err, c.Err(), &out)
	}
}
