package biasedtardiness

import (
	"fmt"
	"strings"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Traces are for worked examples, and grow with n².
const (
	maxTraceJobs   = 20
	maxTraceStates = 64
)

// newTrace returns nil unless a trace is wanted and the instance is small.
func newTrace(in *problems.BiasedTardiness, opts core.Options) map[string]string {
	if !opts.Trace || len(in.Jobs) > maxTraceJobs {
		return nil
	}
	return map[string]string{}
}

func formatSequence(in *problems.BiasedTardiness, order []int) string {
	ids := make([]string, len(order))
	for i, j := range order {
		ids[i] = in.JobID(j)
	}
	return strings.Join(ids, " ")
}

func formatStates(list []states.State) string {
	var words []string
	for _, s := range list[:min(len(list), maxTraceStates)] {
		words = append(words, fmt.Sprintf("%d,%d", s.Time, s.Cost))
	}
	if len(list) > maxTraceStates {
		words = append(words, fmt.Sprintf("and %d more", len(list)-maxTraceStates))
	}
	return strings.Join(words, " ")
}
