package core

// Heap keeps the entry of least key first. container/heap would allocate for
// each of millions of entries.
type Heap[T any] []Entry[T]

// Entry is a value in a Heap.
type Entry[T any] struct {
	Key   int64
	Value T
}

// Push adds an entry.
func (h *Heap[T]) Push(key int64, value T) {
	list := append(*h, Entry[T]{})
	at := len(list) - 1
	for at > 0 {
		parent := (at - 1) / 2
		if list[parent].Key <= key {
			break
		}
		list[at] = list[parent]
		at = parent
	}
	list[at] = Entry[T]{key, value}
	*h = list
}

// Pop removes the first entry.
func (h *Heap[T]) Pop() {
	list := *h
	size := len(list) - 1
	last := list[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && list[child+1].Key < list[child].Key {
			child++
		}
		if list[child].Key >= last.Key {
			break
		}
		list[at] = list[child]
		at = child
	}
	list[at] = last
	*h = list[:size]
}
