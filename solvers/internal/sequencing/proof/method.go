package proof

import "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"

// Method is a way to a better incumbent, a higher bound or both.
type Method struct {
	// Scope lists the objectives and features that the method handles.
	Scope shop.Scope
	// Suits, unless nil, is a further condition on a shop in scope, such as its size.
	Suits func(*shop.Shop) bool
	// Run may end without a proof: with nil, ErrBudget, core.ErrMemory or the error of a limit.
	Run func(*Proof) error
}

// Takes reports whether the method may be offered a shop.
func (m Method) Takes(s *shop.Shop) bool {
	return m.Scope.Covers(s) && (m.Suits == nil || m.Suits(s))
}
