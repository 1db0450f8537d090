package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
)

// stdinName is what messages call the file "-".
const stdinName = "standard input"

// inputFlags holds the flags of a command that reads one instance.
type inputFlags struct{ opts input.Options }

// optionFlag is a flag that sets one reader option.
type optionFlag struct {
	opts *input.Options
	key  string
	// isSwitch says that the flag takes no value.
	isSwitch bool
}

func (f optionFlag) Set(value string) error { return f.opts.Set(f.key, value) }
func (optionFlag) String() string           { return "" }

func (f optionFlag) Type() string {
	if f.isSwitch {
		return "bool"
	}
	return "string"
}

// addInputFlags gives cmd a flag for each reader option.
func addInputFlags(cmd *cobra.Command) *inputFlags {
	in := &inputFlags{}
	for _, option := range input.AllOptions() {
		help := option.Help
		if option.Choices != nil {
			help += ": " + strings.Join(option.Choices, ", ")
		}
		flag := cmd.Flags().VarPF(optionFlag{&in.opts, option.Key, option.Switch}, option.Flag(), "", help)
		if option.Switch {
			flag.NoOptDefVal = "true"
		}
		offer(cmd, option.Flag(), option.Choices)
	}
	return in
}

// read returns the one instance in path, or on standard input for "-", and
// prints what was assumed. Its errors are bad input.
func (in *inputFlags) read(cmd *cobra.Command, path string) (instance.Item, error) {
	items, err := in.readMachines(cmd, path)
	if err != nil {
		return instance.Item{}, err
	}
	if len(items) > 1 {
		return instance.Item{}, badInput(fmt.Errorf("%s: its jobs are on %d machines, from %q to %q; choose one with --machine NAME",
			path, len(items), items[0].Machine, items[len(items)-1].Machine))
	}
	return items[0], nil
}

// readMachines is read, but returns an instance for each machine of a table that has several.
func (in *inputFlags) readMachines(cmd *cobra.Command, path string) ([]instance.Item, error) {
	items, err := in.readAll(cmd, path)
	if err != nil {
		return nil, badInput(err)
	}
	if len(items) > 1 && items[0].Machine == "" {
		return nil, badInput(fmt.Errorf("%s: %d instances match, from %s to %s; choose one with --instance NAME, or --instance NUMBER (and --h for an sch file)",
			path, len(items), items[0].Name, items[len(items)-1].Name))
	}
	say(cmd, "note", ofMachines(items, func(item instance.Item) []string { return item.Notes }))
	say(cmd, "warning", ofMachines(items, func(item instance.Item) []string { return item.Warnings }))
	return items, nil
}

// ofMachines lists once what is said of all machines, and then the rest with each machine's name.
func ofMachines(items []instance.Item, said func(instance.Item) []string) []string {
	common := slices.DeleteFunc(slices.Clone(said(items[0])), func(line string) bool {
		return slices.ContainsFunc(items, func(item instance.Item) bool { return !slices.Contains(said(item), line) })
	})
	lines := common
	for _, item := range items {
		for _, line := range said(item) {
			if !slices.Contains(common, line) {
				lines = append(lines, fmt.Sprintf("machine %q: %s", item.Machine, line))
			}
		}
	}
	return lines
}

func (in *inputFlags) readAll(cmd *cobra.Command, path string) ([]instance.Item, error) {
	if path != "-" {
		return interruptible(cmd.Context(), func() ([]instance.Item, error) { return input.ReadFile(path, in.opts) })
	}
	name, data, err := loadArgument(cmd, path)
	if err != nil {
		return nil, err
	}
	return input.Read(name, data, in.opts)
}

// loadArgument returns the content of a file, or of standard input for "-".
func loadArgument(cmd *cobra.Command, path string) (name string, data []byte, err error) {
	name, load := path, func() ([]byte, error) { return textfile.Load(path) }
	if path == "-" {
		name, load = stdinName, func() ([]byte, error) { return textfile.LoadStream(stdinName, cmd.InOrStdin()) }
	}
	data, err = interruptible(cmd.Context(), load)
	return name, data, err
}

// interruptible lets Ctrl-C end the wait for a pipe, a terminal or a large file.
func interruptible[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
