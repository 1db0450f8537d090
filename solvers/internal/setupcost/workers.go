package setupcost

import (
	"cmp"
	"slices"
	"sync"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Workers run the parts of a proof, each on one core. They meet only between rounds
// of counted work, so the result does not depend on which of them is faster.
// The root's bounds and the beams stay on one core, so only long proofs gain much.

const (
	mostPartSize = 60_000
	// While a worker is idle, parts are split at shareSize states.
	shareSize = 2000
	// roundWork limits how long a worker waits once its parts are done.
	roundWork = 1 << 29
)

// worker has a copy of the search, and work space of its own.
type worker struct {
	search
	tables *tables
	tree   subsetTree
	// parts is a stack, whose bottom has the most left to do.
	parts []*sweep
	// err is the limit that ended its last round, if any.
	err error
}

func (w *worker) busy() bool { return len(w.parts) > 0 }

// workers are those of one proof.
type workers struct {
	all []*worker
	// partSize is the number of states above which a part is split.
	partSize int
}

// newWorkers has as many as there are threads and room for, and gives the first a
// copy of the root.
func newWorkers(root *sweep) *workers {
	room := root.meter.Room()
	// Their tables may take a quarter of the room, and their running parts an eighth.
	count := max(1, min(int64(root.threads), room/4/root.tableBytes()))
	partSize := min(mostPartSize, room/count/8/root.partBytes(1))

	all := []*worker{{tables: root.tables, parts: []*sweep{root.fork()}}}
	for range count - 1 {
		all = append(all, &worker{tables: root.sibling()})
	}
	return &workers{all: all, partSize: int(partSize)}
}

// round gives each worker up to that much work, and adds what they find to s.
func (ws *workers) round(s *search, work int64) error {
	ws.shareParts()
	work = min(work, roundWork)
	if len(ws.all) > 1 {
		// Together they should not do much more than a work limit has left.
		work = min(work, s.meter.Left()/meterSteps/int64(len(ws.all))+1)
	}
	until := s.spent + work
	someIdle := slices.ContainsFunc(ws.all, func(w *worker) bool { return !w.busy() })
	for _, w := range ws.all {
		w.copySearch(s)
	}
	run := func(w *worker) { w.err = ws.runParts(w, until, someIdle) }
	var running sync.WaitGroup
	for _, w := range ws.all[1:] {
		running.Go(func() { run(w) })
	}
	run(ws.all[0])
	running.Wait()

	if err := ws.collect(s); err != nil {
		return err
	}
	if !slices.ContainsFunc(ws.all, (*worker).busy) {
		s.declareOptimal()
	}
	return nil
}

// copySearch starts a round from the bounds of s, with a meter of the worker's own.
func (w *worker) copySearch(s *search) {
	w.search = *s
	w.meter = s.meter.Fork()
	w.report = func(int, int) {}
	w.hand = nil
	w.counts = states.Counts{}
}

// collect adds the results of a round to s, and returns the first worker's error. The
// turns go by the work of the busiest, as a clock would, and the meter by that of all.
func (ws *workers) collect(s *search) error {
	var err error
	forks := make([]*core.Meter, len(ws.all))
	for i, w := range ws.all {
		forks[i] = w.meter
		if w.upper < s.upper {
			s.offer(w.best)
		}
		s.spent = max(s.spent, w.spent)
		s.counts.States += w.counts.States
		s.counts.Peak = max(s.counts.Peak, w.counts.Peak)
		err = cmp.Or(err, w.err)
	}
	return cmp.Or(err, s.meter.Join(forks...))
}

// shareParts hands waiting parts to idle workers, as far as there are any.
func (ws *workers) shareParts() {
	for _, w := range ws.all {
		if w.busy() {
			continue
		}
		busiest := slices.MaxFunc(ws.all, func(a, b *worker) int { return len(a.parts) - len(b.parts) })
		if len(busiest.parts) < 2 {
			return
		}
		w.parts = append(w.parts, busiest.parts[0])
		busiest.parts = slices.Delete(busiest.parts, 0, 1)
	}
}

// runParts runs a worker's parts until its search has spent that much or has a better
// schedule. If some worker is idle, it ends as soon as it has a part to give away.
func (ws *workers) runParts(w *worker, until int64, someIdle bool) error {
	most := ws.partSize
	if someIdle {
		most = min(most, shareSize)
	}
	toBeat := w.upper
	for w.busy() && w.spent < until && w.upper == toBeat {
		top := len(w.parts) - 1
		part := w.parts[top]
		// The part may have come from another worker.
		part.search = &w.search
		part.tables = w.tables
		part.tree = &w.tree
		if err := ws.checkRoom(w, part, w.parts[:top]); err != nil {
			return err
		}
		done, err := part.run(until, most)
		if err != nil {
			return err
		}
		if done {
			w.parts = slices.Delete(w.parts, top, top+1)
		} else if part.thinned > most {
			moreLeft, lessLeft := part.split()
			w.parts = append(w.parts[:top], moreLeft, lessLeft)
			if someIdle {
				return nil
			}
		}
	}
	return nil
}

// checkRoom returns core.ErrMemory unless a worker's parts fit its share of the room.
func (ws *workers) checkRoom(w *worker, running *sweep, waiting []*sweep) error {
	bytes := running.partBytes(ws.partSize) + w.tables.tableBytes()
	for _, part := range waiting {
		bytes += part.heldBytes()
	}
	// A quarter of the room is for a beam.
	return w.meter.Fits(int64(len(ws.all)), bytes*4/3)
}
