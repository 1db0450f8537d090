package runner

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"sync"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/internal/run/rundir"
	"github.com/schedbench/schedbench/internal/run/worker"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/results"
)

// store writes what a run leaves: its log and schedule first, so that no record
// is ever without them. It is safe for concurrent use.
type store struct {
	dir                *rundir.Dir
	records, schedules *rundir.Log
	keepAll            bool
	// again holds the missing runs that once stored a schedule. They store their new
	// one too, so that the old does not pass for theirs.
	again map[key]bool

	mu sync.Mutex
	// best is the least cost of a run whose schedule is stored, by instance.
	best []int64
}

func (s *Sweep) openStore() (*store, error) {
	st := &store{dir: s.dir, keepAll: s.plan.exp.Keep.Schedules, again: map[key]bool{}, best: make([]int64, len(s.plan.instances))}
	for i := range st.best {
		st.best[i] = math.MaxInt64
	}
	err := stored.Schedules(s.opts.Dir, func(h stored.Head) bool {
		if i, planned := s.plan.find(h.Key); planned && !s.done[i] {
			st.again[s.plan.runs[i].key] = true
		} else if planned && s.costs[i] != noCost {
			in := s.plan.runs[i].instance
			if h.Objective.String() == decimal.Format(s.costs[i], int(s.plan.instances[in].decimals)) {
				st.best[in] = min(st.best[in], s.costs[i])
			}
		}
		return false
	}, nil)
	if s.costs = nil; err != nil {
		return nil, refuse("%w\nIf the line is damaged, delete it; only that schedule is lost.", err)
	}
	if st.records, err = s.dir.OpenLog(s.opts.Shard.File()); err != nil {
		return nil, err
	}
	if st.schedules, err = s.dir.OpenLog(s.opts.Shard.ScheduleFile()); err != nil {
		_ = st.records.Close()
	}
	return st, err
}

// wanted returns the cost below which a schedule of the run is stored.
func (st *store) wanted(r run) int64 {
	if st.keepAll || st.again[r.key] {
		return math.MaxInt64
	}
	st.mu.Lock()
	defer st.mu.Unlock()
	return st.best[r.instance]
}

func (st *store) add(r run, rec *results.Record, out *worker.Outcome) error {
	if out.Log != nil {
		if err := st.dir.WriteFile(layout.Log(rec.Key, rec.Build), out.Log); err != nil {
			return err
		}
	}
	if out.Certificate != nil {
		if err := st.dir.WriteFile(layout.Certificate(rec.Key, rec.Build), out.Certificate); err != nil {
			return err
		}
	}
	if len(out.Unjudged) > 0 {
		name := layout.Unjudged(rec.Key, rec.Build)
		if err := st.dir.WriteFile(name, out.Unjudged); err != nil {
			return err
		}
		rec.Message += "\nThe answer is kept in " + name
	}
	if out.Schedule != nil && out.Objective < st.wanted(r) {
		if err := st.addSchedule(r, rec, out); err != nil {
			return err
		}
	}
	line, err := rec.MarshalJSON()
	if err != nil {
		return err
	}
	return st.records.Append(line)
}

func (st *store) addSchedule(r run, rec *results.Record, out *worker.Outcome) error {
	cost := decimal.Format(out.Objective, rec.CostDecimals)
	line, err := json.Marshal(stored.Head{Key: rec.Key, Build: rec.Build, InstanceHash: rec.InstanceHash, Objective: json.Number(cost)})
	if err != nil {
		return err
	}
	if len(out.Schedule) > len("{}") {
		line = append(append(line[:len(line)-1], ','), out.Schedule[1:]...)
	}
	if err := st.schedules.Append(line); err != nil {
		return err
	}
	if rec.Objective == nil {
		rec.Message += fmt.Sprintf("\nIts best answer costs %s and is stored under the key %s", cost, rec.Key)
		return nil
	}
	st.mu.Lock()
	defer st.mu.Unlock()
	st.best[r.instance] = min(st.best[r.instance], out.Objective)
	return nil
}

// storeInstances adds the instances from files that the directory lacks. It needs the lock.
func (s *Sweep) storeInstances() error {
	p := s.plan
	var fromFiles []*plannedInstance
	for i, in := range p.instances {
		if p.exp.Groups[in.group].Generator == "" {
			fromFiles = append(fromFiles, &p.instances[i])
		}
	}
	hashes := make([]string, len(fromFiles))
	for i, in := range fromFiles {
		hashes[i] = hex.EncodeToString(in.hash[:])
	}
	return s.dir.AddInstances(hashes, func(i int) (stored.Instance, error) {
		in, err := p.load(fromFiles[i])
		if err == nil && in.Hash() != fromFiles[i].hash {
			err = fmt.Errorf("instance %s has changed since this run began", in.Name)
		}
		return in, err
	})
}

// load makes or reads an instance again.
func (p *plan) load(planned *plannedInstance) (stored.Instance, error) {
	group := &p.exp.Groups[planned.group]
	item, err := group.Instance(int(planned.index))
	switch {
	case err != nil:
		return stored.Instance{}, err
	case group.Own == nil:
		return stored.Encode(item), nil
	}
	path := group.Path(int(planned.index))
	data, err := textfile.Load(path)
	return stored.Instance{Item: item, Problem: group.Problem, File: filepath.Base(path), Data: data}, err
}
