package runner

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/solvers"
)

// plan lists an experiment's runs in a few dozen bytes each. Instances are made
// once here to be identified, and again for each run.
type plan struct {
	exp       *config.Experiment
	builds    *builds
	instances []plannedInstance
	cells     []cell
	// runs is sorted by key.
	runs []run
	// mostJobs is the size of the largest instance.
	mostJobs int
}

type plannedInstance struct {
	hash canon.Hash
	// name and known are digests, enough to tell whether a record agrees.
	name, known  uint64
	group, index int32
	// twin tells instances of equal content apart.
	twin           int32
	jobs, decimals int32
}

// cell is one solver, with its settings, on one group.
type cell struct {
	group  *config.Group
	solver config.Solver
	build  build
	// settings is all of the solver that goes into a key.
	settings string
	seeded   bool
	// countsWork is set for a built-in solver that counts in our units.
	countsWork bool
}

type key [12]byte

type run struct {
	key                    key
	instance, cell, repeat int32
}

func newPlan(ctx context.Context, exp *config.Experiment, builds *builds) (*plan, error) {
	instances := 0
	for _, group := range exp.Groups {
		instances += group.Count
	}
	p := &plan{exp: exp, builds: builds, instances: make([]plannedInstance, 0, instances), runs: make([]run, 0, exp.Runs())}
	firstCell := make([]int, len(exp.Groups))
	for g := range exp.Groups {
		group := &exp.Groups[g]
		firstCell[g] = len(p.cells)
		for _, s := range group.Solvers {
			build, err := builds.of(group, &s)
			if err != nil {
				return nil, Refusal{err}
			}
			p.cells = append(p.cells, newCell(group, s, build))
		}
		for index := range group.Count {
			p.instances = append(p.instances, plannedInstance{group: int32(g), index: int32(index)})
		}
	}
	if err := p.identifyInstances(ctx); err != nil {
		return nil, err
	}
	for i, in := range p.instances {
		p.mostJobs = max(p.mostJobs, int(in.jobs))
		for s := range exp.Groups[in.group].Solvers {
			for repeat := range exp.Repeats {
				r := run{instance: int32(i), cell: int32(firstCell[in.group] + s), repeat: int32(repeat + 1)}
				r.key = p.keyOf(r)
				p.runs = append(p.runs, r)
			}
		}
	}
	slices.SortFunc(p.runs, func(a, b run) int { return bytes.Compare(a.key[:], b.key[:]) })
	return p, nil
}

func newCell(group *config.Group, s config.Solver, build build) cell {
	c := cell{group: group, solver: s, build: build, seeded: s.Uses(config.PlaceSeed)}
	if builtIn, ok := solvers.Find(group.Problem, s.Name); ok && s.Command == nil {
		c.seeded = builtIn.Seeded
		c.countsWork = builtIn.CountsWork
	}
	c.settings = fmt.Sprintf("%q %v %q %d %t %d %d %d", s.Name, s.Eps, s.Command, s.UpperBound, s.Trace, s.Limits.Time, s.Limits.Memory, s.Limits.MinTime)
	// What the first release lacked adds to a key only where it is used.
	later := struct {
		config.Protocol
		Params    map[string]string `json:"params,omitempty"`
		Threads   int               `json:"more_threads,omitempty"`
		Check     []string          `json:"check,omitempty"`
		WorkLimit float64           `json:"work_limit,omitempty"`
		Certify   bool              `json:"certify,omitempty"`
	}{Protocol: s.Protocol, Params: s.Params, Threads: max(s.Threads-1, 0), WorkLimit: s.Limits.Work, Certify: s.Certify}
	if group.Own != nil {
		later.Check = group.Own.Check
	}
	if text, _ := json.Marshal(later); string(text) != "{}" { // strings and finite numbers cannot fail
		c.settings += string(text)
	}
	return c
}

// identifyInstances hashes every instance and leaves them in an order that does
// not depend on the config's.
func (p *plan) identifyInstances(ctx context.Context) error {
	var next atomic.Int64
	all, ctx := errgroup.WithContext(ctx)
	for range runtime.GOMAXPROCS(0) {
		all.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(p.instances)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				in := &p.instances[i]
				loaded, err := p.load(in)
				if err != nil {
					return Refusal{err}
				}
				in.hash, in.jobs, in.decimals = loaded.Hash(), int32(loaded.Jobs()), int32(loaded.CostDecimals)
				in.name, in.known = digest(loaded.Name), digestKnown(loaded.Optimum, loaded.BestKnown, loaded.KnownBound, &loaded.Terms.Offset)
			}
			return ctx.Err()
		})
	}
	if err := all.Wait(); err != nil {
		return err
	}
	slices.SortFunc(p.instances, func(a, b plannedInstance) int {
		if order := bytes.Compare(a.hash[:], b.hash[:]); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(p.exp.Groups[a.group].Name, p.exp.Groups[b.group].Name), cmp.Compare(a.index, b.index))
	})
	for i := 1; i < len(p.instances); i++ {
		if p.instances[i].hash == p.instances[i-1].hash {
			p.instances[i].twin = p.instances[i-1].twin + 1
		}
	}
	return nil
}

// seed is what a solver gets that takes one.
func (p *plan) seed(r run) uint64 { return p.exp.Seed + uint64(r.repeat-1) }

// keyOf must not change, or no existing directory could be resumed.
func (p *plan) keyOf(r run) key {
	in, c := &p.instances[r.instance], &p.cells[r.cell]
	data := append(make([]byte, 0, 256), in.hash[:]...)
	data = binary.AppendUvarint(data, uint64(in.twin))
	data = binary.AppendUvarint(data, uint64(r.repeat))
	data = append(data, c.settings...)
	if c.seeded {
		data = binary.AppendUvarint(data, p.seed(r))
	}
	sum := sha256.Sum256(data)
	return key(sum[:len(key{})])
}

// find returns the index of the run with a record's key.
func (p *plan) find(text string) (int, bool) {
	k, err := hex.DecodeString(text)
	if err != nil {
		return 0, false
	}
	return slices.BinarySearchFunc(p.runs, k, func(r run, k []byte) int { return bytes.Compare(r.key[:], k) })
}

// keys returns the content of the directory's plan file.
func (p *plan) keys() []byte {
	text := make([]byte, 0, len(p.runs)*(2*len(key{})+1))
	for _, r := range p.runs {
		text = append(hex.AppendEncode(text, r.key[:]), '\n')
	}
	return text
}
