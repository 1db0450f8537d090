package certificate

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// The tests that need a solver are in solvers/internal/setupcost: certify_test.go and forgery_test.go.

// example is that of docs/certificates.md. It needs three batches, as B must run between the jobs of A.
func example() *problems.SetupCost {
	return &problems.SetupCost{Cost: 5, Families: []string{"A", "B"}, Jobs: []problems.SetupCostJob{
		{Family: 0, Time: 1, Deadline: 1}, {Family: 1, Time: 1, Deadline: 2}, {Family: 0, Time: 1, Deadline: 3},
	}}
}

const (
	head = "schedbench-certificate 1\nbatches 3\n"
	// root leads to a sweep with one state and two arcs, which the bound leaves alone.
	root = head + "prices 0 2 0\nsweep 0\nmultipliers 0 0 0 0 0\n"
)

func pack(t *testing.T, text string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if want == "" && err != nil || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestClaims(t *testing.T) {
	infeasible := example()
	infeasible.Jobs[1].Deadline = 1
	invalid := example()
	invalid.Jobs[1].Family = 2
	const none = "schedbench-certificate 1\ninfeasible\nend\n"
	for name, c := range map[string]struct {
		in         *problems.SetupCost
		sol        problems.Solution
		text, want string
	}{
		"by the packing":    {example(), problems.Solution{Status: problems.StatusOptimal, Objective: 15}, root + "end\n", ""},
		"by prices":         {example(), problems.Solution{LowerBound: 15}, head + "prices 0 0 268435456 268435456 0 0\nend\n", ""},
		"by poor prices":    {example(), problems.Solution{LowerBound: 15}, head + "prices 0 0 268435456 0 0 0\nend\n", `needs "sweep"`},
		"by families":       {example(), problems.Solution{LowerBound: 10}, "schedbench-certificate 1\nbatches 2\nend\n", ""},
		"a lower claim":     {example(), problems.Solution{Status: problems.StatusFeasible, Objective: 20, LowerBound: 7}, root + "end\n", ""},
		"a higher bound":    {example(), problems.Solution{LowerBound: 16}, root + "end\n", "line 2: it is for 3 batches, and the solution claims more"},
		"a higher optimum":  {example(), problems.Solution{Status: problems.StatusOptimal, Objective: 20}, root + "end\n", "claims more"},
		"infeasible":        {infeasible, problems.Solution{Status: problems.StatusInfeasible}, none, ""},
		"falsely so":        {example(), problems.Solution{Status: problems.StatusInfeasible}, none, "the instance is feasible"},
		"for another":       {example(), problems.Solution{}, none, `needs "batches" here`},
		"for a feasible":    {infeasible, problems.Solution{}, root + "end\n", `needs "infeasible" here`},
		"of a bad instance": {invalid, problems.Solution{}, root + "end\n", "family"},
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, Check(t.Context(), c.in, c.sol, bytes.NewReader(pack(t, c.text))), c.want)
		})
	}
}

// loose has a schedule of two batches, so each of these texts claims something false.
func TestRefusals(t *testing.T) {
	loose := &problems.SetupCost{Cost: 1, Families: []string{"A", "B"}, Jobs: []problems.SetupCostJob{
		{Family: 0, Time: 1, Deadline: 9}, {Family: 0, Time: 1, Deadline: 9}, {Family: 1, Time: 1, Deadline: 9},
	}}
	const (
		sweep  = head + "prices 0 2 0\nsweep 0\n"
		solved = sweep + "multipliers 0 0 0 0\n"
		// Its two states have 0 batches and everything left, and 1 batch and only A left.
		two  = solved + "batch 0\n"
		huge = "9223372036854775807"
	)
	for text, want := range map[string]string{
		"":                                         "line 1: the certificate has no end",
		"schedbench-certificate 2\n":               "from 1 to 1",
		"schedbench-certificate 1\nbatches 4\n":    "from 0 to 3",
		"schedbench-certificate 1\nbatches x\n":    "whole numbers",
		head + "end\n":                             `needs "prices"`,
		head + "prices 0 2\n":                      "two shifts",
		head + "prices 63 2 0\n":                   "two shifts",
		head + "prices 0 2 -1\n":                   "none negative",
		head + "prices 0 1 0\n":                    "number of prices",
		head + "prices 0 1 0 1\n":                  "a price rises",
		head + "prices 0 2 " + huge + "\n":         "too high",
		head + "prices 0 2 0\nsweep -1\n":          "from 0 to 62",
		sweep + "end\n":                            "line 5: a state is left",
		sweep + "batch\n":                          "multipliers must come first",
		sweep + "multipliers 0\n":                  "number of multipliers",
		sweep + "multipliers 0 0 0 " + huge:        "too large",
		sweep + "multipliers -" + huge + " 0 0 0":  "too large",
		solved + "trim\ndrop\n":                    "multipliers must come first",
		solved + "prune\n":                         "no such step",
		solved + "batch\n":                         "neither listed nor ruled out",
		solved + "batch 0 0\n":                     "cannot take this batch",
		two + "batch 1\nbatch\n":                   "no such step",
		two + "batch 1\ndrop\nend\n":               "a state is left",
		two + "dominated 0\n":                      "no such step",
		two + "dominated " + huge + " 0\n":         "no such state",
		two + "dominated 0 0\n":                    "no such dominating state",
		two + "dominated 0 " + huge + "\n":         "no such dominating state",
		two + "dominated 0 1\n":                    "more batches",
		two + "dominated 1 -1\n":                   "more jobs left",
		two + "split 4\n":                          "no such node",
		two + "split 0\nend\n":                     "a state is left",
		two + "split 0\nbatch\n":                   "multipliers must come first",
		head + strings.Repeat("0", 2*maxLineBytes): "too long",
	} {
		err := Check(t.Context(), loose, problems.Solution{}, bytes.NewReader(pack(t, text)))
		wantError(t, err, want)
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	check := func(file []byte) error {
		return Check(t.Context(), example(), problems.Solution{}, bytes.NewReader(file))
	}
	whole := pack(t, root+"end\n")
	wantError(t, check(whole), "")
	for length := range whole {
		if check(whole[:length]) == nil {
			t.Errorf("the first %d of %d bytes pass", length, len(whole))
		}
	}
	wantError(t, check([]byte(root+"end\n")), "not a gzip file")
	wantError(t, check(pack(t, root+"end\nmore\n")), "after the end")
	whole[len(whole)-5]++
	wantError(t, check(whole), "checksum")
}

func TestLimits(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Check(ended, example(), problems.Solution{}, bytes.NewReader(pack(t, root+"end\n"))); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ends: %v", err)
	}

	long := example()
	for j := range long.Jobs {
		long.Jobs[j].Time <<= 40
		long.Jobs[j].Deadline <<= 40
	}
	wantError(t, Check(t.Context(), long, problems.Solution{}, bytes.NewReader(pack(t, head+"prices 0 62 0\nsweep 0\n"))), "so many nodes or times")

	refusalOf := func(step func()) (err error) {
		defer func() { err, _ = recover().(error) }()
		step()
		return nil
	}
	tired := &reader{ctx: t.Context(), work: maxWork}
	wantError(t, refusalOf(func() { tired.spend(1) }), "more work")
	full := &sweep{chains: newChains(example()), waitingBytes: maxHeldBytes - 200, spend: func(int) {}}
	wantError(t, refusalOf(func() { full.split(0) }), "more memory")
}

// A referee has to read all of it. The linter holds its imports to the standard library and problems.
func TestCheckerIsShort(t *testing.T) {
	files, err := filepath.Glob("*.go")
	if err != nil {
		t.Fatal(err)
	}
	lines := 0
	for _, name := range files {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(name, "_test.go") {
			lines += bytes.Count(source, []byte("\n"))
		}
	}
	if lines == 0 || lines > 600 {
		t.Errorf("the checker has %d lines, and the manual promises at most 600", lines)
	}
}
