package public_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
	"github.com/schedbench/schedbench/problems"
)

func TestFingerprint(t *testing.T) {
	of := func(text string) string {
		return public.Fingerprint(read(t, "f.json", `{"problem":`+text+`}`)[0].Instance.(*problems.Sequencing))
	}
	const wt = `"weighted-tardiness",`
	seen := map[string]string{}
	// The spellings in a row are of one instance.
	for _, spellings := range [][]string{
		{wt + `"jobs":[{"p":3,"d":9},{"p":4,"d":8}]`, wt + `"jobs":[{"id":"b","p":4,"d":8,"w":1},{"id":"a","p":3,"d":9}]`,
			wt + `"families":[{"id":"x"},{"id":"unused","setup":5}],"setup_matrix":[[0,1],[1,0]],"jobs":[{"family":"x","p":3,"d":9},{"family":"x","p":4,"d":8}]`},
		{`"tardy-jobs","jobs":[{"p":3,"d":9},{"p":4,"d":8}]`},
		{wt + `"jobs":[{"p":3,"d":8},{"p":4,"d":9}]`},
		{wt + `"jobs":[{"p":3,"d":9,"r":1},{"p":4,"d":8}]`},
		{wt + `"jobs":[{"p":3,"d":9,"w":2},{"p":4,"d":8}]`},
		{wt + `"jobs":[{"p":3,"d":9,"setup":1},{"p":4,"d":8,"setup":1}]`,
			wt + `"setup_matrix":[[7,1],[1,7]],"jobs":[{"p":3,"d":9,"setup":1},{"p":4,"d":8,"setup":1}]`},
		{wt + `"families":[{"id":"x","setup":1}],"jobs":[{"family":"x","p":3,"d":9},{"family":"x","p":4,"d":8}]`},
		{wt + `"setup_matrix":[[0,5],[6,0]],"jobs":[{"p":3,"d":9},{"p":4,"d":8}]`, wt + `"setup_matrix":[[0,6],[5,0]],"jobs":[{"p":4,"d":8},{"p":3,"d":9}]`},
		{wt + `"setup_matrix":[[0,6],[5,0]],"jobs":[{"p":3,"d":9},{"p":4,"d":8}]`},
		{wt + `"setup_matrix":[[0,1,2],[2,0,1],[1,2,0]],"jobs":[{"p":3,"d":9},{"p":4,"d":8},{"p":5,"d":7}]`},
		{wt + `"setup_matrix":[[0,2,1],[1,0,2],[2,1,0]],"jobs":[{"p":3,"d":9},{"p":4,"d":8},{"p":5,"d":7}]`},
		{`"earliness-tardiness","jobs":[{"p":3,"d":9}]`},
		{`"earliness-tardiness","jobs":[{"p":3,"d":9,"e":2}]`},
	} {
		first := of(spellings[0])
		if other, ok := seen[first]; ok {
			t.Errorf("one fingerprint for %s and %s", other, spellings[0])
		}
		seen[first] = spellings[0]
		for _, spelling := range spellings[1:] {
			if of(spelling) != first {
				t.Errorf("two fingerprints for %s and %s", spelling, spellings[0])
			}
		}
	}
}

func TestFingerprintCountsALaterFieldOnlyWhereUsed(t *testing.T) {
	in := schematest.Released()
	released := public.Fingerprint(in)

	p := instance.Describe(in.Kind())
	flags := p.Flags
	t.Cleanup(func() { p.Flags = flags })
	cold := false
	p.Flags = []schema.Flag{schema.BindFlag(&schema.Field{Key: "cold"}, func(*problems.Sequencing) *bool { return &cold })}

	if public.Fingerprint(in) != released {
		t.Error("an unused field changed the fingerprint")
	}
	cold = true
	if public.Fingerprint(in) == released {
		t.Error("an instance with a further field passes for the one without")
	}
}

func readPublished(t *testing.T, pattern string, settings ...string) (items []instance.Item) {
	t.Helper()
	for _, path := range publictest.Glob(t, pattern) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		// Under another name, so that only the content counts.
		items = append(items, read(t, "copy.txt", string(data), settings...)...)
	}
	return items
}

func shuffled(item instance.Item, random *rand.Rand) instance.Item {
	in := item.Instance.(*problems.Sequencing)
	out, order := &problems.Sequencing{Objective: in.Objective}, random.Perm(in.Len())
	for _, i := range order {
		job := in.Jobs[i]
		job.ID = fmt.Sprint("job ", i)
		if out.Jobs = append(out.Jobs, job); in.SetupMatrix != nil {
			row := make([]int64, len(order))
			for k, j := range order {
				row[k] = in.SetupMatrix[i][j]
			}
			out.SetupMatrix = append(out.SetupMatrix, row)
		}
	}
	return instance.Item{Instance: out}
}

func TestEveryPublishedInstanceHasItsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		pattern                   string
		settings                  []string
		instances, optima, bounds int
		first                     int64
	}{
		{"orlib/wt[0-9]*", []string{"problem=weighted-tardiness"}, 375, 375, 0, 5988},
		{"orlib/sch[0-9]*", []string{"problem=earliness-tardiness"}, 280, 172, 280, 1936},
		{"wtsds/*.instance", nil, 120, 120, 0, 453},
		{"tanaka/*.dat", nil, 33, 33, 0, 10808},
		{"geiger/*.txt", nil, 4, 0, 4, 661265390},
		{"rpq/*", nil, 9, 9, 0, 228},
		{"smtsp-sfs/*", nil, 4, 0, 0, 0},
	} {
		items := readPublished(t, c.pattern, c.settings...)
		var values []int64
		optima, bounds := 0, 0
		for _, item := range items {
			if item.Optimum != nil {
				optima, values = optima+1, append(values, *item.Optimum)
			}
			if item.BestKnown != nil {
				bounds, values = bounds+1, append(values, *item.BestKnown)
			}
			if item.Warnings != nil {
				t.Errorf("%s: warnings %q", c.pattern, item.Warnings)
			}
			if c.first == 0 {
				continue
			}
			other := shuffled(item, random)
			if public.AddReference(&other); !reflect.DeepEqual(other.Optimum, item.Optimum) || !reflect.DeepEqual(other.BestKnown, item.BestKnown) {
				t.Errorf("%s loses its values in another order", public.PublishedName(item))
			}
		}
		if len(items) != c.instances || optima != c.optima || bounds != c.bounds || append(values, 0)[0] != c.first {
			t.Errorf("%+v: got %d instances, %d optima and %d bounds, the first %d", c, len(items), optima, bounds, append(values, 0)[0])
		}
	}
}

func TestOnlyTheSameNumbersGetAReference(t *testing.T) {
	jobs := readPublished(t, "orlib/wt40.txt", "problem=weighted-tardiness")[0].Instance.(*problems.Sequencing).Jobs
	table := func(format string, scale float64, longer int64, problem string) *int64 {
		text := "job,due,weight,p\n"
		for j, job := range slices.Backward(jobs) {
			text += fmt.Sprintf(format, j, float64(job.Due)*scale, job.Weight, float64(job.Time+longer)*scale)
			longer = 0
		}
		items, err := input.Read("jobs.csv", []byte(text), options(t, "problem="+problem))
		if err != nil {
			t.Fatal(err)
		}
		if credited := strings.Contains(strings.Join(items[0].Notes, ""), "Crauwels"); credited != (items[0].Optimum != nil) {
			t.Errorf("optimum %v with the notes %q", items[0].Optimum, items[0].Notes)
		}
		return items[0].Optimum
	}
	const whole = "J%d,%.0f,%d,%.0f\n"
	if got := table(whole, 1, 0, "weighted-tardiness"); got == nil || *got != 913 {
		t.Errorf("a table of the first instance has the optimum %v, want 913", got)
	}
	for name, got := range map[string]*int64{
		"in tenths":         table("J%d,%.1f,%d,%.1f\n", 0.1, 0, "weighted-tardiness"),
		"with a longer job": table(whole, 1, 1, "weighted-tardiness"),
		"as tardy-jobs":     table(whole, 1, 0, "tardy-jobs"),
	} {
		if got != nil {
			t.Errorf("%s it has the optimum %d", name, *got)
		}
	}
}

func TestPublishedFiles(t *testing.T) {
	for _, c := range []struct {
		pattern    string
		count      int
		hasOptimum bool
	}{
		{"pisinger-plain/knapPI*", 1, true}, {"pisinger-csv/*", 100, true}, {"jooken/*.in", 1, true},
		{"orlib/wt[0-9]*", 125, false}, {"orlib/sch[0-9]*", 40, false},
	} {
		t.Run(c.pattern, func(t *testing.T) {
			for _, path := range publictest.Glob(t, c.pattern) {
				items, err := input.ReadFile(path, input.Options{})
				if err != nil || len(items) != c.count || (items[0].Optimum != nil) != c.hasOptimum {
					t.Errorf("%s: %d items, error %v", path, len(items), err)
				}
			}
		})
	}
}
