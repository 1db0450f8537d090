package solvers

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/milp"
)

func milpSolvers(kind problems.Kind) []Solver {
	peers := []Solver{milpSolver(kind, "milp", "CBC on a compact model; anytime", milp.Compact)}
	if kind == problems.KindSetupCost {
		peers = append(peers, milpSolver(kind, "milp-paper", "CBC on model (4)–(10) of Kress, Barketau and Pesch; anytime", milp.Paper))
	}
	return peers
}

func milpSolver(kind problems.Kind, name, summary string, formulate milp.Formulation) Solver {
	peer := milp.Peer{Problem: kind, Formulate: formulate}
	return Solver{
		Name: name, Summary: summary, Guarantee: "optimal", Complexity: "exponential",
		run: peer.Solve, promise: within(1), ready: milp.Ready, model: peer.Write,
	}
}
