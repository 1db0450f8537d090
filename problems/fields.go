package problems

import "github.com/schedbench/schedbench/internal/instance/schema"

var (
	maxTardyField = &schema.Field{Key: "max_tardy", Words: "limit on tardy jobs", Unit: schema.Count, Default: schema.None,
		Strong: "maxtardy maxtardyjob maxlate maxlatejob"}
	deliveryCostField = &schema.Field{Key: "delivery_cost", Words: "delivery cost", Unit: schema.Cost,
		Option: "delivery_cost", Help: "the `COST` of a delivery in batch-delivery", Strong: "deliverycost batchcost batchdeliverycost shippingcost"}
	deliveryTimeField = &schema.Field{Key: "delivery_time", Words: "delivery time", Unit: schema.Time,
		Option: "delivery_time", Help: "the `TIME` that a delivery takes in batch-delivery", Strong: "deliverytime transporttime shippingtime tau τ"}
)

// The descriptions reach the rest of schedbench through package schema, which keeps them private.
func init() {
	schema.Problems = append([]*schema.Problem{setupCostSchema, familyTardySchema, batchDeliverySchema, lateItemsSchema, biasedTardinessSchema}, sequencingSchemas...)
	schema.Fields = []*schema.Field{
		schema.ID, schema.Family, schema.Items, schema.Processing, schema.Setup, schema.Release, schema.Due, schema.Weight, schema.Earliness, schema.LateCost,
		maxTardyField, schema.SetupCost, deliveryCostField, deliveryTimeField,
		schema.Deadline, schema.Holding, schema.RejectCost, schema.ClosingSetup, schema.ClosingCost,
	}
}
