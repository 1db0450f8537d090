package sublimation

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// regrets sharpen behind for a state that knows its jobs. The shortest path from a node
// may have a job that the state has done, or lack one that it has not. A job's regrets
// say how much longer the shortest path is that gets this one job right. No schedule
// through the state is shorter, so the largest regret adds to its bound.
type regrets struct {
	*network
	// Regrets and slacks count levels of 1<<levelShift, rounded down.
	levelShift int
	// jobs[j] covers the nodes from the first of job j to its last. No state has the job
	// before, and each must have it afterwards.
	jobs []jobRegrets
	// near is nil without setups, or with too many jobs.
	near *neighbours
}

type jobRegrets struct {
	first int
	at    []regret
}

// regret is that of a state that has done the job, and of one that has not.
type regret struct{ done, undone uint8 }

// A gap has fewer than 1<<levelBits levels. The level never is that of no path at all.
const (
	levelBits = 6
	topLevel  = 1 << levelBits
	never     = topLevel + 1
)

// newRegrets needs behind, and holds as long as that does.
func (w *network) newRegrets(multipliers []int64, gap, room int64, meter *core.Meter) (*regrets, error) {
	r := &regrets{
		network:    w,
		levelShift: max(bits.Len64(uint64(gap))-levelBits, 0),
		jobs:       make([]jobRegrets, w.n),
	}
	first, last := w.spans()
	spans := 0
	for j := range r.jobs {
		spans += last[j] - first[j] + 1
	}
	if int64(2*spans+52*len(w.nodes)+4*len(w.from)) > room {
		return nil, core.ErrMemory
	}
	next := w.successors()
	// The paths from the start of each node that lack the present job, and that have it once.
	without := resized(w.ahead, len(w.nodes))
	once := make([]label, len(w.nodes))
	enter := func(v int, l label) label {
		length := w.nodes[v].length(multipliers)
		return label{best: l.best + length, second: l.second + length, via: l.via, job: w.jobOf(v)}
	}

	jobs := slices.Concat(w.instant, w.lasting)
	slices.SortFunc(jobs, func(i, j int) int { return last[j] - last[i] })
	beyond := w.sink()
	for _, j := range jobs {
		for ; beyond > last[j]; beyond-- {
			without[beyond] = enter(beyond, w.behind[beyond])
			once[beyond] = newLabel(w.jobOf(beyond))
		}
		at := make([]regret, last[j]-first[j]+1)
		r.jobs[j] = jobRegrets{first[j], at}
		work := 0
		for v := last[j]; v >= first[j]; v-- {
			job, after := w.nodes[v].job, next.of(int32(v))
			lacking, having := newLabel(noJob), newLabel(noJob)
			for _, u := range after {
				lacking.offer(without[u].toward(job), without[u].job)
				having.offer(once[u].toward(job), once[u].job)
			}
			shortest := w.behind[v].best
			at[v-first[j]] = regret{r.level(lacking.best, shortest), r.level(having.best, shortest)}
			if int(job) == j {
				having = lacking
				lacking = newLabel(noJob)
			}
			without[v] = enter(v, lacking)
			once[v] = enter(v, having)
			work += 2*len(after) + 4
		}
		if err := meter.Spend(2 * passSteps * work); err != nil {
			return nil, err
		}
	}
	w.ahead = without
	if w.n <= mostNeighbours && w.shop.HasSetups() {
		w.forward(multipliers)
		meter.Charge(2 * passSteps * w.size())
		r.near = r.newNeighbours(multipliers)
	}
	return r, nil
}

// spans returns the first and the last node of each job. Both are the source if it has none.
func (w *network) spans() (first, last []int) {
	first, last = make([]int, w.n+1), make([]int, w.n+1)
	for v, at := range w.nodes {
		if first[at.job] == 0 {
			first[at.job] = v
		}
		last[at.job] = v
	}
	return first, last
}

func (r *regrets) level(length, shortest int64) uint8 {
	if length >= unreachable {
		return never
	}
	return uint8(min(max(length-shortest, 0)>>r.levelShift, topLevel))
}

// slackLevel takes a slack of at least 0. A regret of a higher level exceeds it.
func (r *regrets) slackLevel(slack int64) int { return int(min(slack>>r.levelShift, topLevel)) }

func (r *regrets) bytes() (bytes int64) {
	for _, job := range r.jobs {
		bytes += 2 * int64(len(job.at))
	}
	return bytes
}

// demand is a word of the jobs that a state must have done, and of those that it must not.
type demand struct{ done, undone uint64 }

// meets reports whether a set keeps to a row of demands.
func meets(set []uint64, row []demand) bool {
	var faults uint64
	for i, word := range set {
		faults |= row[i].done&^word | row[i].undone&word
	}
	return faults == 0
}

// demands fills a row of words for each level of slack at node v, up to the highest. They
// are for the set before the node, which must lack its job.
func (r *regrets) demands(v, highest int, rows []demand) {
	words := r.setWords()
	rows = rows[:(highest+1)*words]
	clear(rows)
	for j := range r.jobs {
		job := &r.jobs[j]
		if v < job.first {
			continue
		}
		at := regret{undone: never}
		if v-job.first < len(job.at) {
			at = job.at[v-job.first]
		}
		if j == int(r.nodes[v].job) {
			// The node does the job, so that regret applies whatever the set.
			at = regret{done: never, undone: at.done}
		}
		if at.undone > 0 {
			rows[min(int(at.undone)-1, highest)*words+j/64].done |= 1 << (j % 64)
		}
		if at.done > 0 {
			rows[min(int(at.done)-1, highest)*words+j/64].undone |= 1 << (j % 64)
		}
	}
	for i := highest*words - 1; i >= 0; i-- {
		rows[i].done |= rows[i+words].done
		rows[i].undone |= rows[i+words].undone
	}
}
