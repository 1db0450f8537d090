package exact

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/sublimation"
)

// optimalRule applies Smith's, Jackson's, or Moore and Hodgson's rule where it is optimal.
var optimalRule = proof.Method{
	Scope: shop.Everything, // Each rule has a narrower scope of its own.
	Suits: func(s *shop.Shop) bool {
		_, found := findOptimalRule(s)
		return found
	},
	Run: func(p *proof.Proof) error {
		rule, _ := findOptimalRule(p.Shop)
		p.Meter.Charge(3 * core.SortSteps(len(p.Shop.Jobs)))
		p.Offer(rule.Order(p.Shop))
		p.Raise(p.Upper)
		return nil
	},
}

func findOptimalRule(s *shop.Shop) (rule rules.Rule, found bool) {
	for _, candidate := range []rules.Rule{rules.WSPT, rules.EDD, rules.Moore} {
		if candidate.Factor(s) == 1 {
			return candidate, true
		}
	}
	return rule, false
}

// start takes the best rule's order, and the bound in which each job is alone.
var start = proof.Method{
	Scope: shop.Everything,
	Run: func(p *proof.Proof) error {
		_, err := p.Improver()
		p.Raise(p.Shop.AloneBound())
		return err
	},
}

// descents runs the local search for a while.
func descents(count int) proof.Method {
	return proof.Method{Scope: shop.Everything, Run: func(p *proof.Proof) error { return p.Improve(count) }}
}

// sublime runs successive sublimation, if its tables fit in memory.
var sublime = proof.Method{
	Scope: sublimation.Scope,
	Run: func(p *proof.Proof) error {
		if !sublimation.Suits(p.Shop, p.Meter) {
			return nil
		}
		improver, err := p.Improver()
		if err != nil {
			return err
		}
		states, err := sublimation.Solve(p.Shop, improver, p.Options().Threads, p.Meter, p.Raise)
		p.States += states
		return err
	},
}

const polishRounds, descentsPerRound = 50, 20

// polish runs the local search until a round of descents finds nothing. Under a limit
// it only descends from the incumbent, since a fresh search gets all that is left.
var polish = proof.Method{
	Scope: shop.Everything,
	Run: func(p *proof.Proof) error {
		if p.Meter.Limited() {
			_, err := p.Improver()
			return err
		}
		for range polishRounds {
			before := p.Upper
			err := p.Improve(descentsPerRound)
			if err != nil || p.Upper == before {
				return err
			}
		}
		return nil
	},
}
