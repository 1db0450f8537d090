package runner

import (
	"bytes"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/run/worker"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

func TestARefusedCertificateMakesTheRunInvalid(t *testing.T) {
	in := &problems.SetupCost{Cost: 1, Families: []string{"A"}, Jobs: []problems.SetupCostJob{{Time: 1, Deadline: 1}}}
	exact, _ := solvers.Find(in.Kind(), "exact")
	var proof bytes.Buffer
	if _, err := exact.Solve(t.Context(), in, solvers.Options{Certificate: &proof}); err != nil {
		t.Fatal(err)
	}
	out := worker.Outcome{Status: problems.StatusOptimal, Objective: 2, LowerBound: 2, Certificate: proof.Bytes()}
	certified, err := certify(t.Context(), instance.Item{Instance: in}, &out)
	if certified || err != nil || out.Status != problems.StatusInvalid || out.LowerBound != 0 || !strings.Contains(out.Message, "refused") {
		t.Errorf("certified %t, error %v, outcome %+v", certified, err, out)
	}
}
