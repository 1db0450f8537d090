package instfile

import (
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// field is a value of a job, a family or a whole instance.
type field uint8

const (
	fieldID field = iota
	fieldFamily
	fieldItems
	fieldTime
	fieldSetup
	fieldDue
	fieldWeight
	fieldBias
	fieldMaxTardy
	fieldSetupCost
	fieldDeliveryCost
	fieldDeliveryTime
	fieldCount
)

var fieldKeys = [fieldCount]string{"id", "family", "items", "p", "setup", "d", "w", "u", "max_tardy", "setup_cost", "delivery_cost", "delivery_time"}

// String returns the field's key in JSON.
func (f field) String() string { return fieldKeys[f] }

func (f field) isNumber() bool { return f > fieldFamily }

func (f field) isTime() bool {
	return f == fieldTime || f == fieldSetup || f == fieldDue || f == fieldDeliveryTime
}

func (f field) isCost() bool {
	return f == fieldWeight || f == fieldBias || f == fieldSetupCost || f == fieldDeliveryCost
}

func fieldNamed(key string) (field, bool) {
	i := slices.Index(fieldKeys[:], key)
	return field(i), i >= 0
}

func keysOf(fields []field) []string {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.String()
	}
	return keys
}

// noLimit is the max_tardy of a family that has none.
const noLimit = -1

// defaults holds the numbers that may be left out.
var defaults = map[field]int64{fieldWeight: 1, fieldBias: 0, fieldMaxTardy: noLimit, fieldSetupCost: 1, fieldDeliveryTime: 0}

// schema says where a problem keeps each of its fields.
type schema struct{ whole, family, job []field }

var schemas = map[problems.Kind]schema{
	problems.KindSetupCost: {
		whole:  []field{fieldSetupCost},
		family: []field{fieldID},
		job:    []field{fieldID, fieldFamily, fieldTime, fieldDue},
	},
	problems.KindFamilyTardy: {
		family: []field{fieldID, fieldSetup, fieldDue, fieldMaxTardy},
		job:    []field{fieldID, fieldFamily, fieldTime, fieldWeight},
	},
	problems.KindBatchDelivery: {
		whole: []field{fieldSetup, fieldDeliveryCost, fieldDeliveryTime},
		job:   []field{fieldID, fieldTime, fieldWeight, fieldDue},
	},
	problems.KindLateItems: {
		job: []field{fieldID, fieldItems, fieldTime, fieldSetup, fieldDue, fieldWeight},
	},
	problems.KindBiasedTardiness: {
		whole: []field{fieldDue},
		job:   []field{fieldID, fieldTime, fieldWeight, fieldBias},
	},
}

// record is a job, a family or the values of a whole instance, of any problem.
// The number of fieldFamily is an index.
type record struct {
	id      string
	numbers [fieldCount]int64
}

// flat is an instance of any problem, so that each format needs one reader and
// one writer. Jobs are made on demand, since there may be millions.
type flat struct {
	kind     problems.Kind
	whole    record
	families []record
	jobs     int
	job      func(j int) record
}

// build calls f.job once for each job, in order, and reads f.families after
// that. It does not validate.
func (f *flat) build() problems.Instance {
	whole := f.whole.numbers
	switch f.kind {
	case problems.KindSetupCost:
		in := &problems.SetupCost{Cost: whole[fieldSetupCost]}
		in.Jobs = buildJobs(f, func(id string, n [fieldCount]int64) problems.SetupCostJob {
			return problems.SetupCostJob{ID: id, Family: int(n[fieldFamily]), Time: n[fieldTime], Deadline: n[fieldDue]}
		})
		for _, family := range f.families {
			in.Families = append(in.Families, family.id)
		}
		return in
	case problems.KindFamilyTardy:
		in := &problems.FamilyTardy{}
		in.Jobs = buildJobs(f, func(id string, n [fieldCount]int64) problems.FamilyTardyJob {
			return problems.FamilyTardyJob{ID: id, Family: int(n[fieldFamily]), Time: n[fieldTime], Weight: n[fieldWeight]}
		})
		for _, r := range f.families {
			family := problems.Family{ID: r.id, Setup: r.numbers[fieldSetup], Due: r.numbers[fieldDue]}
			if limit := r.numbers[fieldMaxTardy]; limit != noLimit {
				family.MaxTardy = &limit
			}
			in.Families = append(in.Families, family)
		}
		return in
	case problems.KindBatchDelivery:
		return &problems.BatchDelivery{
			Setup: whole[fieldSetup], DeliveryCost: whole[fieldDeliveryCost], DeliveryTime: whole[fieldDeliveryTime],
			Jobs: buildJobs(f, func(id string, n [fieldCount]int64) problems.BatchDeliveryJob {
				return problems.BatchDeliveryJob{ID: id, Time: n[fieldTime], Weight: n[fieldWeight], Due: n[fieldDue]}
			}),
		}
	case problems.KindLateItems:
		return &problems.LateItems{Jobs: buildJobs(f, func(id string, n [fieldCount]int64) problems.LateItemsJob {
			return problems.LateItemsJob{ID: id, Items: n[fieldItems], Time: n[fieldTime], Setup: n[fieldSetup], Due: n[fieldDue], Weight: n[fieldWeight]}
		})}
	default:
		return &problems.BiasedTardiness{Due: whole[fieldDue], Jobs: buildJobs(f, func(id string, n [fieldCount]int64) problems.BiasedTardinessJob {
			return problems.BiasedTardinessJob{ID: id, Time: n[fieldTime], Weight: n[fieldWeight], Bias: n[fieldBias]}
		})}
	}
}

func buildJobs[Job any](f *flat, convert func(string, [fieldCount]int64) Job) []Job {
	jobs := make([]Job, f.jobs)
	var position [20]byte
	for j := range jobs {
		r := f.job(j)
		// An id that is the default gives the same instance as none.
		if r.id == string(strconv.AppendInt(position[:0], int64(j+1), 10)) {
			r.id = ""
		}
		jobs[j] = convert(r.id, r.numbers)
	}
	return jobs
}

// flatten is the inverse of build.
func flatten(instance problems.Instance) *flat {
	type numbers = [fieldCount]int64
	f := &flat{kind: instance.Kind(), jobs: instance.Len()}
	var job func(j int) numbers
	switch in := instance.(type) {
	case *problems.SetupCost:
		f.whole.numbers = numbers{fieldSetupCost: in.Cost}
		for _, id := range in.Families {
			f.families = append(f.families, record{id: id})
		}
		job = func(j int) numbers {
			x := in.Jobs[j]
			return numbers{fieldFamily: int64(x.Family), fieldTime: x.Time, fieldDue: x.Deadline}
		}
	case *problems.FamilyTardy:
		for _, family := range in.Families {
			r := record{family.ID, numbers{fieldSetup: family.Setup, fieldDue: family.Due, fieldMaxTardy: noLimit}}
			if family.MaxTardy != nil {
				r.numbers[fieldMaxTardy] = *family.MaxTardy
			}
			f.families = append(f.families, r)
		}
		job = func(j int) numbers {
			x := in.Jobs[j]
			return numbers{fieldFamily: int64(x.Family), fieldTime: x.Time, fieldWeight: x.Weight}
		}
	case *problems.BatchDelivery:
		f.whole.numbers = numbers{fieldSetup: in.Setup, fieldDeliveryCost: in.DeliveryCost, fieldDeliveryTime: in.DeliveryTime}
		job = func(j int) numbers {
			x := in.Jobs[j]
			return numbers{fieldTime: x.Time, fieldWeight: x.Weight, fieldDue: x.Due}
		}
	case *problems.LateItems:
		job = func(j int) numbers {
			x := in.Jobs[j]
			return numbers{fieldItems: x.Items, fieldTime: x.Time, fieldSetup: x.Setup, fieldDue: x.Due, fieldWeight: x.Weight}
		}
	case *problems.BiasedTardiness:
		f.whole.numbers = numbers{fieldDue: in.Due}
		job = func(j int) numbers {
			x := in.Jobs[j]
			return numbers{fieldTime: x.Time, fieldWeight: x.Weight, fieldBias: x.Bias}
		}
	}
	f.job = func(j int) record { return record{instance.JobID(j), job(j)} }
	return f
}
