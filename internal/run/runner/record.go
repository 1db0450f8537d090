package runner

import (
	"encoding/hex"
	"hash/maphash"
	"maps"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
	"github.com/schedbench/schedbench/solvers"
)

// item makes a run's instance again.
func (p *plan) item(r run) (instance.Item, error) {
	return p.cells[r.cell].group.Instance(int(p.instances[r.instance].index))
}

// record returns a run's record as far as the plan determines it.
func (p *plan) record(r run, in stored.Instance, status problems.Status) results.Record {
	c := &p.cells[r.cell]
	rec := results.Record{
		Key: hex.EncodeToString(r.key[:]), Problem: c.group.Problem,
		InstanceHash: hex.EncodeToString(p.instances[r.instance].hash[:]),
		N:            in.Jobs(), CostDecimals: in.CostDecimals,
		Solver: c.solver.Name, Eps: c.solver.Eps, SolverParams: c.solver.Params, Threads: c.solver.Threads,
		Repeat: int(r.repeat), Status: status,
		TimeLimit: c.solver.Limits.Time.Seconds(), WorkLimit: c.solver.Limits.Work, MemoryLimit: c.solver.Limits.Memory, Build: c.build.id,
	}
	if c.countsWork {
		rec.WorkUnits = solvers.WorkUnits
	}
	if c.seeded {
		rec.Seed = new(p.seed(r))
	}
	label(&rec, c.group, in.Item)
	return rec
}

// label sets the fields that a config can change without changing the run.
func label(rec *results.Record, group *config.Group, item instance.Item) {
	rec.Instance, rec.KnownOptimum, rec.BestKnown, rec.BestKnownBound = item.Name, item.Optimum, item.BestKnown, item.KnownBound
	rec.Set, rec.ValueOffset, rec.Maximised = item.Set, item.Terms.Offset, item.Terms.Maximised
	rec.Group, rec.Generator, rec.Params = group.Name, group.Generator, group.Params
}

// labelled reports whether label would leave the record as it is.
func (p *plan) labelled(r run, rec *results.Record) bool {
	in, group := &p.instances[r.instance], p.cells[r.cell].group
	return in.name == digest(rec.Instance) && in.known == digestKnown(rec.KnownOptimum, rec.BestKnown, rec.BestKnownBound, &rec.ValueOffset) &&
		rec.Group == group.Name && rec.Generator == group.Generator && maps.Equal(rec.Params, group.Params)
}

var digestSeed = maphash.MakeSeed()

func digest(text string) uint64 { return maphash.String(digestSeed, text) }

func digestKnown(optimum, best, bound, offset *int64) uint64 {
	var values [4]int64
	for i, value := range [...]*int64{optimum, best, bound, offset} {
		if values[i] = noCost; value != nil {
			values[i] = *value
		}
	}
	return maphash.Comparable(digestSeed, values)
}
