package sublimation

import "slices"

// network is a relaxation with its arcs spelled out. Its paths have no job twice
// in three successive nodes.
type network struct {
	*model
	// nodes is in order of time, from the source to the sink.
	nodes []node
	// from[nodes[v-1].arcs:nodes[v].arcs] has the nodes before v.
	from []int32
	// ahead has the shortest paths up to the end of each node, and behind those from there on.
	ahead, behind []label
}

type node struct {
	cost     int64
	arcs     int32
	end, job int32
}

// label has the shortest path at a node, whose neighbour on it has the job via,
// and the shortest with another neighbour. In a label, a wait's job is noJob.
type label struct {
	best, second int64
	via, job     int32
}

const (
	noJob     = -1
	nodeBytes = 24 + 2*24 + 4
)

func newLabel(job int32) label { return label{2 * unreachable, 2 * unreachable, noJob, job} }

// toward is the shortest of the paths that can go on to a node of that job.
func (l *label) toward(job int32) int64 {
	if l.via == job {
		return l.second
	}
	return l.best
}

func (l *label) offer(length int64, via int32) {
	if length >= l.second {
		return
	}
	switch {
	case via == l.via:
		l.best = min(l.best, length)
	case length < l.best:
		l.best, l.second, l.via = length, l.best, via
	default:
		l.second = length
	}
}

func newNetwork(m *model) *network { return &network{model: m, nodes: []node{{job: int32(m.n)}}} }

// add appends a node, after the nodes that from has gained since the last.
func (w *network) add(job, end int, cost int64) int32 {
	w.nodes = append(w.nodes, node{cost, int32(len(w.from)), int32(end), int32(job)})
	return int32(len(w.nodes) - 1)
}

func (w *network) before(v int) []int32 { return w.from[w.nodes[v-1].arcs:w.nodes[v].arcs] }

func (w *network) size() int { return 2*len(w.from) + 4*len(w.nodes) }

// bytes allows for the labels and for the coverage of each node.
func (w *network) bytes() int64 {
	return int64(len(w.nodes))*int64(nodeBytes+32*(w.n/64+1)) + int64(cap(w.from))*4
}

// jobOf is the job of a node as a label has it.
func (w *network) jobOf(v int) int32 {
	if job := w.nodes[v].job; int(job) < w.n {
		return job
	}
	return noJob
}

func resized(labels []label, n int) []label {
	if cap(labels) < n {
		return make([]label, n)
	}
	return labels[:n]
}

func (w *network) forward(multipliers []int64) int64 {
	w.ahead = resized(w.ahead, len(w.nodes))
	ahead := w.ahead
	ahead[0] = label{0, 0, noJob, noJob}
	for v := 1; v < len(ahead); v++ {
		at := &w.nodes[v]
		l := newLabel(w.jobOf(v))
		for _, u := range w.before(v) {
			l.offer(ahead[u].toward(at.job), ahead[u].job)
		}
		cost := at.cost - multipliers[at.job]
		l.best, l.second = l.best+cost, l.second+cost
		ahead[v] = l
	}
	return ahead[len(ahead)-1].best
}

func (w *network) path(visits []visit) []visit {
	next := int32(w.n)
	for v := len(w.nodes) - 1; v > 0; {
		at, best := &w.nodes[v], int32(-1)
		if int(at.job) < w.n {
			visits = append(visits, visit{int(at.job), int(at.end)})
		}
		for _, u := range w.before(v) {
			if w.ahead[u].job != next && (best < 0 || w.ahead[u].toward(at.job) < w.ahead[best].toward(at.job)) {
				best = u
			}
		}
		v, next = int(best), at.job
	}
	return visits
}

// backward fills behind from the paths within the limit, and puts a negative
// number in place of each arc that none of them uses.
func (w *network) backward(multipliers []int64, limit int64) {
	w.behind = resized(w.behind, len(w.nodes))
	ahead, behind := w.ahead, w.behind
	for v := range behind {
		behind[v] = newLabel(ahead[v].job)
	}
	sink := len(behind) - 1
	behind[sink].best, behind[sink].second = 0, 0
	for v := sink; v > 0; v-- {
		at, l := &w.nodes[v], behind[v]
		if l.best >= unreachable {
			continue
		}
		cost, before := at.cost-multipliers[at.job], w.before(v)
		for i, u := range before {
			rest := l.best
			if l.via == ahead[u].job && l.via != noJob {
				rest = l.second
			}
			if rest += cost; ahead[u].toward(at.job) <= limit-rest {
				behind[u].offer(rest, l.job)
			} else {
				before[i] = -1
			}
		}
	}
}

// reduce leaves behind valid for the nodes that stay.
func (w *network) reduce(multipliers []int64, limit int64) {
	w.backward(multipliers, limit)
	w.compact()
}

// compact removes the marked arcs, and the nodes that are cut off.
func (w *network) compact() {
	moved := make([]int32, len(w.nodes))
	kept, arcs, first := 1, 0, int32(0)
	for v := 1; v < len(w.nodes); v++ {
		at, had := w.nodes[v], arcs
		if w.behind[v].best < unreachable {
			for _, u := range w.from[first:at.arcs] {
				if u >= 0 && moved[u] >= 0 {
					w.from[arcs] = moved[u]
					arcs++
				}
			}
		}
		if first, moved[v] = at.arcs, -1; arcs > had || v == len(w.nodes)-1 {
			at.arcs, moved[v] = int32(arcs), int32(kept)
			w.nodes[kept], w.behind[kept] = at, w.behind[v]
			kept++
		}
	}
	w.nodes, w.from, w.behind = w.nodes[:kept], w.from[:arcs], w.behind[:kept]
	if arcs < cap(w.from)/4 {
		w.nodes, w.from, w.ahead, w.behind = slices.Clone(w.nodes), slices.Clone(w.from), nil, slices.Clone(w.behind)
	}
}
