package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/schedbench/schedbench/internal/input/config"
)

// configFlags are the flags that override a config.
type configFlags struct {
	set                *pflag.FlagSet
	over               config.Overrides
	seed               uint64
	time, work, memory string
}

// addInstanceFlags adds the overrides that change instances, for a command that
// solves nothing.
func addInstanceFlags(cmd *cobra.Command) *configFlags {
	f := &configFlags{set: pflag.NewFlagSet("config", pflag.ContinueOnError)}
	f.over.InstancesOnly = true
	f.set.Uint64Var(&f.seed, "seed", 0, "use this seed in place of the config's")
	f.set.IntVar(&f.over.Count, "count", 0, "make this many instances in each generated group")
	f.set.StringVar(&f.over.Data, "data", "", "look for the public sets in this `DIR`, in place of the cache")
	cmd.Flags().AddFlagSet(f.set)
	cmd.ValidArgsFunction = completeConfig
	return f
}

// addConfigFlags adds all the overrides.
func addConfigFlags(cmd *cobra.Command) *configFlags {
	f := addInstanceFlags(cmd)
	f.over.InstancesOnly = false
	f.set.StringVar(&f.time, "time-limit", "", "give every run this time limit, such as 10s, or none")
	f.set.StringVar(&f.work, "work-limit", "", "give every run this limit on counted work, or none; 1 is about a second, and the same on every machine")
	f.set.StringVar(&f.memory, "memory-limit", "", "give every run this memory limit, such as 2GiB")
	f.set.IntVar(&f.over.Repeats, "repeats", 0, "repeat every run this many times")
	f.set.StringSliceVar(&f.over.Solvers, "solvers", nil, "run only these of the config's solvers, separated by commas")
	cmd.Flags().AddFlagSet(f.set)
	return f
}

// load reads the config under the overrides and prints its notes.
func (f *configFlags) load(cmd *cobra.Command, nameOrPath string) (*config.Experiment, error) {
	if err := f.parse(); err != nil {
		return nil, badInput(err)
	}
	exp, err := config.Load(nameOrPath, f.over)
	if err != nil {
		return nil, badInput(err)
	}
	say(cmd, "note", exp.Notes)
	say(cmd, "warning", exp.Warnings)
	return exp, nil
}

func (f *configFlags) parse() (err error) {
	given := f.set.Changed
	if given("seed") {
		f.over.Seed = &f.seed
	}
	switch {
	case given("count") && f.over.Count < 1:
		return fmt.Errorf("--count must be at least 1, not %d", f.over.Count)
	case given("repeats") && f.over.Repeats < 1:
		return fmt.Errorf("--repeats must be at least 1, not %d", f.over.Repeats)
	case given("solvers") && len(f.over.Solvers) == 0:
		return errors.New("--solvers names no solver")
	case given("data") && f.over.Data == "":
		return errors.New("--data names no folder")
	}
	if given("data") {
		// Slurm's tasks get this flag, and start in another folder.
		if f.over.Data, err = filepath.Abs(f.over.Data); err != nil {
			return fmt.Errorf("--data: %w", err)
		}
	}
	if given("time-limit") {
		if f.over.Time, err = config.OrNone(config.ParseTime)(f.time); err != nil {
			return fmt.Errorf("--time-limit: %w", err)
		}
	}
	if given("work-limit") {
		if f.over.Work, err = config.OrNone(config.ParseWork)(f.work); err != nil {
			return fmt.Errorf("--work-limit: %w", err)
		}
	}
	if given("memory-limit") {
		if f.over.Memory, err = config.ParseBytes(f.memory); err != nil {
			return fmt.Errorf("--memory-limit: %w", err)
		}
	}
	return nil
}

// args returns the overrides that were given, to pass on to another process.
func (f *configFlags) args() []string {
	var args []string
	f.set.VisitAll(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			for _, value := range list.GetSlice() {
				// The flag reads CSV.
				args = append(args, "--"+flag.Name+`="`+strings.ReplaceAll(value, `"`, `""`)+`"`)
			}
		} else if flag.Changed {
			args = append(args, "--"+flag.Name+"="+flag.Value.String())
		}
	})
	return args
}

// completeConfig offers the built-in configs, or files when none of them fits.
func completeConfig(_ *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, b := range config.BuiltIns() {
		if len(args) == 0 && strings.HasPrefix(b.Name, prefix) {
			names = append(names, cobra.CompletionWithDesc(b.Name, b.Summary))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
