package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// TestHiGHS gives the solver entry of examples/highs.yaml small instances of every problem.
func TestHiGHS(t *testing.T) {
	examples, err := filepath.Abs(filepath.Join(checkout, "examples"))
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []string{"highs", "python3"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("needs %s on PATH", program)
		}
	}
	_, entry, _ := strings.Cut(readPage(t, "examples/highs.yaml"), "  - milp\n")
	entry, _, _ = strings.Cut(entry, "limits:")
	agreesWithExact(t, strings.Replace(entry, "highs.py", `"`+filepath.Join(examples, "highs.py")+`"`, 1))
}

// TestSCIP does the same with the entry in the manual.
func TestSCIP(t *testing.T) {
	if _, err := exec.LookPath("scip"); err != nil {
		t.Skip("needs scip on PATH")
	}
	const start = "  - name: scip\n"
	_, entry, _ := strings.Cut(readPage(t, "docs/milp.md"), start)
	entry, _, _ = strings.Cut(entry, "```")
	agreesWithExact(t, start+entry)
}

// agreesWithExact has the solver prove every optimum and one infeasibility, with a
// space and a quote in TMPDIR.
func agreesWithExact(t *testing.T, entry string) {
	l := newLab(t)
	l.env = append(l.env, "TMPDIR="+l.dir)
	l.write("tight.json", `{"problem":"family-tardy","families":[{"id":"f","setup":1,"d":5,"max_tardy":0}],
"jobs":[{"id":"a","family":"f","p":4,"w":1},{"id":"b","family":"f","p":4,"w":1}]}`)
	l.write("sweep.yaml", `
instances:
  - {files: tight.json}
  - {generator: kress, params: {families: 3}}
  - {generator: family-tardy, params: {n: 20}}
  - {generator: batch-delivery, params: {n: 6}}
  - {generator: late-items, params: {n: 6}}
  - {generator: biased-tardiness, params: {n: 6}}
  - {generator: weighted-tardiness, params: {n: 4}}
  - {generator: earliness-tardiness, params: {n: 3}}
  - {generator: tardy-jobs, params: {n: 3}}
  - {generator: max-tardiness, params: {n: 3}}
  - {generator: completion-time, params: {n: 3}}
  - {generator: makespan, params: {n: 3}}
  - {generator: total-cost, params: {n: 3}}
limits: {time: 5m, min_time: 0s}
solvers:
  - exact
`+entry)
	// Two proofs of different optima would be a contradiction, and exit status 1.
	l.run(0, sweepInto("out")...)
	records := l.records("out")
	for _, r := range records {
		want := problems.StatusOptimal
		if r.Instance == "tight" {
			want = problems.StatusInfeasible
		}
		if r.Status != want {
			t.Errorf("%+v", r)
		}
	}
	if len(records) != 2*(len(problems.Kinds())+1) {
		t.Errorf("%d runs", len(records))
	}
}
