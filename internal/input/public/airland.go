package public

import (
	"errors"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

var errNotOneMachine = errors.New("this is no one-machine problem")

// readAirland reads aircraft landing on one runway. A landing is a job that takes
// no time, and a separation is a setup. Appearance and freeze times belong to the
// dynamic problem, which the published values are not for.
func readAirland(src textfile.File, opts Options) ([]instance.Item, error) {
	s := &stream{lineReader: newLineReader(src)}
	kind := s.problemFor("an airland file", opts, problems.KindEarlinessTardiness)
	n := s.side(s.expect("PLANES", "FREEZE")[0], 1, "planes")
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, n), SetupMatrix: square(n)}
	early, late, lines := make([]decimal.Number, n), make([]decimal.Number, n), make([]int, n)
	for i := 0; i < n && s.err == nil; i++ {
		const times = "a plane's times and rates"
		job := &in.Jobs[i]
		s.number(s.word(times))
		lines[i] = s.line
		job.Release = s.number(s.word(times))
		job.Due = s.number(s.word(times))
		job.Deadline = new(s.number(s.word(times)))
		early[i] = s.fraction(s.word(times))
		late[i] = s.fraction(s.word(times))
		if *job.Deadline < job.Release {
			s.fail("the latest time of plane %d is before its earliest", i+1)
		}
		for j := range n {
			in.SetupMatrix[i][j] = s.number(s.word("a plane's separations"))
		}
		in.SetupMatrix[i][i] = 0
	}
	s.end()
	decimals := max(mostDecimals(early...), mostDecimals(late...))
	for i := 0; i < n && s.err == nil; i++ {
		s.line = lines[i]
		in.Jobs[i].Earliness = s.scaled(early[i], decimals)
		in.Jobs[i].Weight = s.scaled(late[i], decimals)
		checkSeparations(s.lineReader, in.SetupMatrix, i)
	}
	item := s.shopItem(src.Stem(), in, lines, "an OR-Library airland file, read as earliness-tardiness on one runway; appearance and freeze times are ignored")
	item.CostDecimals = decimals
	return s.result(item)
}

// checkSeparations refuses a plane i whose separations break the triangle
// inequality. They hold between all pairs of planes, but setups only between neighbours.
func checkSeparations(r *lineReader, apart [][]int64, i int) {
	for j, first := range apart[i] {
		for k, second := range apart[j] {
			if first+second < apart[i][k] {
				r.fail("%w: plane %d must land %d after plane %d, but with plane %d between them the separations add up to only %d + %d, and a setup binds only neighbours",
					errNotOneMachine, k+1, apart[i][k], i+1, j+1, first, second)
				return
			}
		}
	}
}
