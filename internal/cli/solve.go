package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/cli/solve"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
)

type solveFlags struct {
	solver, timeLimit, memoryLimit string
	workLimit                      string
	eps                            float64
	json                           bool
	params                         []string
	seed                           uint64
	threads                        int
	input                          *inputFlags
	files                          *solve.Files
}

func newSolveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve one instance and show its schedule",
		Long: `Solve one instance, check the answer, and print a summary and the schedule.

FILE is a job table (CSV, TSV or xlsx), a JSON instance, or a file of a public
benchmark set; "-" reads standard input. What had to be assumed about it goes
to standard error. A long solve shows its best value and bound there too, and
Ctrl-C prints the best schedule so far. A table that assigns its jobs to
machines is solved machine by machine.`,
		Example: `  schedbench solve jobs.csv
  schedbench solve jobs.csv --problem weighted-tardiness --setup-matrix changes.csv
  schedbench solve jobs.xlsx --column p=Runtime --xlsx plan.xlsx --gantt plan.png
  schedbench solve jobs.csv --solver fptas --eps 0.1 --json
  schedbench solve sch100.txt --instance 3 --h 0.4 --time-limit 10s`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.solver, "solver", "exact", "the solver's `NAME`; 'schedbench list' shows them")
	flags.Float64Var(&f.eps, "eps", 0, "the `EPS` of an approximation scheme, such as 0.1")
	flags.StringArrayVar(&f.params, "param", nil, "set a parameter of the solver, as `KEY=VALUE`; may be repeated")
	flags.Uint64Var(&f.seed, "seed", 1, "the `SEED` of a solver that draws random numbers")
	flags.IntVar(&f.threads, "threads", 1, "the number `N` of cores for a solver that can use several")
	flags.StringVar(&f.timeLimit, "time-limit", "", "stop after this `TIME`, such as 10s (default: no limit)")
	flags.StringVar(&f.workLimit, "work-limit", "", "stop after this much counted `WORK`, the same on every machine; 1 is about a second")
	flags.StringVar(&f.memoryLimit, "memory-limit", "2GiB", "the solver's memory, as a `SIZE`")
	flags.BoolVar(&f.json, "json", false, "print the solution as JSON")
	f.files = addScheduleFlags(cmd)
	flags.StringVar(&f.files.Certificate, "certificate", "", "write a proof of the lower bound to this `FILE`, and check it (exact on setup-cost)")
	f.input = addInputFlags(cmd)
	return cmd
}

func addScheduleFlags(cmd *cobra.Command) *solve.Files {
	files := &solve.Files{}
	cmd.Flags().StringVar(&files.CSV, "csv", "", "write the schedule to this CSV `FILE`")
	cmd.Flags().StringVar(&files.XLSX, "xlsx", "", "write the summary and the schedule to this workbook `FILE`")
	cmd.Flags().StringVar(&files.Gantt, "gantt", "", "draw a Gantt chart in this `FILE`: .png, .svg or .pdf")
	return files
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	req := solve.Request{Eps: f.eps, Seed: f.seed, Threads: f.threads, Progress: cmd.ErrOrStderr()}
	var err error
	if req.Params, err = parseParams(f.params); err != nil {
		return badInput(err)
	}
	if f.threads < 1 {
		return badInput(fmt.Errorf("--threads must be at least 1, not %d", f.threads))
	}
	if cmd.Flags().Changed("time-limit") {
		if req.TimeLimit, err = config.ParseTime(f.timeLimit); err != nil {
			return badInput(fmt.Errorf("--time-limit: %w", err))
		}
	}
	if cmd.Flags().Changed("work-limit") {
		if req.WorkLimit, err = config.ParseWork(f.workLimit); err != nil {
			return badInput(fmt.Errorf("--work-limit: %w", err))
		}
	}
	if req.Memory, err = config.ParseBytes(f.memoryLimit); err != nil {
		return badInput(fmt.Errorf("--memory-limit: %w", err))
	}
	if err := f.files.Check(path); err != nil {
		return badInput(err)
	}
	written := outlastPipes(f.files.Any())
	defer written()
	items, err := f.input.readMachines(cmd, path)
	if err != nil {
		return err
	}
	var eps *float64
	if cmd.Flags().Changed("eps") {
		eps = &f.eps
	}
	if req.Solver, err = solve.Choose(items[0].Instance.Kind(), f.solver, eps); err != nil {
		return badInput(err)
	}
	if err := req.Solver.CheckParams(req.Params); err != nil {
		return badInput(fmt.Errorf("--param: %w", err))
	}
	req.Certify = f.files.Certificate != ""
	if err := req.Solver.CheckCertifies(); req.Certify && err != nil {
		return badInput(fmt.Errorf("--certificate: %w", err))
	}
	if cmd.Flags().Changed("seed") && !req.Solver.Seeded {
		say(cmd, "note", []string{f.solver + " draws no random numbers, so --seed changes nothing"})
	}
	if req.WorkLimit > 0 && !req.Solver.CountsWork {
		if req.TimeLimit == 0 {
			return badInput(fmt.Errorf("%s counts no work, so --work-limit cannot stop it; give --time-limit", f.solver))
		}
		say(cmd, "note", []string{f.solver + " counts no work, so --work-limit changes nothing"})
	}
	if f.threads > 1 && !req.Solver.Parallel {
		say(cmd, "note", []string{f.solver + " uses one core, so --threads changes nothing"})
	}
	if len(items) == 1 {
		return f.solveOne(cmd, items[0], req, *f.files, written)
	}
	return f.solveMachines(cmd, path, items, req)
}

// solveMachines solves each machine's jobs in turn, each with the whole of the limits and files of its own.
func (f *solveFlags) solveMachines(cmd *cobra.Command, path string, items []instance.Item, req solve.Request) error {
	files := make([]solve.Files, len(items))
	taken := map[string]bool{}
	for i, item := range items {
		tag := notInFileName.ReplaceAllString(item.Machine, "_")
		for taken[strings.ToLower(tag)] {
			tag += "_"
		}
		taken[strings.ToLower(tag)] = true
		files[i] = solve.Files{CSV: tagged(f.files.CSV, tag), XLSX: tagged(f.files.XLSX, tag), Gantt: tagged(f.files.Gantt, tag)}
		files[i].Certificate = tagged(f.files.Certificate, tag)
		if err := files[i].Check(path); err != nil {
			return badInput(err)
		}
	}
	if f.files.Any() {
		say(cmd, "note", []string{"each machine has files of its own, such as " + cmp.Or(files[0].CSV, files[0].XLSX, files[0].Gantt, files[0].Certificate)})
	}
	var errs []error
	for i, item := range items {
		if i > 0 && !f.json {
			_, _ = fmt.Fprintln(cmd.OutOrStdout()) // the summary after it reports a failure
		}
		if err := f.solveOne(cmd, item, req, files[i], func() {}); err != nil {
			errs = append(errs, fmt.Errorf("machine %q: %w", item.Machine, err))
		}
		if cmd.Context().Err() != nil {
			break
		}
	}
	return errors.Join(errs...)
}

var notInFileName = regexp.MustCompile(`[^\pL\pN-]+`)

// tagged puts a tag before the extension of a path, unless that is empty.
func tagged(path, tag string) string {
	if path == "" {
		return ""
	}
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + "." + tag + extension
}

// solveOne solves an instance, and calls written once its files are.
func (f *solveFlags) solveOne(cmd *cobra.Command, item instance.Item, req solve.Request, files solve.Files, written func()) error {
	// The collector then keeps a solver's garbage within the limit too.
	unlimited := debug.SetMemoryLimit(req.Memory)
	answer, err := solve.Run(cmd.Context(), item, req)
	debug.SetMemoryLimit(unlimited)
	if err != nil {
		return badInput(fmt.Errorf("%s: %w", f.solver, err))
	}
	interrupted := cmd.Context().Err()

	var unwritten error
	if !answer.Status.Failed() {
		unwritten = files.Write(item, answer)
	}
	if unwritten == nil {
		written()
	}
	if f.json {
		err = solution.Write(cmd.OutOrStdout(), item, answer)
	} else if !answer.Status.Failed() {
		err = solve.WriteText(cmd.OutOrStdout(), item, answer)
	}
	if answer.Status.Failed() {
		return errors.Join(errors.New(answer.Reason), err, interrupted)
	}
	if err = errors.Join(unwritten, err); err != nil {
		return err
	}
	return interrupted
}

func parseParams(pairs []string) (map[string]string, error) {
	params := map[string]string{}
	for _, pair := range pairs {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, fmt.Errorf("--param: %q is not KEY=VALUE", pair)
		}
		if _, twice := params[key]; twice {
			return nil, fmt.Errorf("--param: %s is set twice", key)
		}
		params[key] = value
	}
	return params, nil
}

// outlastPipes keeps a reader that leaves early, such as head, from ending the
// process before its files are written. The result says that they are.
func outlastPipes(hasFiles bool) (written func()) {
	broken := make(chan os.Signal, 1)
	if hasFiles {
		signal.Notify(broken, syscall.SIGPIPE)
	}
	return func() { signal.Stop(broken) }
}
