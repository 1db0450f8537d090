// Package schedbench reads and writes instances and solutions, and is the command
// line for a program that adds solvers of its own with solvers.Add. docs/go.md
// has a walk-through.
package schedbench

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/schedbench/schedbench/internal/cli"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Main runs the process's command line as schedbench does, and exits. Workers and
// Slurm tasks start the same program again, so it must add the same solvers each
// time, and leave standard input and output alone until it calls Main.
func Main() { cli.Main("") }

// Item is an instance with its name and units.
type Item struct {
	// Name is the file's own name for the instance, or empty.
	Name     string
	Instance problems.Instance
	// TimeDecimals and CostDecimals say by which power of ten a table's times and
	// costs were multiplied to make them integers. Solution files undo that.
	TimeDecimals, CostDecimals int
	// Notes say what the reader assumed or ignored.
	Notes []string
}

// Read returns the validated instances of a file in any format that solve reads.
// An option is a key of a config's files entry with its value, as in "problem=tardy-jobs".
func Read(path string, options ...string) ([]Item, error) {
	var opts input.Options
	for _, option := range options {
		key, value, _ := strings.Cut(option, "=")
		if err := opts.Set(key, value); err != nil {
			return nil, fmt.Errorf("option %q: %w", option, err)
		}
	}
	read, err := input.ReadFile(path, opts)
	var items []Item
	for _, it := range read {
		items = append(items, Item{it.Name, it.Instance, it.TimeDecimals, it.CostDecimals, it.Notes})
	}
	return items, err
}

// Write writes the instance as "json", "csv", "tsv" or "xlsx", in the integers that it holds.
func (it Item) Write(w io.Writer, format string) error {
	item, err := it.validated()
	if err != nil {
		return err
	}
	return input.Write(w, item.Bare(), format)
}

// ReadSolution reads a JSON solution and checks it, as the command check does.
func (it Item) ReadSolution(path string) (problems.Solution, error) {
	item, err := it.validated()
	if err != nil {
		return problems.Solution{}, err
	}
	data, err := textfile.Load(path)
	if err != nil {
		return problems.Solution{}, err
	}
	return solution.Read(path, data, item)
}

// WriteSolution checks a solution and writes it as JSON. It writes no wrong one.
func (it Item) WriteSolution(w io.Writer, sol problems.Solution) error {
	item, err := it.validated()
	if err != nil {
		return err
	}
	if sol.Status == "" {
		return errors.New("the solution has no Status")
	}
	e, err := item.Check(sol)
	if err != nil {
		return fmt.Errorf("the solution is wrong: %w", err)
	}
	var answer solution.Answer
	answer.Adopt(sol, e)
	return solution.Write(w, item, answer)
}

// validated does not trust the item, which the caller may have built or changed.
func (it Item) validated() (instance.Item, error) {
	if it.Instance == nil {
		return instance.Item{}, errors.New("the item has no Instance")
	}
	if it.TimeDecimals < 0 || it.CostDecimals < 0 {
		return instance.Item{}, errors.New("the item has a negative number of decimals")
	}
	return instance.Item{Name: it.Name, Instance: it.Instance, TimeDecimals: it.TimeDecimals, CostDecimals: it.CostDecimals}, it.Instance.Validate()
}
