package runner

import (
	"bytes"
	"context"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/run/worker"
	"github.com/schedbench/schedbench/problems"
)

// certify checks the certificate of an outcome, if it has one, outside the run's time and
// limits. One that is refused makes the run invalid, and is still kept, to be looked at.
func certify(ctx context.Context, item instance.Item, out *worker.Outcome) (certified bool, err error) {
	if out.Certificate == nil {
		return false, nil
	}
	claim := problems.Solution{Status: out.Status, Objective: out.Objective, LowerBound: out.LowerBound}
	refusal := item.CheckCertificate(ctx, claim, bytes.NewReader(out.Certificate))
	if refusal == nil {
		return true, nil
	}
	*out = worker.Outcome{Status: problems.StatusInvalid, Message: refusal.Error(), Usage: out.Usage, Certificate: out.Certificate}
	return false, ctx.Err()
}
