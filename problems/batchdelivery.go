package problems

import (
	"fmt"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// BatchDelivery minimises the weight of late jobs plus DeliveryCost a batch.
// Each batch begins with a setup, and its jobs arrive together DeliveryTime
// after its last one ends. Late jobs are delivered too (Steiner and Zhang).
type BatchDelivery struct {
	Setup        int64
	DeliveryCost int64
	DeliveryTime int64
	Jobs         []BatchDeliveryJob
}

// BatchDeliveryJob is a job of BatchDelivery.
type BatchDeliveryJob struct {
	ID     string
	Time   int64
	Weight int64
	// Due is the latest arrival that is on time.
	Due int64
}

var batchDeliverySchema = &schema.Problem{
	Name: string(KindBatchDelivery), Paper: "Steiner and Zhang (2007)", PaperKey: "steiner2007",
	Minimises: "weight of late jobs + delivery cost × batches", Plain: "a late job costs its weight, and each batch a delivery",
	New: func() schema.Instance { return &BatchDelivery{} },
	Whole: []schema.Value{
		schema.Bind(schema.Setup, func(in *BatchDelivery, _ int) *int64 { return &in.Setup }),
		schema.Bind(deliveryCostField, func(in *BatchDelivery, _ int) *int64 { return &in.DeliveryCost }),
		schema.Bind(deliveryTimeField, func(in *BatchDelivery, _ int) *int64 { return &in.DeliveryTime }).OrDefault(),
	},
	Jobs: schema.ListOf(func(in *BatchDelivery) *[]BatchDeliveryJob { return &in.Jobs }, func(j *BatchDeliveryJob) *string { return &j.ID },
		schema.Bind(schema.Processing, func(in *BatchDelivery, j int) *int64 { return &in.Jobs[j].Time }),
		schema.Bind(schema.Weight, func(in *BatchDelivery, j int) *int64 { return &in.Jobs[j].Weight }).OrDefault(),
		schema.Bind(schema.Due, func(in *BatchDelivery, j int) *int64 { return &in.Jobs[j].Due })),
	Mark: deliveryCostField, Decides: schema.ColBatch, Delivery: func(in schema.Instance) int64 { return in.(*BatchDelivery).DeliveryTime },
	Columns: []schema.Column{schema.ColJob, schema.ColBatch, schema.ColStart, schema.ColSetup, schema.ColEnd, schema.ColArrival, schema.ColDue, schema.ColLate, schema.ColCost},
}

func (*BatchDelivery) sealed() {}

// Kind implements Instance.
func (*BatchDelivery) Kind() Kind { return KindBatchDelivery }

// Len implements Instance.
func (in *BatchDelivery) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *BatchDelivery) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Feasible implements Instance. Every instance is feasible.
func (*BatchDelivery) Feasible() error { return nil }

// Validate implements Instance.
func (in *BatchDelivery) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	time, cost := totals()
	n := int64(len(in.Jobs))
	v.add(&time, "setup", in.Setup, n)
	v.add(&time, "delivery_time", in.DeliveryTime, 1)
	v.add(&cost, "delivery_cost", in.DeliveryCost, n)
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.add(&time, "p", job.Time, 1)
		v.add(&cost, "w", job.Weight, 1)
		v.number("d", job.Due)
	}
	return v.err
}

// Evaluate implements Instance. Batches must be numbered 1, 2, … in order.
func (in *BatchDelivery) Evaluate(s Schedule) (Evaluation, error) {
	e, err := startEvaluation(in, s)
	if err != nil {
		return e, err
	}
	batch := 0
	for row, step := range s {
		opens := step.Batch == batch+1
		if !opens && (step.Batch != batch || row == 0) {
			return Evaluation{}, fmt.Errorf("row %d of the schedule has batch %d; batches must be numbered 1, 2, … in machine order", row+1, step.Batch)
		}
		batch = step.Batch
		var setup, cost int64
		if opens {
			setup, cost = in.Setup, in.DeliveryCost
		}
		job := in.Jobs[step.Job]
		slot := e.add(step.Job, setup, job.Time, job.Due)
		slot.Batch = batch
		e.charge(slot, cost)
	}
	var arrival int64
	for i := len(e.Slots) - 1; i >= 0; i-- {
		slot := &e.Slots[i]
		if i == len(e.Slots)-1 || e.Slots[i+1].Batch != slot.Batch {
			arrival = slot.End + in.DeliveryTime
		}
		if arrival > slot.Due {
			slot.Late = 1
			e.charge(slot, in.Jobs[slot.Job].Weight)
		}
	}
	return e, nil
}
