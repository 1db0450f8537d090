package vshape

import (
	"slices"
)

// freeJob is a job whose side of the common due date is open.
type freeJob struct {
	job                     int
	time, earliness, weight int64
	// linear is the job's coefficient in twice the cost.
	linear int64
	// share is the part of the job that the relaxation puts early.
	share float64
}

// sides is a subproblem of vShapes. With x = 1 for the free jobs that go early, twice
// its cost is constant + linear·x + x·Kx + 2·lead·(pull + (e + w)·x), where
// K[i][j] = min(p[i]·e[j], p[j]·e[i]) + min(p[i]·w[j], p[j]·w[i]). K is positive
// semidefinite, so the cost is convex in x.
type sides struct {
	// free is in order of falling e/p, and byWeight indexes it by falling w/p.
	free     []freeJob
	byWeight []int32
	constant int64
	// pull is the earliness weight before the due date less the weight after it.
	pull int64
	// room is the time before the due date that no fixed job takes.
	room int64
	// straddler runs across the due date in a schedule that starts at 0, and lead is
	// its part before that date: the room that the early jobs leave. With no
	// straddler that room is idle time, and the last term of the cost is absent.
	straddler           int
	leastLead, mostLead int64
	// multiplier prices the room in the relaxation.
	multiplier float64
}

const noStraddler = -1

// product writes K·x.
func (s *sides) product(out, x []int64) {
	var work, later int64
	for k := range s.free {
		later += s.free[k].earliness * x[k]
	}
	for k := range s.free {
		job := &s.free[k]
		work += job.time * x[k]
		later -= job.earliness * x[k]
		out[k] = job.earliness*work + job.time*later
	}
	for k := range s.free {
		later += s.free[k].weight * x[k]
	}
	work = 0
	for _, k := range s.byWeight {
		job := &s.free[k]
		work += job.time * x[k]
		later -= job.weight * x[k]
		out[k] += job.weight*work + job.time*later
	}
}

// side is where a job goes.
type side int8

const (
	undecided side = iota
	early
	tardy
)

// fix makes a child, which may be s itself, of the jobs that stay undecided.
func (v *vShapes) fix(child, s *sides, decisions []side) {
	x := v.x[:len(s.free)]
	kx := v.kx[:len(s.free)]
	for k := range x {
		x[k] = 0
		if decisions[k] == early {
			x[k] = 1
		}
	}
	s.product(kx, x)
	parent := *s
	free := child.free[:0]
	byWeight := child.byWeight[:0]
	*child = parent
	for k, job := range parent.free {
		v.placed[job.job] = decisions[k]
		switch decisions[k] {
		case undecided:
			job.linear += 2 * kx[k]
			x[k] = int64(len(free)) // From here on, x maps a free job to its index in the child.
			free = append(free, job)
		case early:
			child.constant += job.linear + kx[k]
			child.pull = child.pull + job.earliness + job.weight
			child.room -= job.time
		}
	}
	for _, k := range parent.byWeight {
		if decisions[k] == undecided {
			byWeight = append(byWeight, int32(x[k]))
		}
	}
	child.free = free
	child.byWeight = byWeight
}

// fixOne is fix for the k-th free job alone.
func (v *vShapes) fixOne(child, s *sides, k int, to side) {
	decisions := v.noDecisions(s)
	decisions[k] = to
	v.fix(child, s, decisions)
}

// noDecisions returns scratch space in which every free job is undecided.
func (v *vShapes) noDecisions(s *sides) []side {
	decisions := v.decisions[:len(s.free)]
	clear(decisions)
	return decisions
}

// straddle makes a child of the root in which its k-th job runs across the due date.
func (v *vShapes) straddle(child, root *sides, k int) {
	job := root.free[k]
	v.fixOne(child, root, k, tardy)
	// It now delays every tardy job by its whole time, less the lead.
	for i := range child.free {
		other := &child.free[i]
		extra := 2 * max(job.time*other.weight-other.time*job.weight, 0)
		child.constant += extra
		other.linear -= extra
	}
	child.straddler = job.job
	child.leastLead = 1
	child.mostLead = job.time - 1
}

// confine narrows the lead to what the free jobs allow, and reports whether any is left.
func (s *sides) confine() bool {
	least := s.room
	for k := range s.free {
		least -= s.free[k].time
	}
	s.leastLead = max(s.leastLead, least)
	s.mostLead = min(s.mostLead, s.room)
	return s.leastLead <= s.mostLead
}

func (s *sides) clone() *sides {
	c := *s
	c.free = slices.Clone(s.free)
	c.byWeight = slices.Clone(s.byWeight)
	return &c
}
