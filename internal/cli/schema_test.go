package cli

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// validator compiles what the command prints, which also holds that to its draft. The
// function that it returns takes YAML, and so JSON too.
func validator(t *testing.T, name string) func(text string) error {
	t.Helper()
	var out, errs bytes.Buffer
	if status := execute(t.Context(), "", []string{"schema", name}, nil, &out, &errs); status != exitDone {
		t.Fatalf("status %d: %s", status, &errs)
	}
	document, err := jsonschema.UnmarshalJSON(&out)
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(name, document); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile(name)
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var value any
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
		return schema.Validate(value)
	}
}

// shipped returns the built-in and example files with that extension, and the blocks
// of the manual that are such files and have the key.
func shipped(t *testing.T, extension, key string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, folder := range []string{"configs", "examples"} {
		err := fs.WalkDir(os.DirFS(checkout), folder, func(name string, _ fs.DirEntry, err error) error {
			if path.Ext(name) == extension && path.Dir(name) != "configs/published" {
				files[name] = readPage(t, name)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, page := range manualPages(t) {
		if page == "docs/go.md" {
			continue // its solver is known only to the build that it makes
		}
		for _, block := range fencedBlock.FindAllStringSubmatch(readPage(t, page), -1) {
			if title, body := block[2], block[3]; path.Ext(title) == extension && strings.Contains(body, key) {
				files[page+" "+title] = body
			}
		}
	}
	if len(files) < 10 {
		t.Fatalf("only %d files end in %s", len(files), extension)
	}
	return files
}

func TestConfigSchema(t *testing.T) {
	validate := validator(t, "config")
	for name, text := range shipped(t, ".yaml", "instances:") {
		if err := validate(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}

	const good = `{seed: 1, keep: [logs], slurm: {account: a}, limits: {time: 1s, work: none},
instances: [{generator: week, count: 2, params: {shifts: [daily]}}, {set: sop, instance: 1},
  {files: a.csv, time_unit: hours, column: {p: Run}, no_pause: true}, {files: [b], problem: {name: mine, check: [c], decimals: 2}}],
solvers: [exact, {name: fptas, eps: [0.5], limits: {memory: 1GiB}}, {name: own, command: [d], output: order}]}`
	wantRefused(t, validate, good, map[string]string{
		"seed:": "sede:", "account": "acount", "time:": "times:", "count: 2": "cuont: 2", "shifts": "shift", "instance: 1": "sheet: 1",
		"time_unit": "timeunit", "decimals": "decimal", "eps": "esp", "memory": "memroy", "output": "outptu",
		"logs": "log", "week": "weak", "sop": "spo", "hours": "years", "exact": "exatc", "fptas": "ftpas", "order": "orders",
		"1s": "1", "0.5": "0", "[d]": "d", "command: [d], ": "", "generator: week, ": "", "name: mine, ": "",
	})
}

func TestInstanceSchema(t *testing.T) {
	validate := validator(t, "instance")
	files := shipped(t, ".json", `"jobs"`)
	for _, g := range generators.All() {
		files[g.Name] = generated(t, g, nil)
	}
	week, _ := generators.Find("week")
	for _, kind := range problems.Kinds() {
		params := map[string]string{"problem": string(kind), "shifts": "daily", "resumable": "false", "deadlines": "0.5", "precedences": "1"}
		if _, err := week.Resolve(params); err == nil {
			files["week "+string(kind)] = generated(t, week, params)
		}
	}
	for name, text := range files {
		if err := validate(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}

	const good = `{"problem":"total-cost", "name":null, "optimum":1, "own_setups":true, "downtime":[[8,12]], "setup_after_release":true,
"families":[{"id":"red","closing_cost":4}], "jobs":[{"id":7,"family":"red","p":5,"d":-6,"setup":0}, {"family":"red","p":1,"after":[7]}]}`
	faults := map[string]string{
		"downtime": "downtimes", "closing_cost": "closingcost", `"after"`: `"afetr"`, "total-cost": "makespan", `"total-`: `"totl-`,
		`"p":5`: `"p":-5`, `"p":1`: `"p":1.5`, `"p":5,`: "", `"id":"red",`: "", `"family":"red",`: "", "[8,12]": "[8]",
		`{"id":"red","closing_cost":4}`: "",
	}
	wantRefused(t, validate, good, faults)
	wantRefused(t, func(text string) error {
		_, err := input.Read("instance.json", []byte(text), input.Options{})
		return err
	}, good, faults)
}

func generated(t *testing.T, g generators.Generator, params map[string]string) string {
	t.Helper()
	in, err := g.Generate(1, params, 0)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := input.Write(&text, instance.Item{Instance: in}, "json"); err != nil {
		t.Fatalf("%s: %v", g.Name, err)
	}
	return text.String()
}

// wantRefused makes one replacement at a time in a text that passes.
func wantRefused(t *testing.T, validate func(string) error, good string, faults map[string]string) {
	t.Helper()
	if err := validate(good); err != nil {
		t.Fatal(err)
	}
	for right, wrong := range faults {
		if validate(strings.Replace(good, right, wrong, 1)) == nil {
			t.Errorf("it passes with %q in place of %q", wrong, right)
		}
	}
}
