// Package layout names the files of a run directory and reads their JSON Lines.
package layout

import (
	"os"
	"strings"
)

// The files with fixed names.
const (
	Manifest = "manifest.json"
	// Plan lists the keys of the planned runs, sorted, one a line.
	Plan = "plan.txt"
	// Records is written by a runner that is not one shard of several.
	Records = "records.jsonl"
	// Schedules is to stored schedules what Records is to records.
	Schedules = "schedules.jsonl"
	// Instances holds the instances that came from files.
	Instances = "instances.zip"
	// Written lists the files that commands name but write themselves, quoted, one a line.
	Written = "written.txt"
	// SetAside holds records that the plan has no place for. They return when it has.
	SetAside = "set-aside.jsonl"
	// Replaced holds records of runs that were done again. They never return.
	Replaced = "replaced.jsonl"
)

// RecordFiles returns the sorted names of the directory's records*.jsonl files.
func RecordFiles(dir string) ([]string, error) { return files(dir, "records") }

// ScheduleFiles returns the sorted names of the directory's schedules*.jsonl files.
func ScheduleFiles(dir string) ([]string, error) { return files(dir, "schedules") }

// Log names the file, from the directory, that keeps what a run printed.
func Log(key, build string) string { return "logs/" + key + "-" + build + ".log.gz" }

// Certificate names the file that keeps the proof of a run's lower bound.
func Certificate(key, build string) string { return "certificates/" + key + "-" + build + ".txt.gz" }

// Unjudged names the file that keeps an answer on which the user's checker failed.
func Unjudged(key, build string) string { return "unjudged/" + key + "-" + build + ".txt" }

func files(dir, prefix string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, prefix) && strings.HasSuffix(name, ".jsonl") {
			names = append(names, name)
		}
	}
	return names, err
}
