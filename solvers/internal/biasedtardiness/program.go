// The paper's dynamic program is run once for each straddling job.
//
// Invariant. With the sieve of DP, a stage holds, for each time t that the early jobs so
// far can take, the least penalty f of the tardy ones. There is no bound.
//
// Pruning. The jobs so far and t fix where the tardy ones begin, so states of equal t
// have the same completions at the same costs, and the cheapest is enough. The sieves
// of the approximation schemes say what they lose.

package biasedtardiness

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// The choices for a job.
const (
	isEarly = iota
	isTardy
	outcomes
)

const never = math.MaxInt64

// The work of a stage is branchSteps for each state before the sieve, and stateSteps after it.
const branchSteps, stateSteps = 12, 2

// A sieve thins out, in place, a stage's states [t, f], which come sorted by the
// time t of the early jobs and then by the penalty f of the tardy ones.
type sieve func([]states.State) []states.State

// program is the recursion that Algorithms 1 and 2 share. For each straddling
// job it takes the others in WLPT order, and puts each early or at the front of
// the tardy ones.
type program struct {
	in      *problems.BiasedTardiness
	order   []int
	overrun int64
	meter   *core.Meter
	counts  states.Counts
	trace   map[string]string
	// testB is the printed test (b): a tardy job must start after the due date.
	testB bool

	list, next []states.State
}

func newProgram(in *problems.BiasedTardiness, meter *core.Meter, testB bool) *program {
	meter.Charge(2 * core.SortSteps(len(in.Jobs)))
	return &program{in: in, order: wlpt(in), overrun: overrun(in), meter: meter, testB: testB}
}

// solve returns the best sequence that the sieve lets through, or nil if none does.
func (p *program) solve(keep sieve) ([]int, error) {
	if p.overrun <= 0 {
		return p.order, nil // erratum M8
	}
	var best []int
	bestCost := int64(never)
	for at, alpha := range p.order {
		others := slices.Delete(slices.Clone(p.order), at, at+1) // erratum M7
		trail := states.NewTrail(p.meter, &p.counts, outcomes)
		trail.StateSteps = stateSteps
		if err := p.stages(alpha, others, keep, trail); err != nil {
			return nil, err
		}
		last, cost := p.finish(alpha)
		if p.trace != nil && cost != never {
			p.trace["best."+p.in.JobID(alpha)] = strconv.FormatInt(cost, 10)
		}
		if cost >= bestCost {
			continue
		}
		var tail []int
		for k, choice := range trail.Choices(last) {
			if choice == isTardy {
				tail = append(tail, others[k])
			}
		}
		best, bestCost = endingWith(p.in, append(tail, alpha)), cost
	}
	return best, nil
}

// stages is step 1.2. It leaves the last states in p.list.
func (p *program) stages(alpha int, others []int, keep sieve, trail *states.Trail) error {
	p.list = append(p.list[:0], states.State{})
	tardiness := p.overrun
	for k, j := range others {
		branched := p.branch(p.in.Jobs[j], tardiness, trail.Mark(isTardy))
		p.meter.Charge(branchSteps * len(branched))
		p.next = p.list
		p.list = keep(branched)
		tardiness -= p.in.Jobs[j].Time
		if err := trail.EndStage(p.list); err != nil {
			return err
		}
		if p.trace != nil {
			p.trace[fmt.Sprintf("states.%s.%d", p.in.JobID(alpha), k+1)] = formatStates(p.list)
		}
	}
	return nil
}

// branch merges the states with the job early, step (a), and with it tardy, step
// (b). After a state [t, f] it would be tardiness + t late.
func (p *program) branch(job problems.BiasedTardinessJob, tardiness int64, mark states.Path) []states.State {
	early, tardy := p.list, p.list
	for len(early) > 0 && early[len(early)-1].Time+job.Time > p.in.Due {
		early = early[:len(early)-1]
	}
	for p.testB && len(tardy) > 0 && tardiness+tardy[0].Time <= job.Time {
		tardy = tardy[1:]
	}
	size := len(early) + len(tardy)
	out := slices.Grow(p.next[:0], size)[:size]
	// out has n states, of which i are from early.
	n, i := 0, 0
	for _, s := range tardy {
		s = s.After(states.Move{Cost: penalty(job, tardiness+s.Time), Mark: mark})
		for ; i < len(early); i, n = i+1, n+1 {
			e := early[i].After(states.Move{Time: job.Time})
			if e.Time > s.Time || e.Time == s.Time && e.Cost > s.Cost {
				break
			}
			out[n] = e
		}
		out[n] = s
		n++
	}
	for k, s := range early[i:] {
		out[n+k] = s.After(states.Move{Time: job.Time})
	}
	return out
}

// finish is step 1.3: the best state after which to run the straddling job.
func (p *program) finish(alpha int) (best states.State, cost int64) {
	job := p.in.Jobs[alpha]
	cost = never
	for _, s := range p.list {
		total := s.Cost + penalty(job, s.Time+job.Time-p.in.Due)
		if total < cost {
			best, cost = s, total
		}
	}
	return best, cost
}
