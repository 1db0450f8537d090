package ruin

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// required marks the jobs that must be done: those that are not optional, and all that
// they come after.
func required(s *shop.Shop) []bool {
	must := make([]bool, len(s.Jobs))
	var stack []int
	for j := range s.Jobs {
		if !s.IsOptional(j) {
			must[j] = true
			stack = append(stack, j)
		}
	}
	for len(stack) > 0 {
		j := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, i := range s.After(j) {
			if !must[i] {
				must[i] = true
				stack = append(stack, i)
			}
		}
	}
	return must
}

// withPrecedences brings the jobs that each job comes after forward to just before it.
func withPrecedences(s *shop.Shop, priority []int) []int {
	order := make([]int, 0, len(priority))
	seen := make([]bool, len(s.Jobs))
	var visit func(j int)
	visit = func(j int) {
		if seen[j] {
			return
		}
		seen[j] = true
		for _, i := range s.After(j) {
			visit(i)
		}
		order = append(order, j)
	}
	for _, j := range priority {
		visit(j)
	}
	return order
}

// Start returns the jobs by deadline and due date. It keeps the precedences, and may
// miss deadlines.
func Start(s *shop.Shop) []int {
	order := make([]int, len(s.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(s.Deadline(i), s.Deadline(j)), cmp.Compare(s.Jobs[i].Due, s.Jobs[j].Due))
	})
	must := required(s)
	return withPrecedences(s, slices.DeleteFunc(order, func(j int) bool { return !must[j] }))
}
