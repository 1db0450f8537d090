package proof

import "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"

// Aside runs a method on another shop, such as a relaxation, within this proof's limits
// and budget. It returns that shop's proof, which reports no progress.
func (p *Proof) Aside(s *shop.Shop, run func(*Proof) error) (*Proof, error) {
	other := &Proof{Shop: s, Meter: p.Meter, Upper: shop.Infeasible, work: p.work, allowed: p.allowed}
	other.opts.Threads = p.opts.Threads
	err := run(other)
	p.work = other.work
	p.States += other.States
	p.Nodes += other.Nodes
	return other, err
}
