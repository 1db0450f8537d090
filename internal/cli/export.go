package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/suggest"
	"github.com/schedbench/schedbench/solvers"
)

func init() { commands = append(commands, newExportCommand) }

// modelSolvers names the solver that runs on each model.
var modelSolvers = map[string]string{"compact": "milp", "paper": "milp-paper"}

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export FILE",
		Short: "Write an instance's mixed-integer program as an LP file",
		Long: `Write the model that the solver milp runs on, or with --model paper that of
milp-paper, in CPLEX's LP format. It needs no MILP solver. Comments at the top of
the file explain the variables.

FILE is any file that solve reads, or "-" for standard input. Data too large for
floating point, and a model too large to write, are refused with exit status 2.`,
		Example: `  schedbench export jobs.csv --out jobs.lp
  schedbench export instance.json --model paper > paper.lp`,
		Args: cobra.ExactArgs(1),
	}
	models := slices.Sorted(maps.Keys(modelSolvers))
	cmd.Flags().SortFlags = false
	model := cmd.Flags().String("model", "compact", "the `MODEL`: compact, or for setup-cost also paper")
	out := cmd.Flags().String("out", "-", "write to `FILE`, or to standard output for -")
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc("model", cobra.FixedCompletions(models, cobra.ShellCompDirectiveNoFileComp))
	input := addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !slices.Contains(models, *model) {
			return badInput(suggest.Unknown("model", *model, models))
		}
		if *out == "" {
			return badInput(errors.New("--out needs the name of a file"))
		}
		if sameFile(args[0], *out) {
			return badInput(fmt.Errorf("--out would overwrite the input %s", args[0]))
		}
		item, err := input.read(cmd, args[0])
		if err != nil {
			return err
		}
		solver, ok := solvers.Find(item.Instance.Kind(), modelSolvers[*model])
		if !ok {
			return badInput(fmt.Errorf("%s is a %s instance, and only setup-cost has the model %s", args[0], item.Instance.Kind(), *model))
		}
		if item.TimeDecimals > 0 || item.CostDecimals > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "note: the model has times × 10^%d and costs × 10^%d\n", item.TimeDecimals, item.CostDecimals)
		}
		file := &lateFile{path: *out}
		var w io.Writer = file
		if *out == "-" {
			w = cmd.OutOrStdout()
		}
		_, err = interruptible(cmd.Context(), func() (struct{}, error) {
			return struct{}{}, errors.Join(solver.WriteModel(w, item.Instance), file.Close())
		})
		if errors.Is(err, solvers.ErrRefused) {
			return badInput(fmt.Errorf("%s: %w", args[0], err))
		}
		return err
	}
	return cmd
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// lateFile makes its file and folder at the first write, so that a refusal
// leaves an earlier file alone.
type lateFile struct {
	path string
	file *os.File
}

func (f *lateFile) Write(p []byte) (int, error) {
	if f.file == nil {
		err := os.MkdirAll(filepath.Dir(f.path), 0o777)
		if err == nil {
			f.file, err = os.Create(f.path)
		}
		if err != nil {
			return 0, err
		}
	}
	return f.file.Write(p)
}

func (f *lateFile) Close() error {
	if f.file == nil {
		return nil
	}
	return f.file.Close()
}
