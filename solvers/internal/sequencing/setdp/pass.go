package setdp

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/labels"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// A layer grows in rounds. In each, a chunk of nodes from every shard is expanded, and
// then every shard of the next layer takes in its children, chunk by chunk. Neither step
// shares anything that it writes, so the outcome is the same for any number of threads.
const (
	shardBits = 4
	shards    = 1 << shardBits
	// chunkSteps is about the work of a chunk. The first chunks have one node.
	chunkSteps = 300_000
)

// search holds what all passes over one shop share, memory included.
type search struct {
	*proof.Proof
	changeovers *space.Changeovers
	dominance   *dominance
	rules       *rules
	// keys has a random word for each job. A set's hash is the XOR of its members'.
	keys []uint64

	current, next *[shards]shard
	chunks        [shards]chunk
	workers       []*worker
	history       labels.Store
	beam          beam.Beam[int64]

	// The rest belongs to the pass under way.
	space *space.Space
	// cutoff is the space's, or the incumbent's cost if that is less.
	cutoff     int64
	urgency    *urgency
	chunkNodes int
	// compactAt is the length of the history from which it is worth compacting.
	compactAt int
}

func newSearch(p *proof.Proof, c *space.Changeovers) *search {
	n := len(p.Shop.Jobs)
	s := &search{
		Proof: p, changeovers: c, dominance: newDominance(p.Shop, c), rules: newRules(p.Shop, c),
		keys: hashKeys(n), current: new([shards]shard), next: new([shards]shard),
	}
	for k := range shards {
		s.current[k].words = jobset.Words(n)
		s.next[k].words = jobset.Words(n)
	}
	for range min(max(p.Options().Threads, 1), shards) {
		s.workers = append(s.workers, &worker{search: s})
	}
	return s
}

// pass looks for schedules below the space's cutoff, with at most width labels in a
// layer. It reports whether it was complete, which proves that it found the best of them.
func (s *search) pass(sp *space.Space, relaxations []space.Relaxation, width int) (complete bool, err error) {
	s.begin(sp, relaxations, width)
	for live := 1; live > 0 && !sp.Empty && !s.Proven(); {
		if err := s.grow(); err != nil {
			return false, err
		}
		var least int64
		live, least = s.advance()
		s.raise(least)
	}
	s.raise(space.Never)
	return !s.beam.Dropped(), nil
}

func (s *search) begin(sp *space.Space, relaxations []space.Relaxation, width int) {
	s.space = sp
	s.cutoff = min(sp.Cutoff, s.Upper)
	s.chunkNodes = 1
	s.compactAt = leastHistory
	s.beam.Reset(width)
	s.history.Reset()
	if sp.Empty {
		return
	}
	s.urgency = newUrgency(sp)
	for _, w := range s.workers {
		w.use(relaxations)
	}
	for k := range shards {
		s.current[k].clear()
		s.next[k].clear()
	}
	all := jobset.AllOf(len(s.keys))
	var hash uint64
	for _, key := range s.keys {
		hash ^= key
	}
	root := &s.current[0]
	root.nodes = append(root.nodes, node{hash: hash})
	root.sets = append(root.sets, all...)
	root.labels = append(root.labels, label{next: none})
}

// raise takes the least bound of a layer. A schedule below the cutoff is no better than
// one through that layer, or through a label that the beam has dropped.
func (s *search) raise(least int64) {
	least = min(least, s.beam.LeastDropped())
	bound := s.cutoff
	if least < space.Never {
		bound = min(bound, s.space.Scale.Down(least))
	}
	s.Raise(bound)
}

// grow fills the next layer.
func (s *search) grow() error {
	s.beam.Open()
	widest := 0
	for k := range shards {
		widest = max(widest, len(s.current[k].nodes))
	}
	for first := 0; first < widest; {
		last := first + s.chunkNodes
		steps := s.round(first, last, min(last, widest)-first)
		first = last
		if err := s.Spend(steps); err != nil {
			return err
		}
		if s.size() >= 2*s.beam.Width() {
			s.narrow()
		}
		if err := s.history.Fits(s.Meter, s.size(), s.bytes()); err != nil {
			return err
		}
	}
	s.narrow()
	return nil
}

// round expands the nodes from first up to last of each shard, of which the widest has
// count. It returns its work.
func (s *search) round(first, last, count int) (steps int) {
	expected := shards * chunkSteps * count / s.chunkNodes
	s.eachShard(expected*min(count-1, 1), func(w *worker, k int) { w.expandChunk(&s.chunks[k], &s.current[k], first, last) })
	for k := range s.chunks {
		steps += s.chunks[k].steps
	}
	s.eachShard(steps, func(w *worker, k int) { w.collect(k) })
	for k := range s.chunks {
		c := &s.chunks[k]
		if c.dropped < space.Never {
			s.beam.Drop(c.dropped)
		}
		if c.bestCost < s.cutoff {
			s.offer(c.best)
		}
		steps += s.next[k].steps
		s.next[k].steps = 0
	}
	s.chunkNodes = min(max(count*shards*chunkSteps/max(steps, 1), 1), 4*s.chunkNodes, 1<<14)
	return steps
}

// eachShard calls do for all shards, on several threads if the work is worth it.
func (s *search) eachShard(steps int, do func(w *worker, k int)) {
	threads := core.Threads(len(s.workers)).For(int64(steps))
	threads.Each(shards, func(thread, k int) { do(s.workers[thread], k) })
}

// offer completes a history with the jobs that it skips.
func (s *search) offer(history labels.Ref) {
	order := s.history.Path(history)
	if !s.Shop.Uses(shop.OptionalJobs) {
		order = append(order, s.deferred(order)...)
	}
	s.Offer(order)
	s.cutoff = min(s.cutoff, s.Upper)
}

// deferred returns the jobs that an order lacks, with their precedences kept.
func (s *search) deferred(order []int) []int {
	left := jobset.AllOf(len(s.keys))
	for _, j := range order {
		left.Remove(j)
	}
	rest := slices.Collect(left.Members())
	// Precedences are transitive, so a job has more predecessors than any of them.
	slices.SortStableFunc(rest, func(i, j int) int { return s.rules.predecessors[i] - s.rules.predecessors[j] })
	return rest
}

// size counts the labels of the next layer, with those that were dominated.
func (s *search) size() (labels int) {
	for k := range shards {
		labels += len(s.next[k].labels)
	}
	return labels
}

func (s *search) bytes() (bytes int64) {
	for k := range shards {
		bytes += s.current[k].bytes() + s.next[k].bytes()
	}
	return bytes
}

// narrow leaves the next layer the labels that the beam has room for.
func (s *search) narrow() {
	steps := compactSteps * s.size()
	s.next[0].steps += steps // The next round spends them.
	s.eachShard(steps, func(w *worker, k int) { w.compact(&s.next[k]) })
	if s.size() <= s.beam.Width() {
		return
	}
	k, before := 0, 0
	s.beam.Choose(s.size(), func(i int) int64 {
		for i-before >= len(s.next[k].labels) {
			before += len(s.next[k].labels)
			k++
		}
		return s.next[k].labels[i-before].bound
	})
	for k := range shards {
		list := s.next[k].labels
		for i := range list {
			list[i].dropped = !s.beam.Keeps(list[i].bound)
		}
	}
	s.eachShard(steps, func(w *worker, k int) { w.compact(&s.next[k]) })
}

// advance makes the next layer the current one, and returns its size and least bound.
func (s *search) advance() (live int, least int64) {
	live = s.size()
	least = space.Never
	s.States += int64(live)
	s.current, s.next = s.next, s.current
	for k := range shards {
		s.next[k].clear()
		list := s.current[k].labels
		for i := range list {
			l := &list[i]
			least = min(least, l.bound)
			if l.job != skipped {
				l.history = s.history.Add(l.history, int(l.job))
			}
		}
	}
	if s.history.Len() > s.compactAt {
		s.compactHistory(live)
	}
	return live, least
}

// leastHistory is a length of the history that is not worth compacting.
const leastHistory = 1 << 22

func (s *search) compactHistory(live int) {
	refs := make([]*labels.Ref, 0, live)
	for k := range shards {
		list := s.current[k].labels
		for i := range list {
			refs = append(refs, &list[i].history)
		}
	}
	s.history.Compact(live, func(label int) *labels.Ref { return refs[label] })
	s.compactAt = 2*s.history.Len() + leastHistory
}

// widest is the width of a pass whose two layers and history take about the room.
func (s *search) widest(room int64) int {
	// The layer that grows is up to twice as wide as the other, and both have spare capacity.
	const copies = 4
	each := copies*(labelBytes+nodeBytes+8*int64(s.current[0].words)) + 6*labels.LinkBytes
	return int(min(room/each, 1<<28))
}
