package public

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

var tsplibKey = regexp.MustCompile(`^(NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|DISPLAY_DATA_TYPE) ?: ?(.*)$`)

// mustPrecede in row i and column j of an SOP says that j comes before i.
const mustPrecede = -1

// readTSPLIB reads an ATSP or SOP. The first node is the machine's starting state.
// The closing costs are the arcs back to it, or in an SOP those to the last node.
func readTSPLIB(src textfile.File, opts Options) ([]instance.Item, error) {
	s := &stream{lineReader: newLineReader(src)}
	kind := s.problemFor("a tsplib file", opts, problems.KindTotalCost)
	nodes, ordered := readTSPLIBHeader(s)
	costs, lines := readArcs(s, nodes, ordered)
	if s.err != nil {
		return nil, s.err
	}
	n, last := nodes-1, 0
	note := "a TSPLIB ATSP file, read as total-cost: the cost is that of the tour from node 1 and back"
	if ordered {
		n, last = nodes-2, nodes-1
		note = "a TSPLIB SOP file, read as total-cost: the cost is that of the path from the first node to the last"
	}
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, n), SetupCostMatrix: betweenJobs(costs, n)}
	for j := range in.Jobs {
		in.Jobs[j] = problems.SequencingJob{ID: strconv.Itoa(j + 2), NoDue: true, SetupCost: costs[0][j+1], ClosingCost: costs[j+1][last]}
	}
	if ordered {
		in.After = takePrecedences(in.SetupCostMatrix)
	}
	return s.result(s.shopItem(src.Stem(), in, lines[1:n+1], note))
}

// readTSPLIBHeader reads up to the matrix. An SOP is ordered.
func readTSPLIBHeader(s *stream) (nodes int, ordered bool) {
	supported := map[string]string{"TYPE": "ATSP|SOP", "EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}
	given := map[string]string{}
	var dimension int64
	for s.more() && s.peek() != "EDGE_WEIGHT_SECTION" {
		line := strings.Join(s.next(), " ")
		match := tsplibKey.FindStringSubmatch(line)
		if match == nil {
			s.fail("expected a line such as \"TYPE: SOP\", or EDGE_WEIGHT_SECTION, found %q", message.Clip(line))
			break
		}
		key, value := match[1], match[2]
		given[key] = value
		if choices, ok := supported[key]; ok && !strings.Contains("|"+choices+"|", "|"+value+"|") {
			s.fail("%s is %q, but only %s can be read", key, message.Clip(value), strings.ReplaceAll(choices, "|", " or "))
		}
		if key == "DIMENSION" {
			dimension = s.number(value)
		}
	}
	s.label("EDGE_WEIGHT_SECTION", 0)
	for _, key := range []string{"TYPE", "DIMENSION", "EDGE_WEIGHT_FORMAT"} {
		if given[key] == "" {
			s.fail("the matrix begins before a line %s", key)
		}
	}
	if given["TYPE"] != "SOP" {
		return s.side(dimension, 2, "nodes"), false
	}
	nodes = s.side(dimension, 3, "nodes")
	if again := s.number(s.word("the matrix")); again != dimension {
		s.fail("an SOP repeats its DIMENSION of %d before the matrix, but here is %d", dimension, again)
	}
	return nodes, true
}

// readArcs returns the matrix, and the line on which each row begins.
func readArcs(s *stream, nodes int, ordered bool) (costs [][]int64, lines []int) {
	costs, lines = square(nodes), make([]int, nodes)
	for i, row := range costs {
		for j := 0; j < nodes && s.err == nil; j++ {
			word := s.word("the matrix")
			if j == 0 {
				lines[i] = s.line
			}
			switch {
			case word == "EOF":
				s.fail("the matrix ends in row %d of %d", i+1, nodes)
			case !ordered || word != "-1":
				row[j] = s.number(word)
			case i == 0 || j == nodes-1 || i == j:
				s.fail("node %d cannot come before node %d: the path leads from node 1 to node %d", j+1, i+1, nodes)
			default:
				row[j] = mustPrecede
			}
		}
	}
	if !s.atEnd() && s.pending[0] == "EOF" {
		s.word("")
	}
	s.end()
	return costs, lines
}

// takePrecedences clears the marks in costs, and returns those that no others imply.
// If there is a cycle it returns them all, so that validation can name it.
func takePrecedences(costs [][]int64) [][]int {
	after, count := make([][]int, len(costs)), 0
	for i, row := range costs {
		for j, cost := range row {
			if cost == mustPrecede {
				after[i] = append(after[i], j)
				row[j] = 0
				count++
			}
		}
	}
	if count == 0 {
		return nil
	}
	earlier := ancestors(after)
	for i := range after {
		if earlier[i].Bit(i) == 1 {
			return after
		}
	}
	for i, direct := range after {
		var implied big.Int
		for _, j := range direct {
			implied.Or(&implied, &earlier[j])
		}
		after[i] = nil
		for _, j := range direct {
			if implied.Bit(j) == 0 {
				after[i] = append(after[i], j)
			}
		}
	}
	return after
}

// ancestors returns the transitive closure as sets of bits, by Warshall's algorithm.
func ancestors(after [][]int) []big.Int {
	earlier := make([]big.Int, len(after))
	for i, direct := range after {
		for _, j := range direct {
			earlier[i].SetBit(&earlier[i], j, 1)
		}
	}
	for k := range earlier {
		for i := range earlier {
			if earlier[i].Bit(k) == 1 {
				earlier[i].Or(&earlier[i], &earlier[k])
			}
		}
	}
	return earlier
}
