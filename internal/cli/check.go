package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/cli/solve"
	"github.com/schedbench/schedbench/internal/input/solution"
)

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check INSTANCE SOLUTION",
		Short: "Check a solution against its instance",
		Long: `Check that a solution's schedule is allowed, compute its cost from the problem's
definition, and hold the claimed objective, bound and times against it and
against a published optimum. Without one or a certificate, a claim to be optimal
is not checked.
Where the machine may idle, a schedule with times is costed by those times, and a
bare order gets its best ones.

INSTANCE is any file that solve reads, and SOLUTION is JSON as from solve --json.
Either may be "-" for standard input. Exit status: 0 for a valid solution, 1 for
a wrong one or a certificate that does not prove its claim, 2 if a file cannot
be read.`,
		Example: `  schedbench check instance.json solution.json
  schedbench solve jobs.csv --json | schedbench check jobs.csv -`,
		Args: cobra.ExactArgs(2),
	}
	cmd.Flags().SortFlags = false
	files, source := addScheduleFlags(cmd), addInputFlags(cmd)
	proof := cmd.Flags().String("certificate", "", "check the claimed bound against this `FILE` from solve --certificate")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "-" && args[1] == "-" {
			return badInput(errors.New("only one of INSTANCE and SOLUTION can be standard input"))
		}
		if err := files.Check(args[0], args[1], *proof); err != nil {
			return badInput(err)
		}
		written := outlastPipes(files.Any())
		defer written()
		item, err := source.read(cmd, args[0])
		if err != nil {
			return err
		}
		name, data, err := loadArgument(cmd, args[1])
		if err != nil {
			return badInput(err)
		}
		sol, err := solution.Read(name, data, item)
		switch {
		case errors.Is(err, solution.ErrWrongAnswer):
			return err
		case err != nil:
			return badInput(err)
		case sol.Status.Failed():
			return fmt.Errorf("%s: the solution's own status is %s", name, sol.Status)
		}
		answer, err := solve.Review(item, sol)
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("certificate") {
			if err := checkCertificateFile(cmd.Context(), item, sol, *proof); err != nil {
				return err
			}
			answer.Certified = true
		}
		if err = files.Write(item, answer); err == nil {
			written()
		}
		return errors.Join(err, solve.WriteSummary(cmd.OutOrStdout(), item, answer))
	}
	return cmd
}
