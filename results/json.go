package results

import (
	"encoding/json"
	"fmt"

	"github.com/schedbench/schedbench/internal/decimal"
)

// maxDecimals is far above what an instance can have; it bounds damaged input.
const maxDecimals = 100

// plainRecord is a Record without its JSON methods.
type plainRecord Record

// decimalRecord shows the costs in the user's units.
type decimalRecord struct {
	*plainRecord
	Objective    *json.Number `json:"objective"`
	LowerBound   json.Number  `json:"lower_bound"`
	KnownOptimum *json.Number `json:"known_optimum,omitempty"`
}

// MarshalJSON implements json.Marshaler. It writes the objective, the lower
// bound and the known optimum as exact decimals in the user's units.
func (r Record) MarshalJSON() ([]byte, error) {
	if r.CostDecimals <= 0 {
		return json.Marshal((*plainRecord)(&r))
	}
	number := func(units *int64) *json.Number {
		if units == nil {
			return nil
		}
		return new(json.Number(decimal.Format(*units, r.CostDecimals)))
	}
	return json.Marshal(decimalRecord{(*plainRecord)(&r), number(r.Objective), *number(&r.LowerBound), number(r.KnownOptimum)})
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
	return err
}
