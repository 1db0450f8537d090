package generators

import "github.com/schedbench/schedbench/problems"

// partition is the reduction in Theorem 2 of Kovalyov, Potts and Van Wassenhove.
var partition = Generator{
	Name:    "partition",
	Problem: problems.KindLateItems,
	Summary: "the Partition reduction: half of the items can be on time exactly for a yes-instance (Theorem 2)",
	Params: []Param{
		integer("n", "number of jobs", 20, 2, maxJobs),
		integer("range", "largest number, but for one that a planted instance may need", 100, 1, maxRange),
		boolean("planted", "make a yes-instance; otherwise the answer is open", true),
	},
	build: func(s *source, v values) problems.Instance {
		numbers := make([]int64, v["n"])
		for j := range numbers {
			numbers[j] = s.between(1, v["range"])
		}
		if v["planted"] == 1 {
			plantPartition(numbers)
			shuffle(s, numbers)
		}
		var sum int64
		for _, a := range numbers {
			sum += a
		}
		in := &problems.LateItems{}
		for _, a := range numbers {
			in.Jobs = append(in.Jobs, problems.LateItemsJob{Items: a, Time: 1, Setup: a, Due: sum, Weight: 1})
		}
		return in
	},
}

// plantPartition puts each number on the lighter side, and makes the first one
// the difference that remains.
func plantPartition(numbers []int64) {
	var difference int64
	for _, a := range numbers[1:] {
		difference = max(difference-a, a-difference)
	}
	if difference == 0 {
		// Every job needs an item, so tip the balance by one.
		numbers[1]++
		difference = 1
	}
	numbers[0] = difference
}
