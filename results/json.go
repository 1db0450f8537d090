package results

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
)

// maxDecimals is far above what an instance can have; it bounds damaged input.
const maxDecimals = 100

// plainRecord is a Record without its JSON methods.
type plainRecord Record

// decimalRecord shows the costs in the user's units.
type decimalRecord struct {
	*plainRecord
	Objective      *json.Number `json:"objective"`
	LowerBound     json.Number  `json:"lower_bound"`
	KnownOptimum   *json.Number `json:"known_optimum,omitempty"`
	BestKnown      *json.Number `json:"best_known,omitempty"`
	BestKnownBound *json.Number `json:"best_known_bound,omitempty"`
	ValueOffset    *json.Number `json:"value_offset,omitempty"`
	progressLists
}

// progressLists keeps work apart, since readers unpack a step as three values.
type progressLists struct {
	Steps    [][3]*json.Number `json:"progress,omitempty"`
	StepWork []float64         `json:"progress_work,omitempty"`
}

// MarshalJSON implements json.Marshaler. It writes every objective, bound and
// known value as an exact decimal in the user's units.
func (r Record) MarshalJSON() ([]byte, error) {
	number := func(units *int64) *json.Number {
		if units == nil {
			return nil
		}
		return new(json.Number(decimal.Format(*units, r.CostDecimals)))
	}
	var progress progressLists
	counted := slices.ContainsFunc(r.Progress, func(p Improvement) bool { return p.Work != 0 })
	for _, p := range r.Progress {
		seconds := json.Number(strconv.FormatFloat(p.Seconds, 'f', -1, 64))
		progress.Steps = append(progress.Steps, [3]*json.Number{&seconds, number(p.Objective), number(&p.LowerBound)})
		if counted {
			progress.StepWork = append(progress.StepWork, p.Work)
		}
	}
	if r.CostDecimals <= 0 {
		return json.Marshal(struct {
			*plainRecord
			progressLists
		}{(*plainRecord)(&r), progress})
	}
	var offset *int64
	if r.ValueOffset != 0 {
		offset = &r.ValueOffset
	}
	return json.Marshal(decimalRecord{
		(*plainRecord)(&r), number(r.Objective), *number(&r.LowerBound),
		number(r.KnownOptimum), number(r.BestKnown), number(r.BestKnownBound), number(offset), progress,
	})
}

// UnmarshalJSON implements json.Unmarshaler.
func (r *Record) UnmarshalJSON(data []byte) error {
	line := decimalRecord{plainRecord: (*plainRecord)(r), LowerBound: "0"}
	err := json.Unmarshal(data, &line)
	if err != nil {
		return err
	}
	if r.CostDecimals < 0 || r.CostDecimals > maxDecimals {
		return fmt.Errorf("cost_decimals is %d, outside 0 to %d", r.CostDecimals, maxDecimals)
	}
	units := func(field string, n *json.Number) *int64 {
		if n == nil {
			return nil
		}
		parsed, isNumber := decimal.Parse(n.String())
		value, fits := parsed.Truncate(r.CostDecimals)
		if !isNumber || !fits || parsed.Decimals() > r.CostDecimals {
			err = fmt.Errorf("%s %s is not a 64-bit cost with %d decimals", field, n, r.CostDecimals)
		}
		return &value
	}
	r.Objective = units("objective", line.Objective)
	r.LowerBound = *units("lower_bound", &line.LowerBound)
	r.KnownOptimum = units("known_optimum", line.KnownOptimum)
	r.BestKnown = units("best_known", line.BestKnown)
	r.BestKnownBound = units("best_known_bound", line.BestKnownBound)
	if offset := units("value_offset", line.ValueOffset); offset != nil {
		r.ValueOffset = *offset
	}
	steps, work := line.Steps, line.StepWork
	if work != nil && len(work) != len(steps) {
		return fmt.Errorf("progress has %d entries, but progress_work has %d", len(steps), len(work))
	}
	r.Progress = nil
	if len(steps) > 0 {
		r.Progress = make([]Improvement, len(steps))
	}
	for i, p := range steps {
		if p[0] == nil || p[2] == nil {
			return fmt.Errorf("entry %d of progress is not [seconds, objective, lower_bound]", i+1)
		}
		seconds, bad := p[0].Float64()
		if bad != nil {
			return fmt.Errorf("entry %d of progress: %w", i+1, bad)
		}
		r.Progress[i] = Improvement{Seconds: seconds, Objective: units("progress: objective", p[1]), LowerBound: *units("progress: lower bound", p[2])}
		if work != nil {
			r.Progress[i].Work = work[i]
		}
	}
	return err
}
