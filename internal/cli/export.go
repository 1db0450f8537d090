package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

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
	model := cmd.Flags().String("model", "compact", "the `MODEL`: compact, or for "+problemsWith("paper")+" also paper")
	out := cmd.Flags().String("out", "-", "write to `FILE`, or to standard output for -")
	offer(cmd, "model", models)
	source := addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !slices.Contains(models, *model) {
			return badInput(message.Unknown("model", *model, models))
		}
		if *out == "" {
			return badInput(errors.New("--out needs the name of a file"))
		}
		if textfile.Same(args[0], *out) {
			return badInput(fmt.Errorf("--out would overwrite the input %s", args[0]))
		}
		defer outlastPipes(*out != "-")()
		item, err := source.read(cmd, args[0])
		if err != nil {
			return err
		}
		solver, ok := solvers.Find(item.Instance.Kind(), modelSolvers[*model])
		if !ok {
			return badInput(fmt.Errorf("%s is a %s instance, and only %s has the model %s", args[0], item.Instance.Kind(), problemsWith(*model), *model))
		}
		if item.TimeDecimals > 0 || item.CostDecimals > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "note: the model has times × 10^%d and costs × 10^%d\n", item.TimeDecimals, item.CostDecimals)
		}
		write := func(w io.Writer) error { return solver.WriteModel(w, item.Instance) }
		_, err = interruptible(cmd.Context(), func() (none struct{}, err error) {
			if *out == "-" {
				return none, write(cmd.OutOrStdout())
			}
			return none, textfile.Save(*out, write)
		})
		if errors.Is(err, solvers.ErrRefused) {
			return badInput(fmt.Errorf("%s: %w", args[0], err))
		}
		return err
	}
	return cmd
}

func problemsWith(model string) string {
	return message.Join(slices.DeleteFunc(problems.Kinds(), func(kind problems.Kind) bool {
		_, ok := solvers.Find(kind, modelSolvers[model])
		return !ok
	}))
}
