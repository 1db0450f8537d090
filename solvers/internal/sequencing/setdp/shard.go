package setdp

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/schedbench/schedbench/solvers/internal/labels"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// label is a way to a state: an order of some jobs, with its end and cost.
type label struct {
	shop.Piece
	// bound is a scaled lower bound on every schedule that starts so.
	bound int64
	// history lacks the label's own job until its layer is complete.
	history labels.Ref
	// next is the node's next label, or none.
	next int32
	// job is the one that the last step ran, or skipped if it ran none.
	job     int16
	class   int16
	dropped bool
}

const none, skipped = -1, -1

// node is a set of jobs left, with the list of its labels.
type node struct {
	hash  uint64
	first int32
}

const (
	labelBytes = int64(unsafe.Sizeof(label{}))
	// nodeBytes includes the node's share of the hash table.
	nodeBytes = int64(unsafe.Sizeof(node{})) + 12
)

// shard is the part of a layer whose hashes begin with the same bits.
type shard struct {
	nodes []node
	// sets has so many words for each node.
	sets  []uint64
	words int
	// labels holds the nodes' lists, and the labels that have been unlinked from them.
	labels []label
	// table finds a node by its hash, with linear probing. It holds one more than the
	// node's index, and is stale whenever it is empty.
	table []int32
	steps int
	_     cpu.CacheLinePad
}

func hashKeys(n int) []uint64 {
	source := rand.NewPCG(1, 2)
	keys := make([]uint64, n)
	for j := range keys {
		keys[j] = source.Uint64()
	}
	return keys
}

func shardOf(hash uint64) int { return int(hash >> (64 - shardBits)) }

func (sh *shard) clear() {
	sh.nodes = sh.nodes[:0]
	sh.sets = sh.sets[:0]
	sh.labels = sh.labels[:0]
	sh.table = sh.table[:0]
}

func (sh *shard) bytes() int64 {
	return int64(cap(sh.nodes))*nodeBytes + int64(cap(sh.sets))*8 + int64(cap(sh.labels))*labelBytes
}

func (sh *shard) set(index int) jobset.Wide { return sh.sets[index*sh.words:][:sh.words] }

// find returns the node of a set, which it adds if need be. The pointer lasts until the next call.
func (sh *shard) find(hash uint64, set jobset.Wide) *node {
	if 2*len(sh.nodes) >= len(sh.table) {
		sh.rehash()
	}
	mask := uint64(len(sh.table) - 1)
	place := hash & mask
	for ; sh.table[place] != 0; place = (place + 1) & mask {
		index := int(sh.table[place] - 1)
		if sh.nodes[index].hash == hash && slices.Equal(sh.set(index), set) {
			return &sh.nodes[index]
		}
	}
	sh.nodes = append(sh.nodes, node{hash: hash, first: none})
	sh.sets = append(sh.sets, set...)
	sh.table[place] = int32(len(sh.nodes))
	return &sh.nodes[len(sh.nodes)-1]
}

func (sh *shard) rehash() {
	size := 4 << bits.Len(uint(len(sh.nodes)+4))
	sh.table = slices.Grow(sh.table[:0], size)[:size]
	clear(sh.table)
	mask := uint64(size - 1)
	for index := range sh.nodes {
		place := sh.nodes[index].hash & mask
		for sh.table[place] != 0 {
			place = (place + 1) & mask
		}
		sh.table[place] = int32(index + 1)
	}
}

// Steps of work for a child that reaches its shard, for comparing it with a label, and
// for a label's part in narrowing a layer.
const collectSteps, compareSteps, compactSteps = 60, 8, 50

// collect adds the round's children to a shard of the next layer.
func (w *worker) collect(k int) {
	sh := &w.next[k]
	for c := range w.chunks {
		box := &w.chunks[c].outbox[k]
		for i := range box.labels {
			set := box.sets[i*sh.words:][:sh.words]
			w.insert(sh, sh.find(box.hashes[i], set), set, &box.labels[i])
		}
	}
}

// insert links a label into a node's list unless one there covers it, and unlinks those
// that it covers. The one that stays takes the lesser bound, as a bound need hold only for
// a canonical step.
func (w *worker) insert(sh *shard, at *node, left jobset.Wide, l *label) {
	sh.steps += collectSteps
	free := int32(none)
	if at.first != none {
		delayCost := w.dominance.delayCost(left)
		for link := &at.first; *link != none; {
			other := &sh.labels[*link]
			sh.steps += compareSteps
			if w.dominance.covers(other, l, delayCost) {
				other.bound = min(other.bound, l.bound)
				return
			}
			if w.dominance.covers(l, other, delayCost) {
				l.bound = min(l.bound, other.bound)
				free = *link
				*link = other.next
			} else {
				link = &other.next
			}
		}
	}
	l.next = at.first
	if free == none {
		free = int32(len(sh.labels))
		sh.labels = append(sh.labels, label{})
	}
	sh.labels[free] = *l
	at.first = free
}

// compact removes the labels that are unlinked or dropped, and the nodes left without any.
// Each node's labels then lie side by side.
func (w *worker) compact(sh *shard) {
	kept := w.spare[:0]
	nodes := 0
	for index, at := range sh.nodes {
		first := len(kept)
		for i := at.first; i != none; i = sh.labels[i].next {
			if !sh.labels[i].dropped {
				kept = append(kept, sh.labels[i])
			}
		}
		if w.Shop.HasEarliness() && len(kept) > first+1 {
			kept = w.envelopes(kept, first)
		}
		if len(kept) == first {
			continue
		}
		for i := first; i < len(kept); i++ {
			kept[i].next = int32(i + 1)
		}
		kept[len(kept)-1].next = none
		sh.nodes[nodes] = node{hash: at.hash, first: int32(first)}
		copy(sh.set(nodes), sh.set(index))
		nodes++
	}
	sh.nodes = sh.nodes[:nodes]
	sh.sets = sh.sets[:nodes*sh.words]
	sh.labels = append(sh.labels[:0], kept...)
	sh.table = sh.table[:0]
	w.spare = kept
}
