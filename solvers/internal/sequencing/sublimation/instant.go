package sublimation

import (
	"cmp"
	"slices"
)

// An instant job has time 0, so an arc into it may stay at one time. Such arcs form no
// cycle, since the nodes that end together stand in a fixed order, and arcs lead only
// onward in it: the other jobs, the waits, and then the instant jobs by rank.
//
// That loses no canonical optimum. Two instant jobs that end together swap at no cost
// if there are no setups or they share a family, so they keep to their ranks. For any
// other pair the instant jobs are listed again, in further rounds.

// rankJobs puts the instant jobs first, by their ideal ends, and then the others by due date.
func (m *model) rankJobs() {
	for _, j := range m.shop.Sorted(byDueThenWeight) {
		if m.time[j] == 0 {
			m.instant = append(m.instant, j)
		} else {
			m.lasting = append(m.lasting, j)
		}
	}
	slices.SortStableFunc(m.instant, func(i, j int) int { return cmp.Compare(m.idealEnd(i), m.idealEnd(j)) })
	for place, j := range slices.Concat(m.instant, m.lasting) {
		m.rank[j] = place
	}
}

// idealEnd is the first step at which an instant job costs least.
func (m *model) idealEnd(j int) int {
	job := &m.shop.Jobs[j]
	if job.Earliness == 0 {
		return m.release[j]
	}
	return max(m.release[j], int(job.Due/m.step))
}

// instantEnds returns the first and last step at which an instant job can end in the
// canonical optimum. Without setups it moves past a job or a wait and disturbs nothing,
// so no whole job lies between it and its ideal end. Nor does it wait beyond that end
// for other instant jobs: those of lower rank have no later one.
func (m *model) instantEnds(j int) (first, last int) {
	if m.shop.HasSetups() {
		return m.release[j], m.horizon
	}
	ideal := m.idealEnd(j)
	if ideal == 0 {
		return 0, 0
	}
	return max(m.release[j], ideal-m.longest+1), ideal + m.longest - 1
}

// rounds is the most times that the instant jobs are listed at one time: once, and again
// for each that can follow one of a higher rank.
func (m *model) rounds() int {
	if !m.shop.HasSetups() {
		return 1
	}
	rounds := 1
	for place, j := range m.instant {
		leads := func(i int) bool { return m.shop.Jobs[i].Family != m.shop.Jobs[j].Family && m.shop.Setup(i, j) == 0 }
		if slices.ContainsFunc(m.instant[place+1:], leads) {
			rounds++
		}
	}
	return rounds
}

// instantNodes is at least the number of nodes of instant jobs in the first relaxation.
func (m *model) instantNodes() (nodes int64) {
	for _, j := range m.instant {
		first, last := m.instantEnds(j)
		nodes += int64(max(last-first+1, 0))
	}
	return nodes * int64(m.rounds())
}
