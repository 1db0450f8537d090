package milp

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Model implements solvers.Model, for any solver of LP files.
type Model struct {
	m  *model
	in problems.Instance
}

// Model builds the instance's model, however much memory that takes within maxTerms.
func (p Peer) Model(in problems.Instance) (Model, error) {
	m, err := p.build(context.Background(), in, core.Options{Memory: math.MaxInt64})
	return Model{m, in}, err
}

// Write writes the model in CPLEX's LP format.
func (o Model) Write(w io.Writer) error { return o.m.write(context.Background(), w) }

// Schedule reads lines that give a variable's name and then its value.
func (o Model) Schedule(r io.Reader) (problems.Schedule, error) {
	known := make(map[string]bool, len(o.m.columns))
	for _, c := range o.m.columns {
		known[c.name] = true
	}
	named := map[string]float64{}
	lines := bufio.NewScanner(r)
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimPrefix(lines.Text(), "\ufeff")
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if len(fields) > 2 && strings.Trim(fields[0], "0123456789") == "" {
			fields = fields[1:] // CBC numbers its lines.
		}
		if len(fields) == 0 || !known[fields[0]] {
			continue
		}
		value, err := strconv.ParseFloat(append(fields, "")[1], 64)
		if err != nil {
			return nil, fmt.Errorf("line %d is %.200q, but a number should follow the variable's name", number, lines.Text())
		}
		if first, repeated := named[fields[0]]; repeated && first != value {
			return nil, fmt.Errorf("line %d is %.200q, but %s is %v already; the file must hold one solution", number, lines.Text(), fields[0], first)
		}
		named[fields[0]] = value
	}
	if err := lines.Err(); err != nil || len(named) == 0 {
		return nil, err
	}
	x, err := o.m.integers(named)
	if err != nil {
		return nil, err
	}
	// Values that place no job are still an answer, and a wrong one.
	schedule := append(problems.Schedule{}, o.m.decode(x)...)
	return schedule, o.checkCharge(schedule, named, x)
}

// checkCharge refuses values that pay less than their schedule costs, as they can
// within a solver's tolerances. Its proof would then be about another schedule.
func (o Model) checkCharge(schedule problems.Schedule, named map[string]float64, x values) error {
	e, err := o.in.Evaluate(schedule)
	_, complete := named[o.m.columns[one].name]
	if !complete || err != nil {
		return nil // only the integers were given, or the caller's check will fail
	}
	charged := float64(o.m.columns[one].cost)
	slack := 0.5
	for v, c := range o.m.columns[one+1:] {
		if c.integer {
			charged += float64(c.cost * x[v+1])
		} else {
			// CBC prints eight digits.
			part := float64(c.cost) * named[c.name]
			charged += part
			slack += math.Abs(part) * 1e-7
		}
	}
	cost := e.Objective / max(o.m.unit, 1)
	if !(float64(cost) <= charged+slack) {
		return fmt.Errorf("the values give the model's objective %.10g, but their schedule has %d; tighten the solver's tolerances", charged, cost)
	}
	return nil
}

// Bound converts a printed lower bound on the model's objective.
func (o Model) Bound(printed string) (int64, error) {
	bound, err := readBound(printed)
	return core.MulSat(bound, o.m.unit), err
}

var decimalNumber = regexp.MustCompile(`^[-+]?\d*(?:\.(\d*))?(?:[eE]([-+]?\d+))?$`)

// readBound returns the integer that a printed bound proves. The printer may have
// rounded up by half of its last digit, and the solver has its tolerances.
func readBound(printed string) (int64, error) {
	bound, err := strconv.ParseFloat(printed, 64)
	if err != nil {
		return 0, fmt.Errorf("the lower bound %.200q is no number", printed)
	}
	// Solvers print infinity, or a huge number, while they have no bound.
	parts := decimalNumber.FindStringSubmatch(printed)
	if parts == nil || bound <= 0 || bound > maxTotal {
		return 0, nil
	}
	exponent, _ := strconv.Atoi(parts[2]) // 0 without one
	bound -= math.Pow10(exponent-len(parts[1]))/2 + 0.01 + bound*1e-7
	return int64(max(math.Ceil(bound), 0)), nil
}
