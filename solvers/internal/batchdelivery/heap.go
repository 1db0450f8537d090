package batchdelivery

// heap keeps the node of least key first. container/heap would allocate for
// each of the millions of entries.
type heap []entry

type entry struct {
	key  int64
	node int
}

func (h *heap) push(key int64, node int) {
	list := append(*h, entry{})
	at := len(list) - 1
	for ; at > 0 && list[(at-1)/2].key > key; at = (at - 1) / 2 {
		list[at] = list[(at-1)/2]
	}
	list[at], *h = entry{key, node}, list
}

func (h *heap) pop() {
	list, size := *h, len(*h)-1
	at, last := 0, list[size]
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && list[child+1].key < list[child].key {
			child++
		}
		if list[child].key >= last.key {
			break
		}
		list[at] = list[child]
	}
	list[at], *h = last, list[:size]
}
