// Package instfile reads and writes instances and solutions.
package instfile

import "github.com/schedbench/schedbench/problems"

// Item is a validated instance with what its file says about it.
type Item struct {
	// Name is the file's own name for the instance, or empty.
	Name     string
	Instance problems.Instance
	// Optimum is a published optimum, or nil.
	Optimum *int64
	// TimeDecimals and CostDecimals say by which power of ten the user's times
	// and costs were multiplied to make them integers.
	TimeDecimals, CostDecimals int
	// Notes tell the user what was assumed or ignored.
	Notes []string
}
