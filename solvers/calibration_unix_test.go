//go:build unix

package solvers_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

var calibrationWork = flag.Float64("calibration.work", 0.15, "the work limit of each solve in BenchmarkSecondsPerUnit")

// Shorter solves are mostly the cost of starting, and the system times them poorly.
const shortestTimed = 50 * time.Millisecond

// mostJobs keeps the instances of the quickest rules small in memory.
const mostJobs = 1 << 20

func userTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on bad arguments.
	return time.Duration(usage.Utime.Nano())
}

// BenchmarkSecondsPerUnit prints the user CPU time of a unit of work for each solver on each
// testbed, at the first size that takes long enough, and the spread. Run it with -benchtime 1x.
func BenchmarkSecondsPerUnit(b *testing.B) {
	var rates []float64
	for _, bed := range testbeds {
		b.Run(bed.String(), func(b *testing.B) { rates = append(rates, calibrate(b, bed)...) })
	}
	if len(rates) == 0 {
		return
	}
	slices.Sort(rates)
	least, most := rates[0], rates[len(rates)-1]
	fmt.Printf("%d solves take from %.2f to %.2f s a unit, median %.2f: a spread of %.1f\n",
		len(rates), least, most, rates[len(rates)/2], most/least)
}

func calibrate(b *testing.B, bed testbed) (rates []float64) {
	b.ReportMetric(0, "ns/op")
	in, waiting := bed.smallInstance(b)
	for size := bed.small; len(waiting) > 0; {
		waiting = slices.DeleteFunc(waiting, func(s solvers.Solver) bool {
			sol, took, err := timed(b, s, in)
			if err != nil || took < shortestTimed {
				return err != nil || sol.CutOff
			}
			rate := took.Seconds() / sol.Work
			rates = append(rates, rate)
			fmt.Printf("%6.2f s a unit: %-11s %7d jobs %6.3f s %-8s %s\n", rate, s.Name, in.Len(), took.Seconds(), sol.Status, bed)
			return true
		})
		if len(waiting) == 0 || in.Len() > mostJobs/3 {
			break
		}
		size *= 3
		var err error
		if in, err = bed.generate(size); err != nil {
			break // The generator goes no further.
		}
	}
	return rates
}

// timed returns an error only for a solver that refuses.
func timed(b *testing.B, s solvers.Solver, in problems.Instance) (problems.Solution, time.Duration, error) {
	// The deadline is for a solver that counts far too little.
	ctx, cancel := context.WithTimeout(b.Context(), time.Duration(30**calibrationWork*float64(time.Second)))
	defer cancel()
	runtime.GC()
	before := userTime()
	sol, err := s.Solve(ctx, in, solvers.Options{Eps: 0.01, Seed: 1, WorkLimit: *calibrationWork})
	took := userTime() - before
	if err != nil && !errors.Is(err, solvers.ErrRefused) {
		b.Fatal(err)
	}
	return sol, took, err
}
