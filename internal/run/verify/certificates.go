package verify

import (
	"context"
	"errors"
	"os"

	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// checkCertificate holds a record that says it is certified to its stored certificate.
func (v *verifier) checkCertificate(ctx context.Context, r results.Record) {
	if !r.Certified {
		return
	}
	name := layout.Certificate(r.Key, r.Build)
	err := v.prove(ctx, r, name)
	if err == nil {
		v.Certificates++
	} else if ctx.Err() == nil {
		v.fail("%s (%s on %s): %v", name, r.Solver, r.Instance, err)
	}
}

func (v *verifier) prove(ctx context.Context, r results.Record, name string) error {
	in, err := v.instances.Find(r.InstanceHash)
	if err != nil {
		return err
	}
	// The name comes from a record, and must not lead out of the directory.
	file, err := os.OpenInRoot(v.Dir, name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	if r.CostDecimals != in.CostDecimals {
		return errors.New("the record's cost_decimals is not the instance's")
	}
	claim := problems.Solution{Status: r.Status, LowerBound: r.LowerBound}
	if r.Objective != nil {
		claim.Objective = *r.Objective
	}
	return in.CheckCertificate(ctx, claim, file)
}
