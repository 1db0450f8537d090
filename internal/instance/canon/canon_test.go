package canon

import (
	"encoding/hex"
	"reflect"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// samples has an instance of each problem, with the hash that it has for ever.
func samples() map[string]problems.Instance {
	return map[string]problems.Instance{
		"8ec3279962c1dce5bbd50b0829310a04": &problems.SetupCost{Cost: 2, Families: []string{"1", "red"}, Jobs: []problems.SetupCostJob{{ID: "a", Family: 1, Time: 3, Deadline: 1 << 40}, {}}},
		"ca5d2ec7b50655dffea2917b601d52ad": &problems.FamilyTardy{
			Families: []problems.Family{{ID: "red", Setup: 10, Due: 19, MaxTardy: new(int64(0))}, {ID: "2"}},
			Jobs:     []problems.FamilyTardyJob{{ID: "a", Family: 1, Time: 2, Weight: 3}},
		},
		"fdd15afbec2f1d321db8205034d4f9ab": &problems.BatchDelivery{Setup: 2, DeliveryCost: 5, DeliveryTime: 1, Jobs: []problems.BatchDeliveryJob{{ID: "a", Time: 3, Weight: 4, Due: 9}}},
		"8da1baf0cd13eb93c9e5d8dcb6828f65": &problems.LateItems{Jobs: []problems.LateItemsJob{{ID: "a", Items: 10, Time: 2, Setup: 3, Due: 20, Weight: 1}}},
		"2a72a1b3fda1506cf8e69e3cfc2ffb4d": sequencing(problems.KindWeightedTardiness, problems.SequencingJob{Due: -4, Weight: 2}),
		"db2a461c639317cfb50c751a21937afb": sequencing(problems.KindEarlinessTardiness, problems.SequencingJob{Due: 4, Weight: 2, Earliness: 3}),
		"56ad2f37836ee293e3d27ec76ffc41a0": sequencing(problems.KindTardyJobs, problems.SequencingJob{Due: 4, Weight: 2}),
		"96356a92bb6af3dffcd65b1790307f82": sequencing(problems.KindMaxTardiness, problems.SequencingJob{Due: 4}),
		"6d5cdeab248fa98479e576c4bc38f6c0": sequencing(problems.KindCompletionTime, problems.SequencingJob{Weight: 2}),
		"084f4bbd26d8def2619b127743e57a9f": sequencing(problems.KindMakespan, problems.SequencingJob{}),
		"681bde958bfd4726b09546a757515751": sequencing(problems.KindTotalCost, problems.SequencingJob{Due: 4, Weight: 2, Earliness: 3}),
		"67f13597664f3d49873751ea323b2af1": &problems.BiasedTardiness{Due: 6, Jobs: []problems.BiasedTardinessJob{{ID: "a", Time: 5, Weight: 2, Bias: 12}}},
	}
}

func sequencing(kind problems.Kind, job problems.SequencingJob) problems.Instance {
	job.ID, job.Family, job.Time, job.Release = "a", 1, 5, 6
	return &problems.Sequencing{
		Objective: kind, Families: []problems.SequencingFamily{{ID: "red", Setup: 2}, {ID: "blue", Setup: 1}},
		SetupMatrix: [][]int64{{0, 5}, {3, 0}}, Jobs: []problems.SequencingJob{job},
	}
}

func hashOf(item instance.Item) string {
	hash := Sum(Encode(item))
	return hex.EncodeToString(hash[:])
}

func TestHashesNeverChange(t *testing.T) {
	if len(samples()) != len(problems.Kinds()) {
		t.Error("every problem needs an encoding and a sample")
	}
	for want, in := range samples() {
		if got := hashOf(instance.Item{Instance: in}); got != want {
			t.Errorf("%s: hash %s, want %s", in.Kind(), got, want)
		}
	}
}

// vary changes each field below v in turn, and calls check after each change.
func vary(v reflect.Value, path string, check func(path string)) {
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			// The objective is the problem's name, which the samples vary. NoDue needs a Due of 0.
			if field.Type != reflect.TypeFor[problems.Kind]() && field.Name != "NoDue" {
				vary(value, path+"."+field.Name, check)
			}
		}
		return
	case reflect.Slice:
		for i := range v.Len() {
			vary(v.Index(i), path, check)
		}
		return
	case reflect.Pointer:
		if !v.IsNil() {
			vary(v.Elem(), path, check)
			return
		}
		v.Set(reflect.New(v.Type().Elem()))
	case reflect.String:
		v.SetString(v.String() + "x")
	case reflect.Bool:
		v.SetBool(!v.Bool())
	default:
		v.SetInt(v.Int() + 1)
	}
	check(path)
}

// A field that a model gains must be added to the encoding.
func TestEveryFieldTravelsAndCounts(t *testing.T) {
	for _, in := range samples() {
		if _, shared := in.(*problems.Sequencing); shared && in.Kind() != problems.KindTotalCost {
			continue // Only that objective has every field of the type.
		}
		item := instance.Item{Instance: in}
		seen := map[string]bool{}
		check := func(path string) {
			if seen[hashOf(item)] {
				t.Errorf("%s does not change the hash", path)
			}
			seen[hashOf(item)] = true
			if back, err := Decode(Encode(item)); err != nil || !reflect.DeepEqual(back, item) {
				t.Errorf("%s: decoded %+v, %v; want %+v", path, back.Instance, err, in)
			}
		}
		check("the sample")
		vary(reflect.ValueOf(in), string(in.Kind()), check)
		vary(reflect.ValueOf(&item.TimeDecimals), "TimeDecimals", check)
		vary(reflect.ValueOf(&item.CostDecimals), "CostDecimals", check)
	}
}

func TestOnlyContentCounts(t *testing.T) {
	plain := instance.Item{Instance: &problems.LateItems{Jobs: []problems.LateItemsJob{{Items: 1}, {Items: 2}}}}
	named := instance.Item{
		Name: "x", Optimum: new(int64(3)), Notes: []string{"note"},
		Instance: &problems.LateItems{Jobs: []problems.LateItemsJob{{ID: "1", Items: 1}, {ID: "2", Items: 2}}},
	}
	if hashOf(plain) != hashOf(named) {
		t.Error("a name, an optimum or the default ids change the hash")
	}
}

func TestDecodeRefusesAPart(t *testing.T) {
	for _, in := range samples() {
		encoded := Encode(instance.Item{Instance: in})
		for end := range encoded {
			if _, err := Decode(encoded[:end]); err == nil {
				t.Errorf("%s: %d of %d bytes decode", in.Kind(), end, len(encoded))
			}
		}
	}
}
