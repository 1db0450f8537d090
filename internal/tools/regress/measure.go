package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/table"
)

// score counts the outcomes of the trials by one clock.
type score struct {
	clock compare.Clock
	// bystanders counts the trials that also blamed a solver that was not slowed.
	falseAlarms, found, bystanders int
	sizes                          []float64
}

// measure runs trials of three fresh runs each: two at full speed, and one with a
// slowdown, each time in another solver.
func measure(ctx context.Context) error {
	victims, err := suiteSolvers()
	if err != nil {
		return err
	}
	program, err := buildPlanted(ctx)
	if err != nil {
		return err
	}
	opts, stride, mode := compare.Defaults, *repeats, "one run after another"
	if !*apart {
		opts.Drift, stride, mode = 0, 1, "interleaved"
	}
	scores := []*score{{clock: compare.WallTime}, {clock: compare.CPUTime}}
	for trial := range *trials {
		victim := victims[trial%len(victims)]
		name := string(victim.Problem) + "/" + victim.Name
		dir := filepath.Join(*out, fmt.Sprintf("trial-%02d", trial+1))
		sides := []side{
			{program: program, config: suite, dir: filepath.Join(dir, "old")},
			{program: program, config: suite, dir: filepath.Join(dir, "same")},
			{program: program, config: suite, dir: filepath.Join(dir, "planted"), env: []string{victimVariable + "=" + name}},
		}
		if err := timeSides(ctx, stride, sides...); err != nil {
			return err
		}
		for _, s := range scores {
			outcome, err := s.add(ctx, sides, victim, opts)
			if err != nil {
				return err
			}
			fmt.Fprintf(os.Stderr, "trial %d, %s, %s: %s\n", trial+1, name, s.clock, outcome)
		}
	}
	t := table.Table{
		Title:  fmt.Sprintf("%d trials, %d repeats, %s", *trials, *repeats, mode),
		Header: []string{"clock", "false alarms", "slowdowns found", "another solver blamed too", "median measured slowdown"},
	}
	for _, s := range scores {
		t.Add(table.Text(string(s.clock)), table.Int(s.falseAlarms), table.Int(s.found), table.Int(s.bystanders), table.Text(compare.Percent(stat.Median(s.sizes))))
		if 20*s.falseAlarms > *trials || 20*s.found < 19**trials {
			err = errors.Join(err, fmt.Errorf("%s misses the aim of at most 1 false alarm and at least 19 slowdowns found in 20", s.clock))
		}
	}
	return errors.Join(t.WriteText(os.Stdout), err)
}

// suiteSolvers lists the suite's solvers in a fixed, mixed order.
func suiteSolvers() ([]compare.Solver, error) {
	experiment, err := config.Load(suite, config.Overrides{})
	if err != nil {
		return nil, err
	}
	var all []compare.Solver
	for _, group := range experiment.Groups {
		for _, s := range group.Solvers {
			if solver := (compare.Solver{Problem: group.Problem, Name: s.Name, Eps: s.Eps}); !slices.Contains(all, solver) {
				all = append(all, solver)
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all, nil
}

// add scores a trial and describes its outcome.
func (s *score) add(ctx context.Context, sides []side, victim compare.Solver, opts compare.Options) (string, error) {
	var runs []*compare.Side
	for _, side := range sides {
		run, err := compare.Load(ctx, side.dir, s.clock)
		if err != nil {
			return "", err
		}
		runs = append(runs, run)
	}
	same, err := compare.Compare(runs[0], runs[1], opts)
	if err != nil {
		return "", err
	}
	slowed, err := compare.Compare(runs[0], runs[2], opts)
	if err != nil {
		return "", err
	}
	outcome := "MISSED"
	if slices.Contains(slowed.Slower(), victim) {
		outcome = "found"
		s.found++
	}
	for _, t := range slowed.Timings {
		if t.Solver == victim && t.Group == "" {
			s.sizes = append(s.sizes, t.Net)
			outcome += fmt.Sprintf(" (%s, p = %.2g)", compare.Percent(t.Net), t.P)
		}
	}
	if others := slices.DeleteFunc(slowed.Slower(), func(other compare.Solver) bool { return other == victim }); len(others) > 0 {
		outcome += fmt.Sprint(", also blamed ", others)
		s.bystanders++
	}
	if err := same.Err(); err != nil {
		outcome += fmt.Sprint(", FALSE ALARM: ", err, same.Slower())
		s.falseAlarms++
	}
	return outcome, nil
}
