package generators

import "github.com/schedbench/schedbench/problems"

var batchDelivery = Generator{
	Name:    "batch-delivery",
	Problem: problems.KindBatchDelivery,
	Summary: "random jobs with one setup time and delivery cost for all batches",
	Params: randomParams(
		fraction("setup", "setup time, as a multiple of range", "0.5", 100),
		fraction("delivery_cost", "cost of a batch, as a multiple of the largest uncorrelated weight", "0.5", 100),
		fraction("delivery_time", "delivery time, as a multiple of range", "0", 100),
	),
	build: func(s *source, v values) problems.Instance {
		r := newRecipe(s, v)
		in := &problems.BatchDelivery{
			Setup:        share(r.most, v["setup"]),
			DeliveryCost: share(r.most, v["delivery_cost"]),
			DeliveryTime: share(r.most, v["delivery_time"]),
			Jobs:         make([]problems.BatchDeliveryJob, v["n"]),
		}
		if r.equal == equalWeights {
			// Rounded up, or the default would make deliveries free.
			in.DeliveryCost = (v["delivery_cost"] + one - 1) / one
		}
		work := in.Setup
		for j := range in.Jobs {
			time := r.time()
			in.Jobs[j] = problems.BatchDeliveryJob{Time: time, Weight: r.weight(time)}
			work += time
		}
		for j := range in.Jobs {
			in.Jobs[j].Due = r.due(work)
		}
		return in
	},
}
