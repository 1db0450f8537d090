package problems_test

import (
	"fmt"
	"log"

	"github.com/schedbench/schedbench/problems"
)

// A shop with downtime, a deadline, a precedence and an order that may be turned down.
func ExampleSequencing() {
	in := &problems.Sequencing{
		Objective: problems.KindTotalCost,
		Downtime:  []problems.Interval{{Start: 8, End: 12}},
		Families:  []problems.SequencingFamily{{ID: "red", Setup: 1, SetupCost: 4}, {ID: "blue", Setup: 2, SetupCost: 6}},
		Jobs: []problems.SequencingJob{
			{ID: "a", Family: 0, Time: 5, Due: 6, Weight: 3},
			{ID: "b", Family: 1, Time: 4, Due: 14, Weight: 1, Deadline: new(int64(20))},
			{ID: "c", Family: 0, Time: 3, Due: 9, Weight: 2, RejectCost: new(int64(7))},
		},
		After: [][]int{nil, {0}, nil},
	}
	if err := in.Validate(); err != nil {
		log.Fatal(err)
	}
	e, err := in.Evaluate(problems.Schedule{{Job: 0}, {Job: 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, slot := range e.Slots {
		fmt.Println(in.JobID(slot.Job), "ends at", slot.End)
	}
	fmt.Println("cost", e.Objective, "with", e.Parts.Rejection, "for leaving out", in.JobID(e.Rejected[0]))
	// Output:
	// a ends at 6
	// b ends at 16
	// cost 19 with 7 for leaving out c
}
