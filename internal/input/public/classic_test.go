package public_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
)

const (
	wtsdsSample = "Problem Instance: 1\nProblem Size: 2\nBegin Generator Parameters\nTau: 0.3\nEnd Generator Parameters\nBegin Problem Specification\n" +
		"Process Times:\n3\n4\nWeights:\n0\n2\nDuedates:\n9\n8\nSetup Times:\n-1\t0\t1\n-1\t1\t2\n0\t1\t5\n1\t0\t6\nEnd Problem Specification\n"
	sfsSample = "Problem Instance: 1\nNumber of jobs: 3\nNumber of families: 2\nTau: 0.6\nR: 0.4\n" +
		"Processing times: [3, 4, 5]\nDue dates: [9, 8, 7]\nSetup times: [[0, 6], [2, 0]]\nFamilies: [1, 0, 1]\n"
	rpqSample = "data.0:\r\n2\r\n0 3 7\r\n1 4 2\r\n\r\nschr:\r\n11\r\n\r\ncarl:\r\n10\r\n0\r\n1\r\n\r\ndata.5:\r\n1\r\n2 2 2\r\n"
)

func options(t *testing.T, settings ...string) (opts input.Options) {
	t.Helper()
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		if err := opts.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	return opts
}

func read(t *testing.T, name, text string, settings ...string) []instance.Item {
	t.Helper()
	items, err := input.Read(name, []byte(text), options(t, settings...))
	if err != nil {
		t.Fatal(err)
	}
	return items
}

func TestClassicFormats(t *testing.T) {
	const two = `"weighted-tardiness","jobs":[{"p":3,"w":1,"d":9},{"p":4,"w":2,"d":8}]`
	for _, c := range [][]string{
		{"wt2.txt", "3 4\n1 2\n9 8\n", two, "problem=weighted-tardiness"},
		{"f", "9 8\n3 4\n1 2\n", two, "problem=weighted-tardiness", "jobs=2", "row_order=D, p, w"},
		{"wt2.txt", "3 4\n1 2\n9 8\n", `"max-tardiness","jobs":[{"p":3,"d":9},{"p":4,"d":8}]`, "problem=max-tardiness"},
		{"wt2.txt", "3 4\n1 2\n9 8\n", `"completion-time","jobs":[{"p":3,"w":1},{"p":4,"w":2}]`, "problem=completion-time"},
		{"sch", "1\n2\n20 4 5\n6 1 15\n", `"earliness-tardiness","jobs":[{"p":20,"e":4,"w":5,"d":15},{"p":6,"e":1,"w":15,"d":15}]`, "problem=earliness-tardiness", "h=0.6"},
		{"wt2_001.dat", "2\r\n3 9 1\r\n4 8 2\r\n", two},
		{"f", "2\n3 9 1\n4 8 2\n", two, "format=tanaka"},
		{"wt_1000_2.txt", "3,1,9\n4,2,8\n", two},
		{"f", "2 9\n1 3\n2 4\n", `"tardy-jobs","jobs":[{"p":3,"w":1,"d":9},{"p":4,"w":2,"d":9}]`, "problem=tardy-jobs"},
		{"f", wtsdsSample, `"weighted-tardiness","setup_matrix":[[0,5],[6,0]],"jobs":[{"p":3,"w":0,"d":9,"setup":1},{"p":4,"w":2,"d":8,"setup":2}]`},
		{"f", sfsSample, `"weighted-tardiness","families":[{"id":"0"},{"id":"1"}],"setup_matrix":[[0,6],[2,0]],` +
			`"jobs":[{"family":"1","p":3,"d":9},{"family":"0","p":4,"d":8},{"family":"1","p":5,"d":7}]`},
		{"f", rpqSample, `"max-tardiness","jobs":[{"p":3,"d":-7},{"r":1,"p":4,"d":-2}]`},
		{"f", "1\n1 4 2\n", `"max-tardiness","jobs":[{"r":1,"p":4,"d":-2}]`, "format=rpq"},
	} {
		got, want := read(t, c[0], c[1], c[3:]...)[0], read(t, "want.json", `{"problem":`+c[2]+`}`)[0]
		if !reflect.DeepEqual(got.Instance, want.Instance) || got.Warnings != nil {
			t.Errorf("%q:\ngot  %+v, warnings %q\nwant %+v", c, got.Instance, got.Warnings, want.Instance)
		}
	}
}

func TestRPQTakesOnlyCarliersValue(t *testing.T) {
	items := read(t, "f", rpqSample)
	if len(items) != 2 || !reflect.DeepEqual(items[0].Optimum, new(int64(10))) || items[1].Optimum != nil || items[1].Name != "f-5" {
		t.Errorf("got %+v", items)
	}
}

func TestUnlabelledColumnsAreNotGuessed(t *testing.T) {
	for _, text := range []string{"2\n3 1 3\n2 5 4\n", "3,1,9\n4,2,8\n"} {
		if format := public.Detect(textfile.File{Name: "jobs.txt", Text: []byte(text)}, public.Options{}); format != "" {
			t.Errorf("%q is taken for %s", text, format)
		}
	}
}

func TestRowOrder(t *testing.T) {
	const rows = "3 4 2\n5 7 9\n1 2 1\n"
	item := read(t, "f", rows, "jobs=3")[0]
	if !strings.Contains(item.Notes[0], "--problem weighted-tardiness") || !strings.Contains(item.Notes[1], "order p,w,d, read as family-tardy") {
		t.Errorf("notes %q", item.Notes)
	}
	if len(item.Warnings) != 1 || !strings.HasSuffix(item.Warnings[0], "give --row-order p,d,w") {
		t.Errorf("warnings %q", item.Warnings)
	}
	if item := read(t, "f", rows, "jobs=3", "row_order=p,d,w")[0]; item.Warnings != nil || !strings.Contains(item.Notes[1], "order p,d,w") {
		t.Errorf("warnings %q, notes %q", item.Warnings, item.Notes)
	}
	if item := read(t, "wt2_001.dat", "2\n3 1 9\n4 2 8\n")[0]; len(item.Warnings) != 1 || !strings.HasSuffix(item.Warnings[0], "give --columns p,w,d") {
		t.Errorf("warnings %q", item.Warnings)
	}
	if err := new(input.Options).Set("row_order", "p,w,w"); err == nil {
		t.Error("an order without d is accepted")
	}
}

func TestClassicErrors(t *testing.T) {
	edit := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	for _, c := range [][]string{
		{edit(wtsdsSample, "Size: 2", "Size: 9999999"), "f:2: the file is too short"},
		{edit(wtsdsSample, "Size: 2", "Size: 0"), `f:8: expected "Weights:"`},
		{edit(wtsdsSample, "Weights:", "Duedates:"), `f:10: expected "Weights:"`},
		{edit(wtsdsSample, "1\t0\t6\n", ""), "f:20: expected \"FROM TO SETUP\" after 3 of 4"},
		{edit(wtsdsSample, "1\t0\t6", "0\t1\t6"), "f:20: a second setup from job 0 to job 1"},
		{edit(wtsdsSample, "1\t0\t6", "2\t0\t6"), "f:20: there is no change from job 2"},
		{edit(wtsdsSample, "1\t0\t6", "1\t0\t-6"), "f:20: -6 is negative"},
		{wtsdsSample, "cannot be read as earliness-tardiness", "problem=earliness-tardiness"},
		{edit(sfsSample, "[9, 8, 7]", "[9, 8]"), "f:7: Due dates has 2 entries, but needs 3"},
		{edit(sfsSample, "[9, 8, 7]", "[9, null, 7.5]"), `f:7: "null" is not an integer`},
		{edit(sfsSample, "[1, 0, 1]", "[1, 0, 2]"), "f:9: there is no family 2"},
		{edit(sfsSample, "[2, 0]]", "[2]]"), "f:8: a row of Setup times has 1 entries"},
		{edit(sfsSample, "[2, 0]]", "[2, 1]]"), "f:8: family 1 has a setup after itself"},
		{edit(sfsSample, "R: 0.4", "Weights: [1, 2, 3]"), `f:5: unknown key "Weights"`},
		{edit(sfsSample, "Due dates: [9, 8, 7]\n", ""), `the file has no line "Due dates"`},
		{edit(rpqSample, "2\r\n0 3 7", "1\r\n0 3 7"), `f:4: found "1 4 2" after`},
		{edit(rpqSample, "2\r\n0 3 7", "3\r\n0 3 7"), `f:6: expected "R P Q"`},
		{"1\n3 9 1\n4 8 2\n", `f:3: found "4 8 2" after`, "format=tanaka"},
		{"0\n", "the instance has no jobs", "format=tanaka"},
		{",\n", `a line "P W D" should follow`, "format=geiger"},
	} {
		if _, err := input.Read("f", []byte(c[0]), options(t, c[2:]...)); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("error %v, want %q", err, c[1])
		}
	}
}

func FuzzReaders(f *testing.F) {
	for _, sample := range []string{wtsdsSample, sfsSample, rpqSample, "2\n3 9 1\n4 8 2\n", "3,1,9\n", "1\n0\n"} {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for format, reader := range public.Readers {
			items, _ := reader(textfile.File{Name: "f", Text: []byte(text)}, public.Options{})
			for _, item := range items {
				if err := item.Instance.Validate(); err != nil {
					t.Errorf("%s gives an invalid instance: %v", format, err)
				}
			}
		}
	})
}

func TestJookensLayout(t *testing.T) {
	t.Chdir(t.TempDir())
	const knapsack = "3\n0 3 2\n1 4 2\n2 5 3\n5\n"
	for name, text := range map[string]string{
		"problemInstances/n_3_c_5_f_0.2/test.in": knapsack, "problemInstances/open/test.in": knapsack, "problemInstances/unlisted/test.in": knapsack,
		"optima.csv": "name,optimum\ntest,1\nn_3_c_5_f_0.2,9\nopen,-1\n",
	} {
		if err := textfile.SaveBytes(name, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]*int64{"n_3_c_5_f_0.2": new(int64(3)), "open": nil, "unlisted": nil} {
		items, err := input.ReadFile(filepath.Join("problemInstances", name, "test.in"), input.Options{})
		if err != nil || items[0].Name != name || !reflect.DeepEqual(items[0].Optimum, want) || (items[0].Warnings != nil) != (name == "unlisted") {
			t.Errorf("%s: %+v, %v", name, items, err)
		}
	}
	if err := os.Chdir("problemInstances/n_3_c_5_f_0.2"); err != nil {
		t.Fatal(err)
	}
	if items, err := input.ReadFile("test.in", input.Options{}); err != nil || items[0].Optimum == nil {
		t.Errorf("from inside the folder: %+v, %v", items, err)
	}
}
