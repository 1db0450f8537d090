package problems

import (
	"container/heap"
	"slices"
)

// delayConvex is delay where only earliness and tardiness count, in O(n log n). The
// idle time before a slot never falls along the schedule, and the least cost of
// the slots so far is convex in it. The heap holds the kinks of its falling part.
func (in *Sequencing) delayConvex(slots []Slot) {
	var falling kinks
	busy, idle := make([]int64, len(slots)), make([]int64, len(slots))
	var work int64
	for i, slot := range slots {
		job := in.Jobs[slot.Job]
		if job.NoDue {
			job.Earliness = 0
			job.Weight = 0
		}
		work += slot.Setup + job.Time
		heap.Push(&falling, kink{max(slot.Due, slot.End) - work, job.Earliness + job.Weight})
		for rise := job.Weight; len(falling) > 0; heap.Pop(&falling) {
			falling[0].slope -= rise
			if falling[0].slope > 0 {
				break
			}
			rise = -falling[0].slope
		}
		busy[i] = work
		idle[i] = slot.End - work
		if len(falling) > 0 {
			idle[i] = max(idle[i], falling[0].at)
		}
	}
	most := MaxValue
	for i := range slices.Backward(slots) {
		most = min(most, idle[i])
		slots[i].End = busy[i] + most
	}
}

type kink struct{ at, slope int64 }

// kinks is a heap with the last kink first.
type kinks []kink

func (k kinks) Len() int           { return len(k) }
func (k kinks) Less(i, j int) bool { return k[i].at > k[j].at }
func (k kinks) Swap(i, j int)      { k[i], k[j] = k[j], k[i] }
func (k *kinks) Push(x any)        { *k = append(*k, x.(kink)) }
func (k *kinks) Pop() any          { *k = (*k)[:len(*k)-1]; return nil }
