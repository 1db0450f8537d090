// Package solution reads, checks and writes solutions as JSON.
package solution

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// ErrWrongAnswer is wrapped by the error for a solution that can be read but is
// wrong.
var ErrWrongAnswer = errors.New("wrong answer")

var (
	solutionKeys = []string{"status", "objective", "lower_bound", "schedule", "cut_off", "figures"}
	stepKeys     = []string{"job", "batch", "items", "start", "end"}
	statuses     = []problems.Status{
		problems.StatusOptimal, problems.StatusFeasible, problems.StatusInfeasible, problems.StatusNone,
		problems.StatusTimeout, problems.StatusMemout, problems.StatusInvalid, problems.StatusError,
	}
)

// Read reads a solution of item, in the user's units, fills in what it
// does not claim, and tests it with item.Check. The error wraps ErrWrongAnswer
// if the solution is readable but wrong.
func Read(name string, data []byte, item instance.Item) (problems.Solution, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return problems.Solution{}, fmt.Errorf("%s: %w", name, err)
	}
	root, err := jsonwalk.Parse(name, text)
	if err != nil {
		return problems.Solution{}, err
	}
	var values [6]jsonwalk.Value
	if err := solutionFields(root, "a solution", solutionKeys, values[:]); err != nil {
		return problems.Solution{}, err
	}
	status, objective, bound, schedule, cutOff, figures := values[0], values[1], values[2], values[3], values[4], values[5]

	sol := problems.Solution{CutOff: cutOff.Kind() == jsonwalk.Boolean && cutOff.Raw() == "true", Figures: readFigures(figures)}
	sol.Work = readWork(root.Member("work"))
	var times []claimedTimes
	if schedule.Kind() != jsonwalk.Absent {
		if sol.Schedule, times, err = readSchedule(schedule, item); err != nil {
			return sol, err
		}
	}
	if err := settleStatus(&sol, root, status, schedule); err != nil {
		return sol, err
	}
	if sol.LowerBound, err = readBound(bound, item); err != nil {
		return sol, err
	}
	if sol.Status.HasSchedule() {
		e, err := evaluateRows(item, sol.Schedule, times, schedule)
		if err != nil {
			return sol, err
		}
		sol.Objective = e.Objective
		if err := checkClaim(objective, "objective", item.CostDecimals, e.Objective); err != nil {
			return sol, err
		}
		if err := checkTimes(item, times, e.Slots); err != nil {
			return sol, err
		}
		if sol.Status == problems.StatusOptimal && bound.Kind() == jsonwalk.Absent {
			sol.LowerBound = sol.Objective
		}
	}
	if _, err := item.Check(sol); err != nil {
		return sol, fmt.Errorf("%s: %w: %w", name, ErrWrongAnswer, err)
	}
	return sol, nil
}

func wrong(at jsonwalk.Value, format string, args ...any) error {
	return at.Errorf("%w: %w", ErrWrongAnswer, fmt.Errorf(format, args...))
}

// solutionFields lets a solver add keys of its own, but not misspell one of
// ours: that claim would go unchecked.
func solutionFields(object jsonwalk.Value, what string, keys []string, values []jsonwalk.Value) error {
	if err := object.Expect(what, jsonwalk.Object); err != nil {
		return err
	}
	return object.Fields(keys, values, func(key jsonwalk.Value) error {
		name := strings.ToLower(key.Text())
		for _, known := range keys {
			near := name == known || len(known) > len("status") && len(name) <= len(known)+2 && levenshtein.ComputeDistance(name, known) <= 2
			if near && object.Member(known) == object {
				return jsonwalk.UnknownKey(keys)(key)
			}
		}
		return nil
	})
}

func settleStatus(sol *problems.Solution, root, status, schedule jsonwalk.Value) error {
	sol.Status = problems.StatusFeasible
	if status.Kind() != jsonwalk.Absent {
		sol.Status = problems.Status(strings.ToLower(status.Text()))
		if !slices.Contains(statuses, sol.Status) {
			return status.Errorf("%w", message.Unknown("status", status.Text(), statuses))
		}
	}
	switch {
	case sol.Status.HasSchedule() && schedule.Kind() == jsonwalk.Absent:
		return root.Errorf(`the solution lacks "schedule"`)
	case len(sol.Schedule) == 0:
	case sol.Status == problems.StatusTimeout || sol.Status == problems.StatusMemout:
		if sol.Status == problems.StatusMemout {
			sol.CutBy = problems.LimitMemory
		}
		sol.Status, sol.CutOff = problems.StatusFeasible, true
	case !sol.Status.HasSchedule():
		return wrong(status, "the status is %s, yet there is a schedule", sol.Status)
	}
	return nil
}

func readSchedule(list jsonwalk.Value, item instance.Item) (problems.Schedule, []claimedTimes, error) {
	in, decides := item.Instance, item.Problem().Decides
	if err := list.Expect("schedule", jsonwalk.Array); err != nil {
		return nil, nil, err
	}
	index := make(map[string]int, in.Len())
	for j := range in.Len() {
		index[in.JobID(j)] = j
	}
	schedule, times := make(problems.Schedule, 0, in.Len()), make([]claimedTimes, 0, in.Len())
	var values [5]jsonwalk.Value
	for i, row := range list.Elements() {
		if i == 2*instance.MaxJobs {
			return nil, nil, row.Errorf("the schedule has more than the limit of %d rows", 2*instance.MaxJobs)
		}
		if err := solutionFields(row, "a row of the schedule", stepKeys, values[:]); err != nil {
			return nil, nil, err
		}
		job, batch, items := values[0], values[1], values[2]
		if kind := job.Kind(); kind != jsonwalk.String && kind != jsonwalk.Number {
			return nil, nil, row.Errorf(`this row lacks "job", the id of a job`)
		}
		j, ok := index[job.Text()]
		if !ok {
			return nil, nil, wrong(job, "the instance has no job %q", message.Clip(job.Text()))
		}
		step := problems.Step{Job: j}
		var err error
		switch decides {
		case schema.ColBatch:
			var number int64
			number, err = readCount(row, "batch", batch)
			step.Batch = int(number)
		case schema.ColItems:
			step.Items, err = readCount(row, "items", items)
		}
		if err != nil {
			return nil, nil, err
		}
		schedule, times = append(schedule, step), append(times, claimedTimes{row, values[3], values[4]})
	}
	return schedule, times, nil
}

func readCount(row jsonwalk.Value, key string, value jsonwalk.Value) (int64, error) {
	if value.Kind() == jsonwalk.Absent {
		return 0, row.Errorf("this row lacks %q", key)
	}
	if err := value.Expect(key, jsonwalk.Number); err != nil {
		return 0, err
	}
	x, exact := scaleClaim(value, 0)
	if !exact {
		return 0, wrong(value, "%s is %s, which is no count", key, message.Clip(value.Raw()))
	}
	return x, nil
}

// noiseDecimals is where floating-point error, as in 0.30000000000000004, is
// taken to begin, counted from the instance's smallest unit.
const noiseDecimals = 6

// scaleClaim returns the integer part of value·10^decimals, and whether that is all of it.
func scaleClaim(value jsonwalk.Value, decimals int) (x int64, exact bool) {
	n, parsed := decimal.Parse(value.Raw())
	n = n.Round(decimals + noiseDecimals)
	x, fits := n.Truncate(decimals)
	if !parsed || !fits {
		if value.Raw()[0] == '-' {
			return math.MinInt64, false
		}
		return math.MaxInt64, false
	}
	return x, n.Decimals() <= decimals
}

// checkClaim passes an absent claim, and one that equals any of truths.
func checkClaim(claim jsonwalk.Value, key string, decimals int, truths ...int64) error {
	if claim.Kind() == jsonwalk.Absent {
		return nil
	}
	if err := claim.Expect(key, jsonwalk.Number); err != nil {
		return err
	}
	if x, exact := scaleClaim(claim, decimals); exact && slices.Contains(truths, x) {
		return nil
	}
	return wrong(claim, "it claims %s %s, but its schedule gives %s", key, message.Clip(claim.Raw()), decimal.Format(truths[0], decimals))
}

// readBound rounds a fractional bound down, which is safe whatever its error.
func readBound(bound jsonwalk.Value, item instance.Item) (int64, error) {
	if bound.Kind() == jsonwalk.Absent {
		return 0, nil
	}
	if err := bound.Expect("lower_bound", jsonwalk.Number); err != nil {
		return 0, err
	}
	x, _ := scaleClaim(bound, item.CostDecimals)
	if x > problems.MaxValue {
		return 0, wrong(bound, "it claims lower bound %s, above the cost of any schedule", message.Clip(bound.Raw()))
	}
	return max(x, 0), nil
}

// readWork passes over what is no amount, since solvers were free to use this key.
func readWork(value jsonwalk.Value) float64 {
	if value.Kind() != jsonwalk.Number {
		return 0
	}
	work, err := strconv.ParseFloat(value.Raw(), 64)
	if err != nil {
		return 0
	}
	return max(work, 0)
}

// readFigures keeps a solver's own counts, up to a number that suits a record.
func readFigures(object jsonwalk.Value) map[string]int64 {
	if object.Kind() != jsonwalk.Object {
		return nil
	}
	const most = 64
	figures := map[string]int64{}
	for key, value := range object.Members() {
		if x, exact := scaleClaim(value, 0); exact && len(figures) < most {
			figures[strings.Clone(message.Clip(key.Text()))] = x
		}
	}
	return figures
}
