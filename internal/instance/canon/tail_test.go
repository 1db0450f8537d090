package canon

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
)

func withEveryField() instance.Item {
	return instance.Item{Instance: schematest.With(slices.Collect(maps.Keys(schematest.Changes))...)}
}

func TestUnusedFieldsKeepTheHash(t *testing.T) {
	released := instance.Item{Instance: schematest.Released()}
	want := hashOf(released)
	stored := Encode(released)

	schematest.Install(t)
	empty := schematest.Plain()
	empty.After = [][]int{{}, nil, {}}
	empty.Downtime = []schematest.Interval{}
	for _, in := range []*schematest.Shop{schematest.Plain(), empty} {
		if got := hashOf(instance.Item{Instance: in}); got != want {
			t.Errorf("%+v has the hash %s, want %s", in, got, want)
		}
	}
	back, err := Decode(stored)
	if err != nil || !reflect.DeepEqual(back.Instance, schematest.Plain()) {
		t.Errorf("the released encoding decodes as %+v, %v", back.Instance, err)
	}
}

func TestLaterFieldsTravelAndCount(t *testing.T) {
	schematest.Install(t)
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
	schematest.Install(t)
	head := Encode(instance.Item{Instance: schematest.Plain()})
	want := string(head) +
		"\x04cold" +
		"\x08downtime\x02\x00\x02\x08\xff\xff\xff\xff\xff\xff\xff\xff\x3f" +
		"\x16families.closing_setup\x01\x01\x01" +
		"\x0ajobs.after\x03\x00\x02\x00\x01\x02\x01" +
		"\x06jobs.d\x01\x00\x80\x80\x80\x80\x80\x80\x80\x80\x80\x01" +
		"\x0djobs.deadline\x01\x01\x00" +
		"\x0ajobs.setup\x01\x01\x00" +
		"\x04rent\x01\x00\x01" +
		"\x09resumable" +
		"\x11setup_cost_matrix\x02\x02\x00\x00\x02\x00\x00"
	if got := string(Encode(withEveryField())); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestDecodeRefusesABadTail(t *testing.T) {
	schematest.Install(t)
	head := string(Encode(instance.Item{Instance: schematest.Plain()}))
	for tail, want := range map[string]string{
		"\x06colour\x01":                `the field "colour", which this build does not know`,
		"\x00":                          "damaged",
		"\x04col":                       "damaged",
		"\x04cold\x04cold":              "damaged",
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
