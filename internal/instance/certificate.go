package instance

import (
	"context"
	"fmt"
	"io"

	"github.com/schedbench/schedbench/internal/certificate"
	"github.com/schedbench/schedbench/problems"
)

// CheckCertifiable returns nil if the item's problem has certificates.
func (it Item) CheckCertifiable() error {
	if _, ok := it.Instance.(*problems.SetupCost); !ok {
		return fmt.Errorf("this problem has no certificates; only exact on %s gives one", problems.KindSetupCost)
	}
	return nil
}

// CheckCertificate returns nil if a certificate proves the solution's lower bound, or
// its claim to be optimal or infeasible.
func (it Item) CheckCertificate(ctx context.Context, sol problems.Solution, proof io.Reader) error {
	if err := it.CheckCertifiable(); err != nil {
		return err
	}
	if err := certificate.Check(ctx, it.Instance.(*problems.SetupCost), sol, proof); err != nil {
		return fmt.Errorf("the certificate is refused: %w", err)
	}
	return nil
}
