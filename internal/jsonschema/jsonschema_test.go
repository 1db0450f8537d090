package jsonschema_test

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	draft "github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/problems"
)

// validator compiles a schema as it is printed, which also holds that to its draft. The
// function that it returns takes YAML, and so JSON too.
func validator(t *testing.T, ours jsonschema.Schema) func(text string) error {
	t.Helper()
	const name = "schema.json"
	var out bytes.Buffer
	if err := ours.Write(&out); err != nil {
		t.Fatal(err)
	}
	document, err := draft.UnmarshalJSON(&out)
	if err != nil {
		t.Fatal(err)
	}
	compiler := draft.NewCompiler()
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

var titledBlock = regexp.MustCompile("(?ms)^```\\w* title=\"([^\"]+)\"\n(.*?)^```$")

// checkoutFiles returns the text of the files with that extension, at or under the paths.
func checkoutFiles(t *testing.T, extension string, paths ...string) map[string]string {
	t.Helper()
	checkout := os.DirFS("../..")
	files := map[string]string{}
	for _, root := range paths {
		err := fs.WalkDir(checkout, root, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != extension || path.Dir(name) == "configs/published" {
				return err
			}
			text, err := fs.ReadFile(checkout, name)
			files[name] = string(text)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return files
}

// shipped returns the built-in and example files with that extension, and the blocks
// of the manual that are such files and have the key.
func shipped(t *testing.T, extension, key string) map[string]string {
	t.Helper()
	files := checkoutFiles(t, extension, "configs", "examples")
	for page, text := range checkoutFiles(t, ".md", "README.md", "docs") {
		if page == "docs/go.md" {
			continue // its solver is known only to the build that it makes
		}
		for _, block := range titledBlock.FindAllStringSubmatch(text, -1) {
			if title, body := block[1], block[2]; path.Ext(title) == extension && strings.Contains(body, key) {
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
	validate := validator(t, config.JSONSchema())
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
	validate := validator(t, instjson.JSONSchema())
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
