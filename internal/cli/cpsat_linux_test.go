package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// TestCPSAT has the solver entry of examples/cpsat.yaml prove what exact proves, for
// each of the seven objectives and each constraint.
func TestCPSAT(t *testing.T) {
	if err := exec.CommandContext(t.Context(), "python3", "-c", "import ortools").Run(); err != nil {
		t.Skip("needs a python3 on PATH that has OR-Tools")
	}
	l := newLab(t)
	script, err := filepath.Abs(filepath.Join(checkout, "examples", "cpsat.py"))
	l.check(err)
	_, entry, _ := strings.Cut(readPage(t, "examples/cpsat.yaml"), "solvers:\n")
	entry, _, _ = strings.Cut(entry, "limits:")

	l.write("clash.json", `{"problem":"makespan","downtime":[[8,12]],"jobs":[{"p":5,"deadline":10},{"p":4,"deadline":12}]}`)
	// The job of length 0 is released inside the downtime, and the closing setup pauses.
	l.write("closing.json", `{"problem":"makespan","downtime":[[6,9],[15,20]],"setup_after_release":true,
"families":[{"id":"f","setup":3,"closing_setup":4},{"id":"g","closing_setup":9}],
"jobs":[{"family":"f","p":2,"r":1,"setup":1},{"family":"g","p":0,"r":7,"deadline":8},{"family":"f","p":3,"r":8}]}`)
	// The cheapest tour breaks a precedence that no time shows.
	l.write("tour.json", `{"problem":"total-cost",
"setup_cost_matrix":[[0,9,9,9],[9,0,1,9],[1,9,0,9],[9,1,9,0]],
"jobs":[{"id":"a","p":0,"closing_cost":2},{"p":0,"setup_cost":1},{"p":0,"after":["a"]},{"p":0,"reject_cost":30}]}`)
	l.write("sweep.yaml", `
instances:
  - files: "*.json"
  - {generator: week, params: {n: 6, problem: [earliness-tardiness, total-cost], shifts: daily, deadlines: 0.3, precedences: 0.4}}
  - {generator: week, params: {n: 6, problem: [weighted-tardiness, max-tardiness], shifts: daily, resumable: false}}
  - {generator: tardy-jobs, params: {n: 7}}
  - {generator: completion-time, params: {n: 6, precedences: 0.5}}
limits: {time: 5m, min_time: 0s}
solvers:
`+strings.Replace(entry, "cpsat.py", `"`+script+`"`, 1))
	// Two proofs of different optima would be a contradiction, and exit status 1.
	l.run(0, sweepInto("out")...)
	records := l.records("out")
	for _, r := range records {
		want := problems.StatusOptimal
		if r.Instance == "clash" {
			want = problems.StatusInfeasible
		}
		if r.Status != want || r.Solver == "cpsat" && r.Figures["ortools_major"] == 0 {
			t.Errorf("%+v", r)
		}
	}
	if len(records) != 18 {
		t.Errorf("%d runs", len(records))
	}
}
