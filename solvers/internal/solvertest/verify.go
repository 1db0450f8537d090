package solvertest

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/schedbench/schedbench/problems"
)

// Verify tests every claim of sol against the optimum, which may be Infeasible.
// A guarantee with Factor 0 promises nothing, and none covers an answer that was
// cut off or a heuristic's status none. The error shows the instance.
func Verify(in problems.Instance, sol problems.Solution, optimum int64, g problems.Guarantee) error {
	err := verify(in, sol, optimum, g)
	if err == nil {
		return nil
	}
	shown := fmt.Sprintf("of %d jobs", in.Len())
	if data, _ := json.Marshal(in); in.Len() <= 50 {
		shown = fmt.Sprintf("%s\nschedule %v", data, sol.Schedule)
	}
	return fmt.Errorf("%w\nstatus %s, objective %d, bound %d, optimum %d\n%s %s", err, sol.Status, sol.Objective, sol.LowerBound, optimum, in.Kind(), shown)
}

// VerifyOptimal is Verify for an exact solver, which must prove its answer.
func VerifyOptimal(in problems.Instance, sol problems.Solution, optimum int64) error {
	if err := Verify(in, sol, optimum, problems.Guarantee{Factor: 1}); err != nil {
		return err
	}
	if sol.Status != problems.StatusOptimal && sol.Status != problems.StatusInfeasible {
		return fmt.Errorf("status %s with bound %d is no proof of the optimum %d of %+v", sol.Status, sol.LowerBound, optimum, in)
	}
	return nil
}

func verify(in problems.Instance, sol problems.Solution, optimum int64, g problems.Guarantee) error {
	if _, err := problems.Check(in, sol); err != nil {
		return err
	}
	if sol.LowerBound < 0 || sol.LowerBound > optimum {
		return errors.New("the lower bound is wrong")
	}
	switch sol.Status {
	case problems.StatusOptimal:
		if sol.Objective != optimum || sol.LowerBound != optimum {
			return errors.New("an optimal answer must have the optimum as objective and as bound")
		}
	case problems.StatusFeasible:
		if sol.Objective < optimum {
			return errors.New("the schedule beats the optimum")
		}
		if g.Factor > 0 && !sol.CutOff && !g.Holds(sol.Objective, optimum) {
			return fmt.Errorf("the guarantee %+v is broken", g)
		}
	case problems.StatusInfeasible:
		if optimum != Infeasible {
			return errors.New("the instance is feasible")
		}
	case problems.StatusNone, problems.StatusTimeout, problems.StatusMemout:
	default:
		return errors.New("no solver may return this status")
	}
	return nil
}
