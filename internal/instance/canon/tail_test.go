package canon

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
	"github.com/schedbench/schedbench/problems"
)

func withEveryField() instance.Item {
	return instance.Item{Instance: schematest.With(slices.Collect(maps.Keys(schematest.Changes))...)}
}

func TestEmptyListsKeepTheHash(t *testing.T) {
	empty := schematest.Released()
	empty.After = [][]int{{}, nil, {}}
	empty.Downtime = []problems.Interval{}
	if hashOf(instance.Item{Instance: empty}) != hashOf(instance.Item{Instance: schematest.Released()}) {
		t.Errorf("%+v has another hash", empty)
	}
}

func TestLaterFieldsTravelAndCount(t *testing.T) {
	seen := map[string]bool{}
	for _, in := range schematest.Mixes() {
		item := instance.Item{Instance: in}
		if seen[hashOf(item)] {
			t.Fatalf("%+v has the hash of another instance", in)
		}
		seen[hashOf(item)] = true
		back, err := Decode(Encode(item))
		if err != nil || !reflect.DeepEqual(back, item) {
			t.Fatalf("decoded %+v, %v; want %+v", back.Instance, err, in)
		}
	}
}

func TestTailNeverChanges(t *testing.T) {
	plain := schematest.With()
	plain.Objective = problems.KindTotalCost
	head := Encode(instance.Item{Instance: plain})
	want := string(head) +
		"\x08downtime\x02\x08\x80\x80\x80\x80\x80\x80\x80\x40\x00\x02" +
		"\x16families.closing_setup\x01\x01\x01" +
		"\x0ajobs.after\x03\x00\x02\x00\x01\x02\x01" +
		"\x06jobs.d\x01\x00\x80\x80\x80\x80\x80\x80\x80\x80\x80\x01" +
		"\x0djobs.deadline\x01\x01\x00" +
		"\x10jobs.reject_cost\x01\x00\x00" +
		"\x0ajobs.setup\x01\x01\x00" +
		"\x09resumable" +
		"\x13setup_after_release" +
		"\x11setup_cost_matrix\x02\x02\x00\x00\x02\x00\x00"
	if got := string(Encode(withEveryField())); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestDecodeRefusesABadTail(t *testing.T) {
	head := string(Encode(instance.Item{Instance: schematest.Released()}))
	for tail, want := range map[string]string{
		"\x06colour\x01":                `the field "colour", which this build does not know`,
		"\x00":                          "damaged",
		"\x04col":                       "damaged",
		"\x09resumable\x09resumable":    "damaged",
		"\x08downtime\x01\x00":          "damaged",
		"\x0djobs.deadline\x01\x03\x00": "damaged",
		"\x0ajobs.after\x01\x00\x03":    "damaged",
	} {
		_, err := Decode([]byte(head + tail))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", tail, err, want)
		}
	}
}
