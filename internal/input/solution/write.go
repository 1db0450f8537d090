package solution

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/problems"
)

// Answer is a checked solution with the facts of its solve.
type Answer struct {
	problems.Solution
	// Slots, Rejected and Parts are the evaluation of the schedule, if there is one.
	Slots    []problems.Slot
	Rejected []int
	Parts    problems.CostParts

	Solver  string
	Eps     float64
	Seconds float64
	// Params, Seed and Threads are set where they steered the solver.
	Params  map[string]string
	Seed    *uint64
	Threads int
	// Certificate is the solver's proof of its bound, if one was asked for. Certified
	// says that a proof has passed the checker.
	Certificate []byte
	Certified   bool
	// Reason says why there is no schedule, or is empty.
	Reason string
	// Clash lists jobs whose deadlines cannot all be met.
	Clash []int
}

// Adopt takes a solution with the evaluation of its schedule.
func (a *Answer) Adopt(sol problems.Solution, e problems.Evaluation) {
	a.Solution = sol
	a.Slots = e.Slots
	a.Rejected = e.Rejected
	a.Parts = e.Parts
}

// CostPart is a term of the objective.
type CostPart struct {
	Key  string
	Cost int64
}

// CostParts returns those that are not 0.
func (a Answer) CostParts() []CostPart {
	p := a.Parts
	all := []CostPart{
		{"tardiness", p.Tardiness}, {"earliness", p.Earliness}, {"late_penalty", p.Late},
		{"holding", p.Holding}, {"changeover", p.Changeover}, {"rejection", p.Rejection},
	}
	return slices.DeleteFunc(all, func(part CostPart) bool { return part.Cost == 0 })
}

func costsByKey(item instance.Item, parts []CostPart) map[string]json.Number {
	costs := map[string]json.Number{}
	for _, part := range parts {
		costs[part.Key] = json.Number(item.Cost(part.Cost))
	}
	return costs
}

func idsOf(item instance.Item, jobs []int) (ids []string) {
	for _, j := range jobs {
		ids = append(ids, item.Instance.JobID(j))
	}
	return ids
}

// Write writes a solution of item in the user's units, a row a line.
func Write(w io.Writer, item instance.Item, a Answer) error {
	head := struct {
		Problem    problems.Kind     `json:"problem"`
		Instance   string            `json:"instance,omitempty"`
		Solver     string            `json:"solver,omitempty"`
		Eps        float64           `json:"eps,omitempty"`
		Params     map[string]string `json:"solver_params,omitempty"`
		Seed       *uint64           `json:"seed,omitempty"`
		Threads    int               `json:"threads,omitempty"`
		Status     problems.Status   `json:"status"`
		Objective  json.Number       `json:"objective,omitempty"`
		LowerBound json.Number       `json:"lower_bound,omitempty"`
		Value      json.Number       `json:"set_value,omitempty"`
		Optimum    json.Number       `json:"published_optimum,omitempty"`
		BestKnown  json.Number       `json:"best_known,omitempty"`
		KnownBound json.Number       `json:"published_bound,omitempty"`
		Seconds    float64           `json:"seconds"`
		Work       float64           `json:"work,omitempty"`
		CutOff     bool              `json:"cut_off,omitempty"`
		CutBy      problems.Limit    `json:"cut_by,omitempty"`
		Reason     string            `json:"reason,omitempty"`
		Figures    map[string]int64  `json:"figures,omitempty"`

		Parts   map[string]json.Number `json:"cost_parts,omitempty"`
		LeftOut []string               `json:"left_out,omitempty"`
		Clash   []string               `json:"clash,omitempty"`
	}{
		Parts: costsByKey(item, a.CostParts()), LeftOut: idsOf(item, a.Rejected), Clash: idsOf(item, a.Clash),
		Problem: item.Instance.Kind(), Instance: item.Name, Solver: a.Solver, Eps: a.Eps, Status: a.Status,
		Seconds: a.Seconds, CutOff: a.CutOff, Reason: a.Reason, Figures: a.Figures, Params: a.Params, Seed: a.Seed, Threads: a.Threads,
		Work: a.Work, CutBy: a.CutBy,
	}
	if a.Status.HasSchedule() {
		head.Objective = json.Number(item.Cost(a.Objective))
	}
	if a.Status.HasSchedule() || a.LowerBound > 0 {
		head.LowerBound = json.Number(item.Cost(a.LowerBound))
	}
	if a.Status.HasSchedule() && item.Terms.Differ() {
		head.Value = json.Number(item.Cost(item.Terms.Value(a.Objective)))
	}
	if item.Optimum != nil {
		head.Optimum = json.Number(item.Cost(*item.Optimum))
	}
	if item.BestKnown != nil {
		head.BestKnown = json.Number(item.Cost(*item.BestKnown))
	}
	if item.KnownBound != nil {
		head.KnownBound = json.Number(item.Cost(*item.KnownBound))
	}
	line, err := json.Marshal(head)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `%s,"schedule":[`, line[:len(line)-1])
	decides := item.Problem().Decides
	for i, slot := range a.Slots {
		line = jsonwalk.AppendString(append(line[:0], "\n{\"job\":"...), item.Instance.JobID(slot.Job))
		switch decides {
		case schema.ColBatch:
			line = strconv.AppendInt(jsonwalk.AppendKey(line, "batch"), int64(slot.Batch), 10)
		case schema.ColItems:
			line = strconv.AppendInt(jsonwalk.AppendKey(line, "items"), slot.Items, 10)
		}
		line = append(jsonwalk.AppendKey(line, "start"), item.Time(slot.Start)...)
		line = append(jsonwalk.AppendKey(line, "end"), item.Time(slot.End)...)
		if i < len(a.Slots)-1 {
			line = append(line, "},"...)
		} else {
			line = append(line, "}\n"...)
		}
		_, _ = out.Write(line) // Flush reports it
	}
	fmt.Fprintln(out, "]}")
	return out.Flush()
}
