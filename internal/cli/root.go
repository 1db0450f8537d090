// Package cli is the command line: a file per command, each of which parses its
// flags and calls the package that does the work.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/version"
)

// selfFlag, as the first argument, makes a one-command program such as cmd/run
// act as all of schedbench, so that it can start itself as a worker or a report.
const selfFlag = "--schedbench"

var commands = []func() *cobra.Command{
	newBenchfmtCommand, newCheckCommand, newCompareCommand, newExportCommand, newFetchCommand, newGenCommand, newHistoryCommand,
	newListCommand, newReportCommand, newRunCommand, newSchemaCommand, newShowCommand, newSolveCommand, newVerifyCommand,
	newWorkerCommand,
}

// Main runs the process's command line and exits. A non-empty only makes the
// program that one command.
func Main(only string) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second one kills at once.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, only, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func execute(ctx context.Context, only string, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) > 0 && args[0] == selfFlag {
		only, args = "", args[1:]
	}
	root := newRoot(only)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	markStart(root, &started)
	refuseUnknownTopics(root)

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "schedbench: interrupted")
		return exitInterrupted
	case !started:
		fmt.Fprintf(stderr, "schedbench: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitBadInput
	}
	fmt.Fprintf(stderr, "schedbench: %v\n", err)
	if _, ok := errors.AsType[inputError](err); ok {
		return exitBadInput
	}
	return exitFailed
}

// markStart tells a command's own errors from cobra's, which are all about usage.
func markStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		markStart(sub, started)
	}
}

// refuseUnknownTopics makes errors of the misuses for which cobra's own commands
// print help and succeed. It must follow SetOut, whose writer they hold on to.
func refuseUnknownTopics(root *cobra.Command) {
	if !root.HasSubCommands() {
		return
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, rest, err := root.Find(args)
				if err == nil && len(rest) > 0 {
					err = fmt.Errorf("unknown help topic %q", strings.Join(args, " "))
				}
				return err
			}
		case "completion":
			cmd.RunE = func(*cobra.Command, []string) error {
				return errors.New("completion needs a shell: bash, fish, powershell or zsh")
			}
		}
	}
}

func newRoot(only string) *cobra.Command {
	root := &cobra.Command{
		Use:   "schedbench",
		Short: "Benchmark single-machine scheduling with due dates, batches and setups",
		Long: `schedbench rebuilds published testbeds, sweeps solvers over them, checks every
schedule, and reports quality and runtime.

Exit status: 0 done (a time-out or an infeasible instance is a result); 1 a wrong
answer, a solver crash, a regression or a failed write; 2 bad usage or input;
130 interrupted.`,
		Example: `  schedbench run kress --out out/kress --report
  schedbench solve jobs.csv
  schedbench list`,
	}
	for _, newCommand := range commands {
		cmd := newCommand()
		if cmd.Name() == only {
			root = cmd
			break
		}
		root.AddCommand(cmd)
	}
	root.Version = version.String()
	root.SilenceErrors, root.SilenceUsage = true, true
	return root
}

// say prints notes or warnings, each after that word.
func say(cmd *cobra.Command, word string, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(cmd.ErrOrStderr(), word+":", line)
	}
}

// offer completes a flag with a few choices. It fails only for a flag that does not exist.
func offer(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
