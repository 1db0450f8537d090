// Package milp states each problem as a mixed-integer program, writes it as an
// LP file and solves it with CBC. docs/milp.md lists the models.
//
// The models share no algorithm with the other solvers, so each checks the other. The
// sequencing models take setups, costs and features from package shop.
// Read model.go, then solve.go. A peer is a model with its way back to a schedule.
package milp

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

const (
	// maxCoefficient keeps CBC's tolerances of 1e-7 well below one unit of time or cost.
	maxCoefficient = 1_000_000
	// maxTotal bounds right-hand sides, variables and the objective.
	maxTotal = 10_000_000_000
	// maxTerms is an LP file of about 700 MB.
	maxTerms = 50_000_000
	// bytesPerTerm is less than CBC needs to read and copy a coefficient.
	bytesPerTerm = 48
	// maxVariables and bytesPerVariable serve models with a few terms to a variable.
	maxVariables     = 5_000_000
	bytesPerVariable = 400
)

// Peer is one model of one problem.
type Peer struct {
	problem problems.Kind
	// formulate adds the instance's variables and rows to a model.
	formulate func(*model, problems.Instance) decoder
}

// decoder leads from the values of the variables back to a schedule.
type decoder func(values) problems.Schedule

// Compact is the best model of moderate size that we know for the problem.
func Compact(problem problems.Kind) Peer { return Peer{problem, compactModel} }

func compactModel(m *model, in problems.Instance) decoder {
	switch in := in.(type) {
	case *problems.SetupCost:
		return setupCost(m, in)
	case *problems.FamilyTardy:
		return familyTardy(m, in)
	case *problems.BatchDelivery:
		return batchDelivery(m, in)
	case *problems.LateItems:
		return lateItems(m, in)
	case *problems.Sequencing:
		return sequencing(m, in)
	}
	return biasedTardiness(m, in.(*problems.BiasedTardiness))
}

// variable indexes model.columns.
type variable int32

// one is fixed at 1 and carries the objective's constant, which LP readers
// treat in different ways.
const one variable = 0

// values holds a solution's integer variables.
type values []int64

type column struct {
	name        string
	upper, cost int64
	integer     bool
}

type term struct {
	coefficient int64
	variable    variable
}

type sense string

const (
	atMost  sense = "<="
	atLeast sense = ">="
	equal   sense = "="
)

type row struct {
	name  string
	terms []term
	sense sense
	side  int64
}

// model minimises over non-negative variables, with integer data and an integer
// optimum. It keeps its first error, after which rows are dropped.
type model struct {
	// legend explains the variables at the top of the file.
	legend  []string
	columns []column
	rows    []row
	// unit is the instance's cost for each unit of the model's objective.
	unit   int64
	decode decoder
	// dearest, unless 0, bounds the objective better than the columns' bounds do.
	dearest int64

	meter *core.Meter
	terms int64
	err   error
}

func (p Peer) build(ctx context.Context, in problems.Instance, opts core.Options) (*model, error) {
	if in.Kind() != p.problem {
		return nil, fmt.Errorf("%w: it is for another problem than %s", core.ErrRefused, in.Kind())
	}
	m := &model{unit: 1, meter: core.NewMeter(ctx, opts)}
	if !m.expect(int64(in.Len())) {
		return nil, m.err
	}
	m.add("constant", []term{{1, m.continuous("one", 1)}}, equal, 1)
	m.decode = p.formulate(m, in)
	var dearest int64
	for _, c := range m.columns[one+1:] {
		m.limit("a cost", c.cost, maxCoefficient)
		dearest = core.AddSat(dearest, core.MulSat(max(c.cost, 0), c.upper))
	}
	m.limit("an objective of up to", cmp.Or(m.dearest, core.AddSat(dearest, m.columns[one].cost)), maxTotal)
	return m, m.err
}

func (m *model) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

func (m *model) limit(what string, x, most int64) {
	if x > most || x < -most {
		m.fail(fmt.Errorf("%w: its model has %s %d, and floating point is not to be trusted past %d; scale the data down, or use the solver exact",
			core.ErrRefused, what, max(x, -x), most))
	}
}

// expect reports whether the model is sound so far and has room for more terms.
func (m *model) expect(terms int64) bool {
	total := core.AddSat(m.terms, terms)
	m.fail(m.meter.Fits(total, bytesPerTerm))
	if total > maxTerms {
		m.fail(fmt.Errorf("%w: its model has at least %d coefficients, and the limit is %d", core.ErrRefused, total, maxTerms))
	}
	return m.err == nil
}

// expectVariables is expect for a model whose size lies in its variables.
func (m *model) expectVariables(count int64) bool {
	if count > maxVariables {
		m.fail(fmt.Errorf("%w: its model has about %d variables, and the limit is %d", core.ErrRefused, count, maxVariables))
	}
	m.fail(m.meter.Fits(count, bytesPerVariable))
	return m.err == nil
}

func (m *model) continuous(name string, upper int64) variable {
	m.limit("a total of", upper, maxTotal)
	m.columns = append(m.columns, column{name: name, upper: upper})
	return variable(len(m.columns) - 1)
}

func (m *model) integer(name string, upper int64) variable {
	v := m.continuous(name, upper)
	m.columns[v].integer = true
	return v
}

func (m *model) binary(name string) variable { return m.integer(name, 1) }

// charge adds cost·v to the objective.
func (m *model) charge(v variable, cost int64) { m.columns[v].cost += cost }

// add takes over terms, in which no variable may occur twice.
func (m *model) add(name string, terms []term, s sense, side int64) {
	for _, t := range terms {
		m.limit("a coefficient of", t.coefficient, maxCoefficient)
	}
	m.limit("a total of", side, maxTotal)
	m.fail(m.meter.Spend(len(terms)))
	if m.expect(int64(len(terms))) {
		m.terms += int64(len(terms))
		m.rows = append(m.rows, row{name, terms, s, side})
	}
}

// runningSum is a chain of variables, each the last plus some terms. Bounds on
// them stand for rows that would repeat all the terms so far.
type runningSum struct {
	*model
	name  string
	links int
	last  variable
}

func (s *runningSum) extend(terms []term, upper int64) variable {
	s.links++
	if s.links > 1 {
		terms = append(terms, term{1, s.last})
	}
	s.last = s.continuous(fmt.Sprintf("%s_%d", s.name, s.links), upper)
	s.add(fmt.Sprintf("sum_%s_%d", s.name, s.links), append(terms, term{-1, s.last}), equal, 0)
	return s.last
}

// indexed names a variable or row by positions, given from 0 and shown from 1.
// The user's ids never reach the file. No name starts with e, which readers may take for an exponent.
func indexed(name string, positions ...int) string {
	for _, p := range positions {
		name += "_" + strconv.Itoa(p+1)
	}
	return name
}

// sortedBy returns 0, …, n−1 by rising key, ties in their own order.
func sortedBy(n int, key func(int) int64) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return order
}
