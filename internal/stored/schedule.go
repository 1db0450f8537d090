// Package stored reads the schedules, instances and logs that a run directory
// keeps beside its records.
package stored

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/results"
)

// Head says whose a stored schedule is.
type Head struct {
	Key          string `json:"key"`
	Build        string `json:"build"`
	InstanceHash string `json:"instance_hash"`
	// Objective is in the user's units.
	Objective json.Number `json:"objective"`
}

// HeadOf returns the head of a record's schedule. The record must have an
// objective. A schedule with no such record is of a run that was set aside, done
// again, or killed before it was recorded.
func HeadOf(r *results.Record) Head {
	return Head{r.Key, r.Build, r.InstanceHash, json.Number(decimal.Format(*r.Objective, r.CostDecimals))}
}

// Body is a schedule.
type Body struct {
	// Jobs is in machine order. In late-items a job may come twice.
	Jobs IDs `json:"jobs,omitempty"`
	// These are nil, or have an entry for each of Jobs. Ends counts the instance's
	// smallest unit of time.
	Batches []int64 `json:"batches,omitempty"`
	Items   []int64 `json:"items,omitempty"`
	Ends    []int64 `json:"ends,omitempty"`
	// Text is the answer to a problem of the user's own, or Bytes if it is no UTF-8.
	Text  string `json:"text,omitempty"`
	Bytes []byte `json:"bytes,omitempty"`
}

// Schedule is one line of a schedules file.
type Schedule struct {
	Head
	Body
	// File, a name within the directory, and Line say where it is stored.
	File string `json:"-"`
	Line int    `json:"-"`
}

// Schedules visits the directory's schedules whose heads want accepts, in the
// order of their files and lines. Only those are decoded in full. Of two with one
// head, the later counts.
func Schedules(dir string, want func(Head) bool, visit func(Schedule) error) error {
	files, err := layout.ScheduleFiles(dir)
	for i := 0; err == nil && i < len(files); i++ {
		path := filepath.Join(dir, files[i])
		err = layout.EachLine(path, func(h *Head, text []byte) error { return json.Unmarshal(text, h) }, func(line *layout.Line[Head]) error {
			if !want(line.Value) {
				return nil
			}
			s := Schedule{Head: line.Value, File: files[i], Line: line.Number}
			if err := json.Unmarshal(line.Text, &s.Body); err != nil {
				return fmt.Errorf("%s:%d: %w", path, line.Number, err)
			}
			return visit(s)
		})
	}
	return err
}

// IDs are job ids. In JSON, those that are plain counts stand without quotes.
type IDs []string

// MarshalJSON implements json.Marshaler.
func (ids IDs) MarshalJSON() ([]byte, error) {
	data := append(make([]byte, 0, 2+5*len(ids)), '[')
	for i, id := range ids {
		if i > 0 {
			data = append(data, ',')
		}
		if _, err := strconv.ParseUint(id, 10, 32); err == nil && id[0] != '0' {
			data = append(data, id...)
		} else {
			data = jsonwalk.AppendString(data, id)
		}
	}
	return append(data, ']'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (ids *IDs) UnmarshalJSON(data []byte) error {
	var raw []json.RawMessage
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	*ids = make(IDs, len(raw))
	for i, id := range raw {
		if id[0] != '"' {
			(*ids)[i] = string(id)
		} else if err := json.Unmarshal(id, &(*ids)[i]); err != nil {
			return err
		}
	}
	return nil
}
