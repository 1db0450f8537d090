// Package verify checks the schedules and certificates that a run directory stores again, from
// nothing but the directory and, for a problem of the user's own, its checker.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/run/worker"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// Options says what to verify, and how.
type Options struct {
	Dir string
	// CheckerDir, unless empty, is where checkers run, in place of the config's folder.
	CheckerDir string
	// Worker returns the command that calls worker.Serve.
	Worker func() (*exec.Cmd, error)
	// Note hears of each checker before it first runs, and Fail of each failure.
	Note, Fail func(string)
}

// Tally counts what Directory found.
type Tally struct {
	Passed, Failed int
	// Certificates counts those that passed.
	Certificates int
	// Foreign schedules are of instances that the config has dropped, and cannot be checked.
	Foreign int
	// Unstored counts the instances whose best run is older than the storing of schedules.
	Unstored int
	// Unkept counts the runs that lack a schedule, though the config now keeps every one.
	Unkept int
}

// claim is what the records say of one run, or of the best run on one instance.
type claim struct {
	instance, solver string
	objective        int64
	decimals         int
	// stored says that the run has a schedule, and met that one bears the claim out.
	stored, met bool
	// run is the claim of an instance's best run.
	run *claim
}

func (c *claim) cost() string { return decimal.Format(c.objective, c.decimals) }

type verifier struct {
	Options
	Tally
	exp       *config.Experiment
	instances *stored.Instances
	worker    worker.Worker
	announced map[*config.OwnProblem]bool
	// runs is indexed by key and build, and bests by the instance's hash.
	runs, bests map[string]*claim
}

// Directory checks each stored schedule and certificate, and that they bear out the records.
func Directory(ctx context.Context, opts Options) (Tally, error) {
	manifest, err := results.ReadManifest(opts.Dir)
	if err != nil {
		return Tally{}, err
	}
	v := &verifier{Options: opts, announced: map[*config.OwnProblem]bool{}, runs: map[string]*claim{}, bests: map[string]*claim{}}
	if v.exp, err = config.Restore(manifest); err != nil {
		return Tally{}, err
	}
	if v.instances, err = stored.OpenInstances(opts.Dir, v.exp.Generated()); err != nil {
		return Tally{}, err
	}
	defer v.instances.Close()
	v.worker.Command = opts.Worker
	defer v.worker.Close()

	// Records first: a runner at work writes a schedule before its record.
	err = results.Scan(opts.Dir, func(r results.Record) error {
		if r.Objective != nil {
			c := claim{instance: r.Instance, solver: r.Solver, objective: *r.Objective, decimals: r.CostDecimals}
			v.runs[r.Key+r.Build] = &c
			if best := v.bests[r.InstanceHash]; best == nil || c.objective < best.objective {
				best = new(c)
				v.bests[r.InstanceHash], best.run = best, &c
			}
		}
		v.checkCertificate(ctx, r)
		return ctx.Err()
	})
	if err == nil {
		err = stored.Schedules(opts.Dir, func(stored.Head) bool { return true }, func(s stored.Schedule) error { return v.check(ctx, s) })
	}
	if err != nil {
		return v.Tally, err
	}
	for _, key := range slices.Sorted(maps.Keys(v.runs)) {
		if c := v.runs[key]; c.stored && !c.met {
			v.fail("%s on %s: the record has the objective %s, but the stored schedule of that run has another", c.solver, c.instance, c.cost())
		} else if !c.stored && v.exp.Keep.Schedules {
			v.Unkept++
		}
	}
	for _, hash := range slices.Sorted(maps.Keys(v.bests)) {
		switch c := v.bests[hash]; {
		case c.met, c.run.stored: // if it is wrong, that has been said
		case manifest.StoresSchedules:
			v.fail("%s on %s: the record has the objective %s, but no valid stored schedule is as good", c.solver, c.instance, c.cost())
		default:
			v.Unstored++
		}
	}
	return v.Tally, nil
}

func (v *verifier) fail(format string, args ...any) {
	v.Failed++
	v.Fail(fmt.Sprintf(format, args...))
}

func (v *verifier) check(ctx context.Context, s stored.Schedule) error {
	run, best := v.runs[s.Key+s.Build], v.bests[s.InstanceHash]
	place := fmt.Sprintf("%s:%d", s.File, s.Line)
	if run != nil {
		place, run.stored = fmt.Sprintf("%s (%s on %s)", place, run.solver, run.instance), true
	}
	// One fault makes one failure.
	if run != nil && run.cost() == s.Objective.String() {
		run.met = true
	}
	in, err := v.instances.Find(s.InstanceHash)
	var cost int64
	if err == nil {
		cost, err = v.price(ctx, in, s.Body)
	}
	switch got := decimal.Format(cost, in.CostDecimals); {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, stored.ErrNoInstance) && run == nil && best == nil:
		v.Foreign++
	case err != nil:
		v.fail("%s: %v", place, err)
	case got != s.Objective.String():
		v.fail("%s: it is stored with the objective %s, but costs %s", place, s.Objective, got)
	default:
		v.Passed++
		if best != nil && cost <= best.objective {
			best.met = true
		}
	}
	return nil
}

func (v *verifier) price(ctx context.Context, in stored.Instance, body stored.Body) (int64, error) {
	if in.Instance != nil {
		_, e, err := body.Evaluate(in.Item)
		return e.Objective, err
	}
	i := slices.IndexFunc(v.exp.Groups, func(g config.Group) bool {
		return g.Problem == in.Problem && g.Own != nil && g.Own.Decimals == in.CostDecimals && len(g.Own.Check) > 0
	})
	if i < 0 {
		return 0, stored.ErrNoInstance
	}
	own := v.exp.Groups[i].Own
	own.Dir = cmp.Or(v.CheckerDir, own.Dir)
	if _, err := os.Stat(own.Dir); err != nil {
		return 0, fmt.Errorf("the checker's folder %s is not here; name the one that has it with --checker-dir", own.Dir)
	}
	if !v.announced[own] {
		v.announced[own] = true
		v.Note(fmt.Sprintf("checking %s with %q in %s", in.Problem, own.Check, own.Dir))
	}
	out, err := v.worker.Run(ctx, worker.Job{Instance: in.Data, Name: in.File, Own: own, OnlyCheck: true, Answer: body.Answer()})
	if err == nil && out.Status != problems.StatusFeasible {
		err = errors.New(out.Message)
	}
	return out.Objective, err
}
