package sublimation

import "slices"

// network is a relaxation with its arcs spelled out. Its paths have no job twice
// in three successive nodes, which takes two shortest paths at each node
// (Abdul-Razaq and Potts, 1988).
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
	noJob = -1
	// removed marks an arc or a node that is to go.
	removed   = -1
	nodeBytes = 24 + 2*24 + 4
)

func newLabel(job int32) label {
	return label{best: 2 * unreachable, second: 2 * unreachable, via: noJob, job: job}
}

// emptyPath is the label ahead of the source, and behind the sink.
var emptyPath = label{via: noJob, job: noJob}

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
		l.second = l.best
		l.best = length
		l.via = via
	default:
		l.second = length
	}
}

func newNetwork(m *model) *network { return &network{model: m, nodes: []node{{job: int32(m.n)}}} }

// add appends a node, after the nodes that from has gained since the last.
func (w *network) add(job, end int, cost int64) int32 {
	w.nodes = append(w.nodes, node{cost: cost, arcs: int32(len(w.from)), end: int32(end), job: int32(job)})
	return int32(len(w.nodes) - 1)
}

// length is what a node adds to a path.
func (v *node) length(multipliers []int64) int64 { return v.cost - multipliers[v.job] }

// sink is the last node.
func (w *network) sink() int { return len(w.nodes) - 1 }

// before returns the tails of the arcs into node v, for the caller to read or mark.
func (w *network) before(v int) []int32 { return w.from[w.nodes[v-1].arcs:w.nodes[v].arcs] }

// successors has the arcs by their tails.
type successors struct{ heads, first []int32 }

func (s successors) of(u int32) []int32 { return s.heads[s.first[u]:s.first[u+1]] }

// successors sorts by counting.
func (w *network) successors() successors {
	s := successors{heads: make([]int32, len(w.from)), first: make([]int32, len(w.nodes)+1)}
	for _, u := range w.from {
		s.first[u]++
	}
	for u := range w.nodes {
		s.first[u+1] += s.first[u]
	}
	for v := 1; v < len(w.nodes); v++ {
		for _, u := range w.before(v) {
			s.first[u]--
			s.heads[s.first[u]] = int32(v)
		}
	}
	return s
}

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
	ahead[0] = emptyPath
	for v := 1; v < len(ahead); v++ {
		at := &w.nodes[v]
		l := newLabel(w.jobOf(v))
		for _, u := range w.before(v) {
			l.offer(ahead[u].toward(at.job), ahead[u].job)
		}
		length := at.length(multipliers)
		l.best += length
		l.second += length
		ahead[v] = l
	}
	return ahead[len(ahead)-1].best
}

func (w *network) path(visits []visit) []visit {
	nextJob := int32(w.n)
	for v := w.sink(); v > 0; {
		at := &w.nodes[v]
		if int(at.job) < w.n {
			visits = append(visits, visit{int(at.job), int(at.end)})
		}
		best := -1
		for _, u := range w.before(v) {
			if w.ahead[u].job == nextJob {
				continue
			}
			if best < 0 || w.ahead[u].toward(at.job) < w.ahead[best].toward(at.job) {
				best = int(u)
			}
		}
		v = best
		nextJob = at.job
	}
	return visits
}

// backward fills behind from the paths within the limit, and marks each arc that
// none of them uses.
func (w *network) backward(multipliers []int64, limit int64) {
	w.behind = resized(w.behind, len(w.nodes))
	ahead, behind := w.ahead, w.behind
	for v := range behind {
		behind[v] = newLabel(ahead[v].job)
	}
	behind[w.sink()] = emptyPath
	for v := w.sink(); v > 0; v-- {
		onward := behind[v]
		if onward.best >= unreachable {
			continue
		}
		at := &w.nodes[v]
		length := at.length(multipliers)
		before := w.before(v)
		for i, u := range before {
			rest := onward.best
			if onward.via == ahead[u].job && onward.via != noJob {
				rest = onward.second
			}
			rest += length
			if ahead[u].toward(at.job) <= limit-rest {
				behind[u].offer(rest, onward.job)
			} else {
				before[i] = removed
			}
		}
	}
}

// through is the length of the shortest path that uses the arc from u to v.
func (w *network) through(u int32, v int, multipliers []int64) int64 {
	at := &w.nodes[v]
	ahead := min(w.ahead[u].toward(at.job), unreachable)
	behind := min(w.behind[v].toward(w.nodes[u].job), unreachable)
	return ahead + at.length(multipliers) + behind
}

// reduce leaves behind valid for the nodes that stay.
func (w *network) reduce(multipliers []int64, limit int64) {
	w.backward(multipliers, limit)
	w.compact()
}

// compact removes the marked arcs, and the nodes that are cut off.
func (w *network) compact() {
	moved := make([]int32, len(w.nodes))
	keptNodes, keptArcs := 1, 0
	var firstArc int32
	for v := 1; v < len(w.nodes); v++ {
		at := w.nodes[v]
		earlierArcs := keptArcs
		if w.behind[v].best < unreachable {
			for _, u := range w.from[firstArc:at.arcs] {
				if u >= 0 && moved[u] >= 0 {
					w.from[keptArcs] = moved[u]
					keptArcs++
				}
			}
		}
		firstArc = at.arcs
		if keptArcs == earlierArcs && v != w.sink() {
			moved[v] = removed
			continue
		}
		moved[v] = int32(keptNodes)
		at.arcs = int32(keptArcs)
		w.nodes[keptNodes] = at
		w.behind[keptNodes] = w.behind[v]
		keptNodes++
	}
	w.nodes = w.nodes[:keptNodes]
	w.behind = w.behind[:keptNodes]
	w.from = w.from[:keptArcs]
	if keptArcs < cap(w.from)/4 {
		w.releaseMemory()
	}
}

func (w *network) releaseMemory() {
	w.nodes = slices.Clone(w.nodes)
	w.from = slices.Clone(w.from)
	w.behind = slices.Clone(w.behind)
	w.ahead = nil
}
