package solve

import (
	"bytes"
	"context"
	"io"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// certify checks the certificate that came with an answer. One that is refused makes the
// answer invalid. If ctx ends first, the answer keeps its certificate unchecked.
func certify(ctx context.Context, item instance.Item, proof *bytes.Buffer, a *solution.Answer) {
	// A solver that did not stop has no answer, and may still be writing.
	if !a.Status.HasSchedule() && a.Status != problems.StatusInfeasible {
		return
	}
	a.Certificate = proof.Bytes()
	err := item.CheckCertificate(ctx, a.Solution, bytes.NewReader(a.Certificate))
	a.Certified = err == nil
	if err != nil && ctx.Err() == nil {
		*a = solution.Answer{Solver: a.Solver, Seconds: a.Seconds, Reason: a.Solver + " gave a wrong answer: " + err.Error()}
		a.Status = problems.StatusInvalid
	}
}

func writeCertificate(w io.Writer, _ instance.Item, a solution.Answer) error {
	_, err := w.Write(a.Certificate)
	return err
}

// certificateFacts says what a certificate was found to prove.
func certificateFacts(item instance.Item, a solution.Answer) []fact {
	var text string
	switch {
	case !a.Certified && a.Certificate == nil:
		return nil
	case !a.Certified:
		text = "not checked, as the solve was interrupted"
	case a.Status == problems.StatusInfeasible:
		text = "checked: there is no schedule"
	case a.Status == problems.StatusOptimal:
		text = "checked: no schedule costs less than " + item.Cost(a.Objective)
	default:
		text = "checked: no schedule costs less than " + item.Cost(a.LowerBound)
	}
	return []fact{{"certificate", table.Text(text)}}
}
