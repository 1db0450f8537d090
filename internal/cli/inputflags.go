package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/instfile"
)

// stdinName is what messages call the file "-".
const stdinName = "standard input"

// inputFlags holds the flags of a command that reads one instance.
type inputFlags struct{ opts instfile.Options }

// optionFlag is a flag that sets one reader option.
type optionFlag struct {
	opts *instfile.Options
	key  string
}

func (f optionFlag) Set(value string) error { return f.opts.Set(f.key, value) }
func (optionFlag) String() string           { return "" }
func (optionFlag) Type() string             { return "string" }

// addInputFlags gives cmd a flag for each reader option.
func addInputFlags(cmd *cobra.Command) *inputFlags {
	in := &inputFlags{}
	for _, option := range instfile.AllOptions() {
		help := option.Help
		if option.Choices != nil {
			help += ": " + strings.Join(option.Choices, ", ")
		}
		cmd.Flags().Var(optionFlag{&in.opts, option.Key}, option.Flag(), help)
		// This fails only for a flag that does not exist.
		_ = cmd.RegisterFlagCompletionFunc(option.Flag(), cobra.FixedCompletions(option.Choices, cobra.ShellCompDirectiveNoFileComp))
	}
	return in
}

// read returns the one instance in path, or on standard input for "-", and
// prints what was assumed. Its errors are bad input.
func (in *inputFlags) read(cmd *cobra.Command, path string) (instfile.Item, error) {
	items, err := in.readAll(cmd, path)
	if err != nil {
		return instfile.Item{}, badInput(err)
	}
	if len(items) > 1 {
		return instfile.Item{}, badInput(fmt.Errorf("%s: %d instances match, from %s to %s; choose one with --instance NUMBER or --instance NAME",
			path, len(items), items[0].Name, items[len(items)-1].Name))
	}
	for _, note := range items[0].Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
	}
	return items[0], nil
}

func (in *inputFlags) readAll(cmd *cobra.Command, path string) ([]instfile.Item, error) {
	if path != "-" {
		return instfile.ReadFile(path, in.opts)
	}
	data, err := instfile.LoadStream(stdinName, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	return instfile.Read(stdinName, data, in.opts)
}
