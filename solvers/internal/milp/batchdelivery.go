package milp

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// deliveryJob holds the variables of a job that can be on time.
type deliveryJob struct {
	problems.BatchDeliveryJob
	index int
	// latest is the latest end of a batch that has the job on time.
	latest int64
	// opens marks a batch that starts here, and batches counts those so far.
	opens, batches variable
	// onTime marks a job of such a batch, and load is their length so far.
	onTime, load variable
}

// batchDelivery cuts the early jobs, in due-date order, into batches. A final
// batch takes all the other jobs, so it ends after all the work.
func batchDelivery(m *model, in *problems.BatchDelivery) decoder {
	m.legend = []string{
		"batch-delivery: the objective is the weight of the late jobs plus the cost of the batches.",
		"ontime_J = 1: job J is on time, in a batch before the final one. These jobs run by due date.",
		"opens_J = 1: such a batch starts at job J. final_J = 1: job J is on time in the final batch.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	var work int64
	for _, job := range in.Jobs {
		work += job.Time
		m.charge(one, job.Weight)
	}
	m.charge(one, in.DeliveryCost)
	var jobs []deliveryJob
	for _, j := range sortedBy(len(in.Jobs), func(j int) int64 { return in.Jobs[j].Due }) {
		job := in.Jobs[j]
		latest := min(job.Due-in.DeliveryTime, work+int64(len(in.Jobs))*in.Setup)
		if latest >= in.Setup+job.Time {
			jobs = append(jobs, deliveryJob{BatchDeliveryJob: job, index: j, latest: latest})
		}
	}
	chooseBatches(m, in, jobs)
	meetBatchDueDates(m, jobs)
	fillFinalBatch(m, in, jobs, work)
	return func(x values) problems.Schedule { return deliverySchedule(len(in.Jobs), jobs, x) }
}

// deliverySchedule decodes a schedule of n jobs. A batch that opens but stays empty gets no number.
func deliverySchedule(n int, jobs []deliveryJob, x values) problems.Schedule {
	var schedule problems.Schedule
	placed := make([]bool, n)
	var batch int
	var opened bool
	for _, job := range jobs {
		opened = opened || x[job.opens] == 1
		if x[job.onTime] == 0 {
			continue
		}
		if opened {
			batch++
			opened = false
		}
		schedule = append(schedule, problems.Step{Job: job.index, Batch: batch})
		placed[job.index] = true
	}
	for j := range placed {
		if !placed[j] {
			schedule = append(schedule, problems.Step{Job: j, Batch: batch + 1})
		}
	}
	return schedule
}

func chooseBatches(m *model, in *problems.BatchDelivery, jobs []deliveryJob) {
	load := runningSum{model: m, name: "load"}
	batches := runningSum{model: m, name: "batches"}
	for i := range jobs {
		job := &jobs[i]
		j := job.index
		job.opens = m.binary(indexed("opens", j))
		job.onTime = m.binary(indexed("ontime", j))
		m.charge(job.opens, in.DeliveryCost)
		m.charge(job.onTime, -job.Weight)
		job.batches = batches.extend([]term{{1, job.opens}}, int64(i+1))
		job.load = load.extend([]term{{in.Setup, job.opens}, {job.Time, job.onTime}}, job.latest)
		m.add(indexed("needs_batch", j), []term{{1, job.onTime}, {-1, job.batches}}, atMost, 0)
	}
}

// meetBatchDueDates keeps the load within the due date of the open batch, which
// rises only where a batch opens.
func meetBatchDueDates(m *model, jobs []deliveryJob) {
	var previous variable
	for i, job := range jobs {
		due := m.continuous(indexed("due", job.index), job.latest)
		m.add(indexed("fits", job.index), []term{{1, job.load}, {-1, due}}, atMost, 0)
		if i > 0 {
			m.add(indexed("rises", job.index), []term{{1, due}, {-1, previous}, {jobs[0].latest - job.latest, job.opens}}, atMost, 0)
		}
		previous = due
		// Cuts that lift the bound: with no batch opened since an earlier job,
		// that job's due date still holds. They span 1, 2, 4, … jobs.
		for back := 1; back <= i; back *= 2 {
			earlier := jobs[i-back]
			gain := job.latest - earlier.latest
			if gain > 0 {
				m.add(indexed("window", earlier.index, job.index), []term{{1, job.load}, {-gain, job.batches}, {gain, earlier.batches}}, atMost, earlier.latest)
			}
		}
	}
}

// fillFinalBatch refunds the jobs that are on time in the final batch, which
// depends only on the number of setups before it.
func fillFinalBatch(m *model, in *problems.BatchDelivery, jobs []deliveryJob, work int64) {
	most := int64(len(jobs))
	for _, job := range slices.Backward(jobs) {
		room := job.latest - work - in.Setup
		if room < 0 {
			return
		}
		final := m.binary(indexed("final", job.index))
		m.charge(final, -job.Weight)
		m.add(indexed("once", job.index), []term{{1, job.onTime}, {1, final}}, atMost, 1)
		if in.Setup > 0 && room/in.Setup < most {
			m.add(indexed("final_fits", job.index), []term{{1, jobs[most-1].batches}, {most - room/in.Setup, final}}, atMost, most)
		}
	}
}
