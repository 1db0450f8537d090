package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// What the page holds of the instances, so that it opens in a second or two.
const (
	pageInstances     = 10_000
	pageCells         = 1_000_000
	pageRuns          = 100_000
	pageSteps         = 300_000
	pageMessageBytes  = 2 << 20
	pageScheduleBytes = 6 << 20
	mostScheduleBytes = 20_000
)

// explorer is the data of explorer.js. Every value is text, so that large costs stay exact.
type explorer struct {
	Header   []string `json:"header"`
	Measures []string `json:"measures"`
	// Rows ends each row in a digit for each cell's tone.
	Rows [][]string `json:"rows"`

	// The rest is read only when a row is opened.
	Details struct {
		// Effort is "time" or "work", and Milli the unit of a run's.
		Effort    string         `json:"effort"`
		Milli     string         `json:"milli"`
		Solvers   []pageSolver   `json:"solvers"`
		Instances []pageInstance `json:"instances"`
	} `json:"-"`
	Notes []string `json:"-"`
}

type pageSolver struct {
	Label  string `json:"label"`
	Colour string `json:"colour"`
	Dashed bool   `json:"dashed,omitempty"`
}

type pageInstance struct {
	Runs     []pageRun `json:"runs,omitempty"`
	Schedule string    `json:"schedule,omitempty"`
	// Best says whose the best schedule is, and Command how to print it.
	Best    string `json:"best,omitempty"`
	Command string `json:"command,omitempty"`
}

type pageRun struct {
	Solver int `json:"s"`
	// Cells has the repeat, seed, status, cost, bound, time, memory and message.
	Cells [8]string `json:"c"`
	// Steps has a time, a cost or −1, and a bound for each step.
	Steps []float64 `json:"p,omitempty"`
}

// pageInstances returns those that the page's table shows.
func (r *Report) pageInstances() []*analysis.Instance {
	var list []*analysis.Instance
	for in := range r.data.Instances {
		if list = append(list, in); len(list) >= min(pageInstances, pageCells/len(r.columns)) {
			break
		}
	}
	return list
}

func (r *Report) explorer() *explorer {
	instances := r.pageInstances()
	e := &explorer{Header: r.instances.Header}
	e.Details.Effort = r.effort.name
	e.Details.Milli = r.effort.milli
	for _, c := range r.columns {
		e.Measures = append(e.Measures, c.measure)
	}
	for row := range r.instances.First(len(instances)).AllRows {
		texts, tones := make([]string, len(row), len(row)+1), make([]byte, len(row))
		for i, c := range row {
			texts[i], tones[i] = c.String(), '0'+byte(c.Tone)
		}
		e.Rows = append(e.Rows, append(texts, string(tones)))
	}
	if total := r.instances.Len(); total > len(instances) {
		e.Notes = append(e.Notes, fmt.Sprintf("This page has only the first %d of %d instances; instances.csv has all, and --filter chooses others.", len(instances), total))
	}
	r.addDetails(e, instances)
	e.Notes = append(e.Notes, r.instances.Notes...)
	return e
}

// addDetails shares out the room for steps and messages evenly among the runs that have any.
func (r *Report) addDetails(e *explorer, instances []*analysis.Instance) {
	runs, tracked, messages, detailed := 0, 0, 0, 0
	for _, in := range instances {
		if runs += len(in.Runs()); runs > pageRuns {
			e.Notes = append(e.Notes, fmt.Sprintf("Only the first %d instances have their runs on this page; runs.csv has all.", detailed))
			break
		}
		detailed++
		for _, run := range in.Runs() {
			if run.HasProgress() {
				tracked++
			}
			messages += min(len(run.Message), 1)
		}
	}
	mostSteps, thinned := max(pageSteps/max(tracked, 1), 2), false
	solvers := map[*analysis.Solver]int{}
	for i, in := range instances {
		page := pageInstance{Schedule: r.schedules[in].text}
		if known := in.Known(); known.Found.Known {
			page.Best = fmt.Sprintf("cost %s, reached by %s", costCell(in, known.Found.Value), known.FoundBy.Label())
		}
		if dir := r.schedules[in].dir; dir != "" {
			page.Command = showCommand(dir, in)
		}
		for _, run := range in.Runs() {
			if i >= detailed {
				break
			}
			if _, ok := solvers[run.Solver]; !ok {
				style := r.styles.Of(run.Solver)
				solvers[run.Solver] = len(solvers)
				e.Details.Solvers = append(e.Details.Solvers, pageSolver{run.Solver.Label(), style.CSS(), style.Variant > 0})
			}
			steps, cut := stepsOf(in, run, mostSteps)
			page.Runs, thinned = append(page.Runs, pageRun{solvers[run.Solver], runCells(in, run, pageMessageBytes/max(messages, 1)), steps}), thinned || cut
		}
		e.Details.Instances = append(e.Details.Instances, page)
	}
	if thinned {
		e.Notes = append(e.Notes, fmt.Sprintf("This page has at most %d steps of a run's progress; the records have all.", mostSteps))
	}
}

func runCells(in *analysis.Instance, run *analysis.Run, messageBytes int) [8]string {
	status := string(run.Status)
	if run.CutOff && run.Status.HasSchedule() {
		status += ", cut off"
	}
	if run.CutOff && run.Setting.WorkLimit > 0 && run.CutBy() != "" {
		status += " by " + string(run.CutBy())
	}
	if run.Overrun {
		status += ", overrun"
	}
	return [...]string{
		strconv.Itoa(int(run.Repeat)), seedCell(run).String(), status, knownCell(in, analysis.Cost{Value: run.Objective, Known: run.Status.HasSchedule()}).String(),
		knownCell(in, analysis.Cost{Value: run.LowerBound, Known: run.LowerBound > 0}).String(),
		millisCell(run.Effort).String(), memoryCell(run.PeakBytes).String(), clip(run.Message, messageBytes),
	}
}

func seedCell(run *analysis.Run) table.Cell {
	if !run.Seeded {
		return table.Cell{}
	}
	if run.Seed > math.MaxInt64 {
		return table.Text(strconv.FormatUint(run.Seed, 10))
	}
	return table.Int(int64(run.Seed))
}

// stepsOf keeps the first and the last step, and evenly many between.
func stepsOf(in *analysis.Instance, run *analysis.Run, most int) (values []float64, thinned bool) {
	var steps []analysis.Step
	for step := range run.Progress {
		steps = append(steps, step)
	}
	unit, kept := math.Pow10(int(in.Decimals)), min(len(steps), most)
	for i := range kept {
		step, cost := steps[i*(len(steps)-1)/cmp.Or(kept-1, 1)], -1.0
		if step.Objective != analysis.NoSchedule {
			cost = float64(step.Objective) / unit
		}
		seconds, _ := strconv.ParseFloat(strconv.FormatFloat(step.Effort, 'e', 3, 64), 64)
		values = append(values, seconds, cost, float64(step.LowerBound)/unit)
	}
	return values, kept < len(steps)
}
