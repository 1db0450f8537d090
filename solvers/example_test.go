package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

func Example() {
	in := &problems.BiasedTardiness{Due: 6, Jobs: []problems.BiasedTardinessJob{
		{ID: "a", Time: 5, Weight: 2, Bias: 12},
		{ID: "b", Time: 7, Weight: 3, Bias: 14},
		{ID: "c", Time: 3, Weight: 4, Bias: 9},
	}}
	if err := in.Validate(); err != nil {
		log.Fatal(err)
	}
	exact, _ := solvers.Find(in.Kind(), "exact")
	solution, err := exact.Solve(context.Background(), in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	checked, err := problems.Check(in, solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, checked.Objective)
	for _, slot := range checked.Slots {
		fmt.Println(in.JobID(slot.Job), slot.Start, slot.End)
	}
	// Output:
	// optimal 56
	// c 0 3
	// b 3 10
	// a 10 15
}
