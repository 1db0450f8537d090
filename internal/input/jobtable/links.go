package jobtable

import (
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// link says that the job in one row of the grid comes before that in another.
type link struct{ earlier, later int }

// readLinks reads the columns of predecessors and of successors, and drops one that names nobody.
func (t *jobTable) readLinks() error {
	for _, f := range []field{schema.After, beforeField} {
		c := t.column(f)
		if c == nil {
			continue
		}
		before := len(t.links)
		if err := t.readLinksOf(c); err != nil {
			return err
		}
		if len(t.links) == before {
			t.drop(c)
		}
	}
	return nil
}

func (t *jobTable) readLinksOf(c *column) error {
	jobs := t.groupBy(t.jobName)
	for job, row := range t.jobs {
		for _, id := range splitIDs(nameIn(t.text(c, job)), jobs.index) {
			group, known := jobs.index[id]
			if !known {
				return t.cellError(c, job, "%w; if the column holds no %s, add --ignore %s", message.Unknown("job", id, jobs.ids), c.field.Words, t.title(c.index))
			}
			other := jobs.members[group][0]
			if t.machines != nil && t.machines.of[other] != t.machines.of[job] {
				return t.cellError(c, job, "%q is on the machine %q, and precedences between machines (several stages) are not supported; to solve without any, add --ignore %s",
					message.Clip(id), message.Clip(t.machineOf(other)), t.title(c.index))
			}
			if c.field == schema.After {
				t.links = append(t.links, link{t.jobs[other], row})
			} else {
				t.links = append(t.links, link{row, t.jobs[other]})
			}
		}
		if len(t.links) > schema.MaxLinks {
			return t.cellError(c, job, "there are more precedences than the limit of %d", schema.MaxLinks)
		}
	}
	return nil
}

// splitIDs splits a cell at commas and semicolons, and then at spaces, but never within a job's id.
func splitIDs(text string, known map[string]int) (ids []string) {
	if _, isID := known[text]; isID {
		return []string{text}
	}
	if isNothing(text) {
		return nil
	}
	for part := range strings.FieldsFuncSeq(strings.Trim(text, "[]{}"), func(r rune) bool { return strings.ContainsRune(",;|\n", r) }) {
		part = strings.Trim(part, ` '"`)
		words := slices.DeleteFunc(strings.Fields(part), isConjunction)
		_, isID := known[part]
		startsWithID := len(words) > 0 && slices.ContainsFunc(words, func(word string) bool {
			_, ok := known[word]
			return ok
		})
		switch {
		case !isID && startsWithID:
			ids = append(ids, words...)
		case part != "":
			ids = append(ids, part)
		}
	}
	return ids
}

var isConjunction = oneOf("& + and und et")

// fillLinks sets the predecessors of the instance's jobs, each once.
func (t *jobTable) fillLinks(in problems.Instance) {
	seen := map[link]bool{}
	for _, l := range t.links {
		later, isHere := slices.BinarySearch(t.jobs, l.later)
		if isHere && !seen[l] {
			seen[l] = true
			earlier, _ := slices.BinarySearch(t.jobs, l.earlier)
			t.problem.Links[0].Add(in, later, earlier)
		}
	}
}
