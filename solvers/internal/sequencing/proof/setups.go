package proof

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// EntrySetups returns the shortest setup with which each family can begin.
func EntrySetups(s *shop.Shop) []int64 {
	entry := slices.Repeat([]int64{problems.MaxValue}, s.Families)
	for _, job := range s.Jobs {
		entry[job.Family] = min(entry[job.Family], job.Setup)
	}
	for from, row := range s.Matrix {
		for to, setup := range row {
			if from != to {
				entry[to] = min(entry[to], setup)
			}
		}
	}
	return entry
}
