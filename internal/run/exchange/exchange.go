// Package exchange writes an instance in the form that an external solver reads,
// and finds its answers and claims among the lines that it prints.
package exchange

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// Exchange is one instance on its way to one solver and back.
type Exchange struct {
	protocol config.Protocol
	// item has no Instance in a problem of the user's own.
	item  instance.Item
	model solvers.Model
	// The patterns are nil unless the protocol has them.
	optimal, infeasible, none, bound, work, job *regexp.Regexp
}

// New returns an error that wraps solvers.ErrRefused if the instance has no such form.
func New(protocol config.Protocol, item instance.Item) (*Exchange, error) {
	compile := func(pattern string) *regexp.Regexp {
		if pattern == "" {
			return nil
		}
		return regexp.MustCompile(pattern) // the config has checked it
	}
	x := &Exchange{
		protocol: protocol, item: item,
		optimal: compile(protocol.Optimal), infeasible: compile(protocol.Infeasible), none: compile(protocol.None),
		bound: compile(protocol.LowerBound), work: compile(protocol.Work), job: compile(protocol.Job),
	}
	var err error
	if protocol.Input == config.FormLP {
		peer, _ := solvers.Find(item.Instance.Kind(), "milp") // without one, Model refuses
		x.model, err = peer.Model(item.Instance)
	}
	return x, err
}

// FileNames have the endings by which programs choose a format.
func (x *Exchange) FileNames() (instance, solution string) {
	endings := map[config.Form]string{
		config.FormJSON: "json", config.FormCSV: "csv", config.FormText: "txt", config.FormLP: "lp",
		config.FormOrder: "txt", config.FormVariables: "sol",
	}
	return "instance." + endings[x.protocol.Input], "solution." + endings[x.protocol.Output]
}

// SaveInstance writes the file, and as CSV perhaps a matrix beside it. It refuses as New does.
func (x *Exchange) SaveInstance(path string) error {
	switch x.protocol.Input {
	case config.FormText:
		return textfile.Save(path, func(w io.Writer) error { return writeText(w, x.item, x.protocol.Columns) })
	case config.FormLP:
		return textfile.Save(path, x.model.Write)
	case config.FormCSV:
		err := input.WriteFile(path, x.item, "csv")
		if _, onDisk := errors.AsType[*fs.PathError](err); err != nil && !onDisk {
			return fmt.Errorf("%w: %w", solvers.ErrRefused, cmp.Or(errors.Unwrap(err), err))
		}
		return err
	}
	return input.WriteFile(path, x.item, "json")
}

// Answer is a checked solution, or else has a Flaw, which wraps
// solution.ErrWrongAnswer if the answer could be read.
type Answer struct {
	problems.Solution
	Flaw error
	// Size is the length of its text.
	Size int
}

// Scanner finds the answers in a stream of text.
type Scanner interface {
	Write(text []byte)
	// End takes what has no end of line.
	End()
	// Miss says what was expected, and shows the line that came nearest.
	Miss() error
}

// Scan returns a scanner that calls found. Messages name the text by source.
func (x *Exchange) Scan(source string, found func(Answer)) Scanner {
	switch x.protocol.Output {
	case config.FormOrder:
		return &decoding{Scanner: newOrderScanner(x, source, found)}
	case config.FormVariables:
		return &decoding{Scanner: &variableScanner{x: x, source: source, found: found}}
	}
	return &decoding{Scanner: &jsonScanner{item: x.item, source: source, found: found, line: 1, fresh: true}}
}

// Claim is what a line of the log says. The numbers are 0 if it has none.
type Claim struct {
	Optimal, Infeasible, None bool
	Bound                     int64
	Work                      float64
}

// Claims reads a line of the log.
func (x *Exchange) Claims(line []byte) Claim {
	matches := func(pattern *regexp.Regexp) bool { return pattern != nil && pattern.Match(line) }
	c := Claim{Optimal: matches(x.optimal), Infeasible: matches(x.infeasible), None: matches(x.none)}
	if printed := number(x.bound, line); printed != "" {
		c.Bound = x.readBound(printed)
	}
	work, err := strconv.ParseFloat(number(x.work, line), 64)
	if err == nil && work > 0 && !math.IsInf(work, 0) {
		c.Work = work
	}
	return c
}

// number returns what the pattern's parentheses find in the line, or "".
func number(pattern *regexp.Regexp, line []byte) string {
	if pattern == nil {
		return ""
	}
	m := pattern.FindSubmatch(line)
	if m == nil {
		return ""
	}
	return strings.TrimRight(string(bytes.Join(m[1:], nil)), ",;.")
}

// HasClaims reports whether Claims can find any.
func (x *Exchange) HasClaims() bool {
	return cmp.Or(x.optimal, x.infeasible, x.none, x.bound, x.work) != nil
}

// MayLackSchedule reports whether no schedule of the instance is known.
func (x *Exchange) MayLackSchedule() bool {
	return x.item.Instance != nil && x.item.Instance.Feasible() != nil
}

// readBound takes what is no number, such as "-" or "inf" in a table, for no bound.
func (x *Exchange) readBound(printed string) int64 {
	if x.protocol.Output == config.FormVariables {
		bound, _ := x.model.Bound(printed)
		return bound
	}
	n, ok := decimal.Parse(printed)
	bound, fits := n.Truncate(x.item.CostDecimals)
	if !ok || !fits {
		return 0
	}
	// 1.23457e+06 may have been rounded up, by less than a step of its last digit.
	if printed = strings.ToLower(printed); strings.ContainsAny(printed, ".e") {
		mantissa, exponent, _ := strings.Cut(printed, "e")
		_, fraction, _ := strings.Cut(mantissa, ".")
		step, _ := decimal.Parse("1e" + cmp.Or(exponent, "0"))
		if units, _ := step.Truncate(x.item.CostDecimals - len(fraction)); units > 1 {
			bound -= units
		}
	}
	return max(bound, 0)
}

// quote shows a line of a solver's in a message.
func quote(line []byte) string {
	return fmt.Sprintf("`%s`", message.Clip(strings.ToValidUTF8(string(bytes.TrimSpace(line[:min(len(line), 256)])), "?")))
}
