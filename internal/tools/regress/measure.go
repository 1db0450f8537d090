package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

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

// measure runs trials of three fresh runs each: two unchanged, and one with a
// change for the worse, each time in another solver.
func measure(ctx context.Context) error {
	victims, err := suiteSolvers()
	if err != nil {
		return err
	}
	program, err := buildPlanted(ctx)
	if err != nil {
		return err
	}
	err = measureWork(ctx, program, victims)
	if err != nil || *workOnly {
		return err
	}
	return measureTime(ctx, program, victims)
}

// measureWork makes one run a side, with other instances in each trial. The old side
// stands for another machine: it has one worker, and no optional processor features.
func measureWork(ctx context.Context, program string, victims []compare.Solver) error {
	opts := compare.Defaults
	opts.Threshold = compare.WorkThreshold
	s := &score{clock: compare.Work}
	for trial := range *trials {
		victim := victims[trial%len(victims)]
		name := string(victim.Problem) + "/" + victim.Name
		dir := filepath.Join(*out, fmt.Sprintf("work-trial-%02d", trial+1))
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
		sides := []side{
			{program: program, config: suite, dir: filepath.Join(dir, "old"), env: []string{"GODEBUG=cpu.all=off"}},
			{program: program, config: suite, dir: filepath.Join(dir, "same")},
			{program: program, config: suite, dir: filepath.Join(dir, "planted"), env: []string{workVictimVariable + "=" + name}},
		}
		for i, workers := range []string{"1", "2", "2"} {
			if err := sides[i].run(ctx, "--repeats", "1", "--workers", workers, "--seed", strconv.Itoa(trial+1)); err != nil {
				return err
			}
		}
		outcome, err := s.add(ctx, sides, victim, opts)
		if err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "trial %d, %s, %s: %s\n", trial+1, name, s.clock, outcome)
	}
	err := writeScores(fmt.Sprintf("%d trials, one run a side, 2%% more work", *trials), s)
	if s.falseAlarms+s.bystanders > 0 || s.found < *trials {
		err = errors.Join(err, errors.New("by work, every rise must be found, with no false alarm"))
	}
	return err
}

func measureTime(ctx context.Context, program string, victims []compare.Solver) error {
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
	err := writeScores(fmt.Sprintf("%d trials, %d repeats, %s", *trials, *repeats, mode), scores...)
	for _, s := range scores {
		if 20*s.falseAlarms > *trials || 20*s.found < 19**trials {
			err = errors.Join(err, fmt.Errorf("%s gives more than 1 false alarm or finds fewer than 19 slowdowns in 20", s.clock))
		}
	}
	return err
}

func writeScores(title string, scores ...*score) error {
	t := table.Table{Title: title, Header: []string{"clock", "false alarms", "slowdowns found", "another solver blamed too", "median measured slowdown"}}
	for _, s := range scores {
		t.Add(table.Text(string(s.clock)), table.Int(s.falseAlarms), table.Int(s.found), table.Int(s.bystanders), table.Text(compare.Percent(stat.Median(s.sizes))))
	}
	return t.WriteText(os.Stdout)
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
	for _, w := range slowed.Works {
		if w.Solver == victim && w.Group == "" && slowed.ByWork() {
			s.sizes = append(s.sizes, w.Ratio)
			outcome += fmt.Sprintf(" (%s)", w.Label())
		}
	}
	if others := slices.DeleteFunc(slowed.Slower(), func(other compare.Solver) bool { return other == victim }); len(others) > 0 {
		outcome += fmt.Sprint(", also blamed ", others)
		s.bystanders++
	}
	if same.ByWork() && (len(same.Works) > 0 || same.WorkPairs.Compared < same.Pairs) {
		outcome += fmt.Sprintf(", but of %d unchanged pairs %d were compared, and the work of %d solvers differs", same.Pairs, same.WorkPairs.Compared, len(same.Works))
	}
	if err := same.Err(); err != nil {
		outcome += fmt.Sprint(", FALSE ALARM: ", err, same.Slower())
		s.falseAlarms++
	}
	return outcome, nil
}
