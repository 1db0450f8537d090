package ngpath

import "math/bits"

// bucketBits gives the most buckets of a queue.
const bucketBits = 11

// queue yields labels by time, and then by cost. Only the bucket whose turn it is has the
// order of a heap, since most labels are dominated before their bucket's turn comes.
type queue struct {
	begin int64
	shift int
	// first holds the start of each bucket's list in waiting, where 0 ends a list. So does
	// free, for the places that can be used again.
	first   []int32
	free    int32
	waiting []waiter
	turn    int
	heap    []label
}

type waiter struct {
	label
	next int32
}

func (q *queue) reset(begin, end int64) {
	q.begin = begin
	q.shift = max(bits.Len64(uint64(end-begin))-bucketBits, 0)
	q.first = append(q.first[:0], make([]int32, (end-begin)>>q.shift+1)...)
	q.free = 0
	q.waiting = append(q.waiting[:0], waiter{})
	q.turn = 0
	q.heap = q.heap[:0]
}

// push takes a label that is no earlier than the last one popped.
func (q *queue) push(l label) {
	bucket := int((l.time - q.begin) >> q.shift)
	if bucket == q.turn {
		q.siftUp(l)
		return
	}
	place := q.free
	if place == 0 {
		place = int32(len(q.waiting))
		q.waiting = append(q.waiting, waiter{})
	}
	q.free = q.waiting[place].next
	q.waiting[place] = waiter{l, q.first[bucket]}
	q.first[bucket] = place
}

// advance moves the wanted labels of the next bucket to the heap. It is false after the last.
func (q *queue) advance(isWanted func(*label) bool) bool {
	q.turn++
	if q.turn == len(q.first) {
		return false
	}
	for place := q.first[q.turn]; place != 0; {
		w := &q.waiting[place]
		if isWanted(&w.label) {
			q.siftUp(w.label)
		}
		next := w.next
		w.next = q.free
		q.free = place
		place = next
	}
	return true
}

func (l *label) precedes(other *label) bool {
	return l.time < other.time || l.time == other.time && l.cost < other.cost
}

func (q *queue) siftUp(l label) {
	k := len(q.heap)
	q.heap = append(q.heap, l)
	for k > 0 && l.precedes(&q.heap[(k-1)/2]) {
		q.heap[k] = q.heap[(k-1)/2]
		k = (k - 1) / 2
	}
	q.heap[k] = l
}

// pop takes the first label from a heap that is not empty.
func (q *queue) pop() label {
	heap := q.heap
	top := heap[0]
	size := len(heap) - 1
	k := 0
	for child := 1; child < size; child = 2*k + 1 {
		if child+1 < size && heap[child+1].precedes(&heap[child]) {
			child++
		}
		if !heap[child].precedes(&heap[size]) {
			break
		}
		heap[k] = heap[child]
		k = child
	}
	heap[k] = heap[size]
	q.heap = heap[:size]
	return top
}
