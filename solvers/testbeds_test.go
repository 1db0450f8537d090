package solvers_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// testbed is a generator with all parameters but the size.
type testbed struct {
	generator, params string
	// small is a size at which exact has something to do.
	small int
}

// testbeds lead between them to every solver, and to every method of an exact one.
var testbeds = []testbed{
	{"kress", "", 40},
	{"family-tardy", "", 400},
	{"family-tardy", "range=1000000 correlation=strong", 200},
	{"batch-delivery", "", 40},
	{"batch-delivery", "range=1000000 correlation=strong", 40},
	{"late-items", "", 40},
	{"late-items", "range=1000000 correlation=strong", 20},
	{"biased-tardiness", "", 100},
	{"biased-tardiness", "range=1000000 correlation=strong", 50},
	{"biased-tardiness", "range=1000000 bias=0", 50},
	{"weighted-tardiness", "", 40},
	{"weighted-tardiness", "range=1000000 equal=weights due_range=0.2", 50},
	{"weighted-tardiness", "setups=matrix", 25},
	{"earliness-tardiness", "release=0.3", 30},
	{"earliness-tardiness", "due_range=0", 50},
	{"tardy-jobs", "range=1000000", 200},
	{"tardy-jobs", "release=0.3", 50},
	{"max-tardiness", "release=0.5", 200},
	{"max-tardiness", "release=0.5 setups=single families=8", 40},
	{"completion-time", "release=0.5", 40},
	{"makespan", "deadlines=0.5", 25},
	{"total-cost", "e_max=5 families=5", 20},
	{"week", "shifts=daily precedences=0.5", 25},
}

func (b testbed) String() string { return strings.TrimSpace(b.generator + " " + b.params) }

func (b testbed) generate(size int) (problems.Instance, error) {
	g, _ := generators.Find(b.generator)
	values := map[string]string{g.Params[0].Name: strconv.Itoa(size)}
	for pair := range strings.FieldsSeq(b.params) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	return g.Generate(1, values, 0)
}

// smallInstance also returns the solvers of its problem that count their work.
func (b testbed) smallInstance(t testing.TB) (in problems.Instance, counting []solvers.Solver) {
	t.Helper()
	in, err := b.generate(b.small)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range solvers.All() {
		if s.Problem == in.Kind() && s.CountsWork {
			counting = append(counting, s)
		}
	}
	return in, counting
}
