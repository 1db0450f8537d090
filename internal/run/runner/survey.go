package runner

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/schedbench/schedbench/internal/layout"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// survey is what has to change for the records files to hold runs of the plan,
// once each, and nothing else.
type survey struct {
	// edits is indexed by file and line number.
	edits   map[string]map[int]edit
	changes changes
	// earlierBuilds holds the other builds whose records stay.
	earlierBuilds map[string]bool
	setAside      int
}

// edit moves a line to a file, with new labels unless relabel is noRun.
type edit struct {
	to      string
	relabel int
}

const noRun = -1

func (v *survey) add(file string, line int, e edit) {
	if v.edits[file] == nil {
		v.edits[file] = map[int]edit{}
	}
	v.edits[file][line] = e
	if e.to == layout.SetAside {
		v.setAside++
	}
}

// survey reads the directory, changes nothing in it, and resets the tally.
func (s *Sweep) survey(old results.Manifest) (*survey, error) {
	s.tally = tally{done: make([]bool, len(s.plan.runs)), costs: make([]int64, len(s.plan.runs)), timeouts: make([]int, len(s.plan.cells)), statuses: map[problems.Status]int{}}
	v := &survey{edits: map[string]map[int]edit{}, earlierBuilds: map[string]bool{}, changes: changes{plan: s.plan}}
	files, err := layout.RecordFiles(s.opts.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	// Consent to a mixture lasts until the next new build.
	consented := old.MixedBuilds && !s.opts.Redo && s.hasBuilds(old)

	type skip struct {
		file      string
		line, run int
		after     string
		labelled  bool
	}
	var skips []skip
	for _, file := range append(files, layout.SetAside) {
		aside := file == layout.SetAside
		err := layout.EachLine(filepath.Join(s.opts.Dir, file), (*results.Record).UnmarshalJSON, func(line *layout.Line[results.Record]) error {
			rec, number := &line.Value, line.Number
			i, planned := s.plan.find(rec.Key)
			retry := slices.Contains(s.opts.Retry, rec.Status)
			sameBuild := planned && rec.Build == s.plan.cells[s.plan.runs[i].cell].build.id
			switch {
			case aside && (!sameBuild || s.done[i] || retry || rec.SkippedAfter != ""):
			case !planned:
				v.changes.explain(rec)
				v.add(file, number, edit{layout.SetAside, noRun})
			case retry && s.mine(i), rec.SkippedAfter != "" && !sameBuild:
				v.add(file, number, edit{layout.Replaced, noRun})
			case !sameBuild && !s.opts.KeepOldBuilds && (!consented || !slices.Contains(old.RecordBuilds, rec.Build)):
				v.changes.build(rec, &s.plan.cells[s.plan.runs[i].cell])
				v.add(file, number, edit{layout.SetAside, noRun})
			case s.done[i]:
				v.add(file, number, edit{layout.Replaced, noRun})
			case rec.SkippedAfter != "":
				skips = append(skips, skip{file, number, i, rec.SkippedAfter, s.plan.labelled(s.plan.runs[i], rec)})
			default:
				s.count(i, rec)
				if s.costs[i] = noCost; rec.Objective != nil {
					s.costs[i] = *rec.Objective
				}
				if !sameBuild {
					v.earlierBuilds[rec.Build] = true
				}
				if aside {
					v.add(file, number, edit{s.opts.Shard.File(), i})
				} else if !s.plan.labelled(s.plan.runs[i], rec) {
					v.add(file, number, edit{file, i})
				}
			}
			return nil
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, refuse("%w\nIf the line is damaged, delete it; its run is then done again.", err)
		}
	}
	// A skip stands only as long as its reason does.
	for _, k := range skips {
		if !s.done[k.run] && k.labelled && k.after == s.skipAfter(s.plan.runs[k.run].cell) {
			s.costs[k.run] = noCost
			s.count(k.run, &results.Record{Status: problems.StatusSkipped})
		} else {
			v.add(k.file, k.line, edit{layout.Replaced, noRun})
		}
	}
	if !s.opts.Redo {
		return v, v.changes.refusal(s.opts.Dir)
	}
	return v, nil
}
