package results

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// With -rapid.seed=0 each run draws other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

// The directories of format version 1 are never regenerated. The second has the
// fields and files that came after the first release.
const v1, v1Kept = "testdata/v1", "testdata/v1-kept"

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(data)
}

// readWhole returns a directory's records by key, and checks that no field is lost.
func readWhole(t *testing.T, dir string, count int) map[string]Record {
	sameJSON := func(value json.Marshaler, original string) {
		t.Helper()
		data, err := value.MarshalJSON()
		must(t, err)
		var got, want any
		must(t, json.Unmarshal(data, &got))
		must(t, json.Unmarshal([]byte(original), &want))
		if !reflect.DeepEqual(got, want) {
			t.Errorf("read as %s\nfrom %s", data, original)
		}
	}
	m, err := ReadManifest(dir)
	must(t, err)
	again, err := json.Marshal(m)
	must(t, err)
	sameJSON(json.RawMessage(again), read(t, dir, "manifest.json"))

	runs := map[string]Record{}
	must(t, Scan(dir, func(r Record) error { runs[r.Key] = r; return nil }))
	if len(runs) != count || m.Planned != count {
		t.Fatalf("%d records of %d planned, want %d", len(runs), m.Planned, count)
	}
	for line := range strings.Lines(read(t, dir, "records-1-of-2.jsonl") + read(t, dir, "records-2-of-2.jsonl")) {
		sameJSON(runs[strings.Split(line, `"`)[3]], line)
	}
	return runs
}

func TestVersion1OpensWhole(t *testing.T) {
	r := readWhole(t, v1Kept, 6)["3591247dd5598b9dbda04aff"]
	if want := []Improvement{{Seconds: 0.009259, Objective: nil, LowerBound: 1}, {Seconds: 0.009259, Objective: new(int64(300)), LowerBound: 1}}; !reflect.DeepEqual(r.Progress, want) || r.SolverParams["order"] != "1,2" || *r.Seed != 3 || r.Threads != 2 {
		t.Errorf("a run with parameters and progress was read as %+v", r)
	}
	if r := readWhole(t, v1, 7)["a7f9c3fa37fa6e656b78b5d5"]; *r.Objective != 250 || r.LowerBound != 250 || r.CostDecimals != 2 {
		t.Errorf("a cost of 2.5 was read as %+v", r)
	}
}

func TestScan(t *testing.T) {
	line, _, _ := strings.Cut(read(t, v1, "records-1-of-2.jsonl"), "\n")
	for name, c := range map[string]struct{ file, content, wantError string }{
		"doubled":     {"records.jsonl", line + "\n\n" + line + "\r\n", ""},
		"torn":        {"records.jsonl", line[:50], ""},
		"set aside":   {"set-aside.jsonl", "nonsense\n", ""},
		"damaged":     {"records.jsonl", line + "\n" + line[:50] + "\n", "records.jsonl:2: "},
		"other plan":  {"records.jsonl", strings.Replace(line, `"key":"`, `"key":"0`, 1) + "\n", "another config or build"},
		"other build": {"records.jsonl", strings.Replace(line, `"build":"`, `"build":"0`, 1) + "\n", "another config or build"},
		"too fine":    {"records.jsonl", strings.Replace(line, `:2.5,`, `:2.501,`, 1) + "\n", "objective 2.501"},
		"newer":       {"manifest.json", `{"format_version":2}`, "format version 2"},
	} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(v1)))
		must(t, os.WriteFile(filepath.Join(dir, c.file), []byte(c.content), 0o666))
		count := 0
		err := Scan(dir, func(Record) error { count++; return nil })
		if c.wantError == "" && (err != nil || count != 7) || c.wantError != "" && !strings.Contains(fmt.Sprint(err), c.wantError) {
			t.Errorf("%s: %d records and %v", name, count, err)
		}
	}
}

func TestCostsAreExactDecimals(t *testing.T) {
	want := Record{CostDecimals: 3, Objective: new(int64(math.MaxInt64)), LowerBound: 5, KnownOptimum: new(int64(7000)), Params: Params{}}
	data, err := json.Marshal(want)
	must(t, err)
	if !bytes.Contains(data, []byte(`"objective":9223372036854775.807,"lower_bound":0.005,"known_optimum":7}`)) {
		t.Errorf("written as %s", data)
	}
	var got Record
	if must(t, json.Unmarshal(data, &got)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestParamsRoundTrip(t *testing.T) {
	text := rapid.OneOf(rapid.StringMatching(`[a,:"\\{} 01.e<é\n-]{0,5}`), rapid.SampledFrom([]string{"true", "null", "-0.5", "007", "1e3"}))
	rapid.Check(t, func(t *rapid.T) {
		want := Params(rapid.MapOfN(text, text, 0, 3).Draw(t, "params"))
		compact, _ := want.MarshalJSON()
		spaced, err := json.MarshalIndent(want, "", " ")
		for _, data := range [][]byte{compact, spaced} {
			var got Params
			if err != nil || json.Unmarshal(data, &got) != nil || !maps.Equal(got, want) {
				t.Fatalf("%q became %s and then %q: %v", want, data, got, err)
			}
		}
	})
}

func BenchmarkScanMillion(b *testing.B) {
	line, _, _ := strings.Cut(read(b, v1, "records-2-of-2.jsonl"), "\n")
	dir := b.TempDir()
	var records, keys bytes.Buffer
	for i := range 1_000_000 {
		fmt.Fprintf(&records, "{\"key\":\"%024x%s\n", i, line[len(`{"key":"`)+24:])
		fmt.Fprintf(&keys, "%024x\n", i)
	}
	must(b, os.WriteFile(filepath.Join(dir, "records.jsonl"), records.Bytes(), 0o666))
	must(b, os.WriteFile(filepath.Join(dir, "plan.txt"), keys.Bytes(), 0o666))
	must(b, os.WriteFile(filepath.Join(dir, "manifest.json"), []byte(read(b, v1, "manifest.json")), 0o666))
	for b.Loop() {
		must(b, Scan(dir, func(Record) error { return nil }))
	}
}
