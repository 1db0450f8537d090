package config

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/internal/textfile"
)

// describeSet returns each group's name, size, first instance and its optimum, or the error.
func describeSet(t *testing.T, entry, data string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "c.yaml")
	if err := textfile.SaveBytes(path, []byte("instances: [{"+entry+"}]")); err != nil {
		t.Fatal(err)
	}
	exp, err := Load(path, Overrides{Data: data, InstancesOnly: true})
	if err != nil {
		return err.Error()
	}
	var text string
	for _, g := range exp.Groups {
		item, _ := g.Instance(0)
		optimum := "open"
		if item.Optimum != nil {
			optimum = fmt.Sprint(*item.Optimum)
		}
		text += fmt.Sprintf("%s: %d from %s %s; ", g.Name, g.Count, item.Name, optimum)
	}
	return text
}

func TestSetEntries(t *testing.T) {
	data := publictest.Data(t, "orlib-wt", "orlib-sch10", "wtsds")
	for entry, want := range map[string]string{
		"set: orlib-wt40":                              "orlib-wt40: 125 from wt40-1 913; ",
		"set: orlib-wt, instance: 2, name: x":          "x n=40: 1 from wt40-2 1225; x n=50: 1 from wt50-2 1996; x n=100: 1 from wt100-2 6170; ",
		"set: orlib-wt40, problem: tardy-jobs":         "orlib-wt40 tardy-jobs: 125 from wt40-1 open; ",
		"set: orlib-sch10, h: [0.4, 0.5], instance: 1": "orlib-sch10: 2 from sch10-1-h0.4 1025; ",
		"set: wtsds, instance: [wt_sds_120, 2]":        "wtsds: 2 from wt_sds_2 4794; ",
		"set: wtsds, instance: 121":                    "numbered 1 to 120",
	} {
		if got := describeSet(t, entry, data); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %q, want %q", entry, got, want)
		}
	}
}

func TestBadSetEntries(t *testing.T) {
	for entry, want := range map[string]string{
		"set: wtsd":                    `did you mean "wtsds"`,
		"set: wtsds, files: a":         "only one of set, files and generator",
		"set: wtsds, generator: kress": "only one of set, files and generator",
		"set: orlib-wt40, jobs: 20":    `"jobs"`,
		"set: orlib-wt":                "run 'schedbench fetch orlib-wt --data ",
	} {
		if got := describeSet(t, entry, t.TempDir()); !strings.Contains(got, "c.yaml:1: ") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", entry, got, want)
		}
	}
}

func TestSetTakesOnlyThePublishedNumbers(t *testing.T) {
	original, err := os.ReadFile(publictest.File(t, "orlib/wt40.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for want, text := range map[string][]byte{
		"125 from wt40-1 913":           bytes.ReplaceAll(original, []byte("\n"), []byte("\r\n")),
		"does not hold the published":   bytes.Replace(original, []byte("26"), []byte("27"), 1),
		"the published instances of or": bytes.Join(bytes.Fields(original)[:120], []byte(" ")),
	} {
		data := t.TempDir()
		if err := textfile.SaveBytes(filepath.Join(data, "wt40.txt"), text); err != nil {
			t.Fatal(err)
		}
		if got := describeSet(t, "set: orlib-wt40", data); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSetExperiments(t *testing.T) {
	for name, want := range map[string]int{
		"orlib-wt": 375, "orlib-sch": 280, "wtsds": 120, "tsptw": 160, "sop": 38, "atsp": 17, "oas": 40, "masclib": 44, "airland": 12,
	} {
		t.Run(name, func(t *testing.T) {
			exp, err := Load(name, Overrides{Data: publictest.Data(t, name)})
			if err != nil {
				t.Fatal(err)
			}
			valued := 0
			for _, g := range exp.Groups {
				for i := range g.Count {
					if item, _ := g.Instance(i); item.Optimum != nil || item.BestKnown != nil {
						valued++
					}
				}
			}
			if exp.Name != name || valued != want || len(exp.Warnings) > 0 {
				t.Errorf("it is named %q, and has %d published values and the warnings %q", exp.Name, valued, exp.Warnings)
			}
		})
	}
}
