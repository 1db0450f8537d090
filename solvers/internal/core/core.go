// Package core holds what the algorithms of all problems share: their options,
// the meter that enforces their limits, and exact integer arithmetic.
package core

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// Options mirrors solvers.Options, which documents the fields.
type Options struct {
	Eps         float64
	Memory      int64
	UpperBound  int64
	Trace       bool
	Progress    func(best, lowerBound int64)
	Incumbent   func(best int64, schedule func() problems.Schedule)
	Seed        uint64
	Threads     int
	Params      map[string]string
	WorkLimit   float64
	Worked      func(work float64)
	Certificate io.Writer
}

// Count returns a parameter that is a whole number, or 0 if it is not given.
func (o Options) Count(name string) int64 {
	n, _ := strconv.ParseInt(o.Params[name], 10, 64) // Solve has checked it
	return n
}

// Report tells the caller of a new best value or bound.
func (o Options) Report(best, lowerBound int64) {
	if o.Progress != nil {
		o.Progress(best, lowerBound)
	}
}

// Hand gives the caller a better schedule, which costs at most best. The function is
// called later and from another goroutine, if at all, so it may read only what
// never changes again.
func (o Options) Hand(best int64, schedule func() problems.Schedule) {
	if o.Incumbent != nil {
		o.Incumbent(best, schedule)
	}
}

// HandOrder is Hand for an order of job indices, which it copies.
func (o Options) HandOrder(best int64, order []int) {
	if o.Incumbent != nil {
		kept := slices.Clone(order)
		o.Incumbent(best, func() problems.Schedule { return Sequence(kept) })
	}
}

var (
	// ErrMemory ends a solve as memout.
	ErrMemory = errors.New("the solver needs more memory than its limit")
	// ErrRefused is wrapped by a solver that cannot take an instance.
	ErrRefused = errors.New("the solver refuses this instance")
)

// Names of the figures that several solvers report.
const (
	FigureStates     = "states"      // states kept, summed over all stages and passes
	FigurePeakStates = "peak_states" // most states kept at one stage
	FigureLB         = instance.FigureLB
	FigureUB         = instance.FigureUB
	FigureMinMax     = instance.FigureMinMax
)

// Bounded returns a schedule with a lower bound, as optimal if they meet.
func Bounded(s problems.Schedule, objective, lowerBound int64) problems.Solution {
	status := problems.StatusFeasible
	if lowerBound == objective {
		status = problems.StatusOptimal
	}
	return problems.Solution{Status: status, Schedule: s, Objective: objective, LowerBound: lowerBound}
}

// Sequence turns an order of job indices into a schedule.
func Sequence[T int | int32](order []T) problems.Schedule {
	s := make(problems.Schedule, len(order))
	for i, j := range order {
		s[i].Job = int(j)
	}
	return s
}
