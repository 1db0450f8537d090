package schedbench_test

import (
	"context"
	"fmt"
	"log"

	"github.com/schedbench/schedbench"
	"github.com/schedbench/schedbench/solvers"
)

func ExampleRead() {
	items, err := schedbench.Read("examples/weighted-tardiness.csv", "problem=weighted-tardiness")
	if err != nil {
		log.Fatal(err)
	}
	in := items[0].Instance
	exact, _ := solvers.Find(in.Kind(), "exact")
	solution, err := exact.Solve(context.Background(), in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, solution.Objective)
	// Output: optimal 17
}
