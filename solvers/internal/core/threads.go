package core

import (
	"sync"
	"sync/atomic"
)

// Threads is a number of goroutines that share tasks. Below 1 it means 1.
type Threads int

// Each calls do for every task from 0 up to count, and returns when all are done. Which
// thread takes which task depends on timing, so a thread's number may only choose scratch
// memory, and no task may read what another writes.
func (t Threads) Each(count int, do func(thread, task int)) {
	var taken atomic.Int64
	work := func(thread int) {
		for task := int(taken.Add(1)); task <= count; task = int(taken.Add(1)) {
			do(thread, task-1)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(int(t), count); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}

// parallelSteps is the least work that is worth starting goroutines for.
const parallelSteps = 200_000

// For returns the threads that are worth starting for so many steps of work.
func (t Threads) For(steps int64) Threads {
	if steps < parallelSteps {
		return 1
	}
	return t
}
