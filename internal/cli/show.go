package cli

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/cli/solve"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

type showFlags struct {
	solver        string
	log, instance bool
	files         *solve.Files
}

func newShowCommand() *cobra.Command {
	var f showFlags
	cmd := &cobra.Command{
		Use:   "show DIR INSTANCE",
		Short: "Print or draw a schedule that a run directory stores",
		Long: `Print the best stored schedule of INSTANCE as a solution file, after checking it
again. INSTANCE is a name in DIR's records, or the key of one run. For a problem
of your own, print the answer as the solver gave it.`,
		Example: `  schedbench show out/kress kress_families=5_001 > best.json
  schedbench show out/kress kress_families=5_001 --gantt best.png
  schedbench show out/mine wt40_001 --solver mine --log`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error { return f.show(cmd, args[0], args[1]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.solver, "solver", "", "take only the runs of the solver of this `NAME`, or of a label such as 'sa alpha=0.9'")
	flags.BoolVar(&f.log, "log", false, "print the kept logs of the runs instead")
	flags.BoolVar(&f.instance, "instance", false, "print the instance instead")
	f.files = addScheduleFlags(cmd)
	for _, other := range []string{"csv", "xlsx", "gantt"} {
		cmd.MarkFlagsMutuallyExclusive("log", "instance", other)
	}
	return cmd
}

func (f *showFlags) show(cmd *cobra.Command, dir, name string) error {
	manifest, err := results.ReadManifest(dir)
	if err = errors.Join(err, f.files.Check()); err != nil {
		return badInput(err)
	}
	runs, err := stored.Runs(dir, name, f.solver, solverLabel)
	if err != nil {
		return badInput(err)
	}
	if f.log {
		return showLogs(cmd, dir, runs)
	}
	var best *stored.Schedule
	var of *results.Record
	if !f.instance {
		if best, of, err = stored.Best(dir, runs, f.solver == "" && name != runs[0].Key); err != nil {
			return err
		}
		if best == nil {
			return badInput(fmt.Errorf("%s stores no such schedule; a run's is stored if it beats all before it, or if the config has keep: [schedules]", dir))
		}
	}
	in, err := findInstance(dir, manifest, &runs[0])
	out := cmd.OutOrStdout()
	switch {
	case err != nil:
	case in.Instance == nil && f.files.Any():
		err = badInput(fmt.Errorf("schedbench cannot draw or tabulate the answers of %s, a problem of your own", in.Problem))
	case in.Instance == nil && f.instance:
		_, err = out.Write(in.Data)
	case in.Instance == nil:
		_, err = out.Write(best.Answer())
	case f.instance:
		if in.TimeDecimals > 0 || in.CostDecimals > 0 {
			say(cmd, "note", []string{fmt.Sprintf("the instance has times × 10^%d and costs × 10^%d", in.TimeDecimals, in.CostDecimals)})
		}
		err = input.Write(out, in.Bare(), "json")
	default:
		err = f.showSchedule(out, in, best, of)
	}
	return err
}

// solverLabel is what a report calls the run's solver.
func solverLabel(r *results.Record) string {
	s := analysis.Solver{Name: r.Solver, Eps: r.Eps, Tuning: analysis.NewTuning(r.SolverParams, r.Threads)}
	return s.Label()
}

func findInstance(dir string, manifest results.Manifest, r *results.Record) (stored.Instance, error) {
	exp, err := config.Restore(manifest)
	if err != nil {
		return stored.Instance{}, err
	}
	for _, g := range exp.Groups {
		if g.Name == r.Group {
			exp.Groups = []config.Group{g} // no other need be generated
		}
	}
	all, err := stored.OpenInstances(dir, exp.Generated())
	if err != nil {
		return stored.Instance{}, err
	}
	defer all.Close()
	in, err := all.Find(r.InstanceHash)
	if in.Name = r.Instance; err != nil {
		return in, fmt.Errorf("%s: %w", r.Instance, err)
	}
	return in, nil
}

func (f *showFlags) showSchedule(out io.Writer, in stored.Instance, s *stored.Schedule, of *results.Record) error {
	schedule, e, err := s.Evaluate(in.Item)
	if err == nil && in.Cost(e.Objective) != s.Objective.String() {
		err = fmt.Errorf("it is stored with the objective %s, but costs %s", s.Objective, in.Cost(e.Objective))
	}
	if err != nil {
		return fmt.Errorf("%s:%d: %w", s.File, s.Line, err)
	}
	var a solution.Answer
	a.Adopt(problems.Solution{Status: problems.StatusFeasible, Schedule: schedule, Objective: e.Objective}, e)
	if of != nil {
		a.Solver, a.Eps, a.Params, a.Seed, a.Threads, a.Seconds = of.Solver, of.Eps, of.SolverParams, of.Seed, of.Threads, of.Seconds
		if of.Status.HasSchedule() {
			a.Status, a.LowerBound, a.CutOff = of.Status, of.LowerBound, of.CutOff
			a.Work, a.CutBy = of.Work, of.CutBy
		}
	}
	if f.files.Any() {
		return f.files.Write(in.Item, a)
	}
	return solution.Write(out, in.Item, a)
}

func showLogs(cmd *cobra.Command, dir string, runs []results.Record) error {
	shown := false
	for _, r := range runs {
		file, err := os.Open(filepath.Join(dir, layout.Log(r.Key, r.Build)))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		shown = true
		say(cmd, "log", []string{fmt.Sprintf("%s on %s, key %s", solverLabel(&r), r.Instance, r.Key)})
		text, err := gzip.NewReader(file)
		if err == nil {
			_, err = io.Copy(cmd.OutOrStdout(), text)
		}
		if err = errors.Join(err, file.Close()); err != nil {
			return fmt.Errorf("%s: %w", file.Name(), err)
		}
	}
	if !shown {
		return badInput(fmt.Errorf("%s has no such log; a command's is kept if the config has keep: [logs]", dir))
	}
	return nil
}
