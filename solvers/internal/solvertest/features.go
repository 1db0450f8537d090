package solvertest

import (
	"math/rand/v2"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// Feature makes a plain problems.Sequencing use one thing more.
type Feature struct {
	// Name is the word for it in a refusal.
	Name string
	// add changes an instance whose times are about top. It may find nothing to
	// change, as with earliness in an objective that has none.
	add func(r *rand.Rand, in *problems.Sequencing, top int64)
}

// Features has one entry for each feature of package shop, in its order.
var Features = []Feature{
	{"release dates", addReleases},
	{"setups", addSetups},
	{"a setup matrix", addMatrix},
	{"earliness costs", addEarliness},
	{"jobs of time 0", addZeroTimes},
}

// Using returns a valid instance of so many jobs that uses the features, and none
// that they do not imply. Small numbers make ties. Odd seeds have equal weights.
func Using(kind problems.Kind, seed uint64, jobs int, features ...Feature) *problems.Sequencing {
	r := rand.New(rand.NewPCG(seed, 2))
	top := []int64{2, 5, 12}[seed%3]
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, jobs)}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Time = 1 + r.Int64N(top)
		if kind != problems.KindCompletionTime {
			job.Due = r.Int64N(top*int64(jobs)*2/3 + 1)
		}
		if kind != problems.KindMaxTardiness {
			job.Weight = 1
			if seed%2 == 0 {
				job.Weight = r.Int64N(5)
			}
		}
	}
	for _, feature := range features {
		feature.add(r, in, top)
	}
	return in
}

func addReleases(r *rand.Rand, in *problems.Sequencing, top int64) {
	for j := range in.Jobs {
		in.Jobs[j].Release = r.Int64N(top*int64(len(in.Jobs))/2 + 1)
	}
	in.Jobs[0].Release++
}

// addSetups gives them to families or to single jobs.
func addSetups(r *rand.Rand, in *problems.Sequencing, top int64) {
	if in.Families == nil && in.SetupMatrix == nil && r.IntN(3) > 0 {
		addFamilies(r, in)
	}
	for f := range in.Families {
		in.Families[f].Setup = 1 + r.Int64N(top)
	}
	if in.Families == nil {
		for j := range in.Jobs {
			in.Jobs[j].Setup = 1 + r.Int64N(top)
		}
	}
}

func addFamilies(r *rand.Rand, in *problems.Sequencing) {
	for f := range 2 + r.IntN(2) {
		in.Families = append(in.Families, problems.SequencingFamily{ID: "f" + strconv.Itoa(f+1)})
	}
	for j := range in.Jobs {
		in.Jobs[j].Family = r.IntN(len(in.Families))
	}
}

func addMatrix(r *rand.Rand, in *problems.Sequencing, top int64) {
	in.SetupMatrix = drawMatrix(r, in, top)
}

// drawMatrix has long and short entries side by side, which breaks the triangle inequality.
func drawMatrix(r *rand.Rand, in *problems.Sequencing, top int64) [][]int64 {
	size := len(in.Families)
	if size == 0 {
		size = len(in.Jobs)
	}
	matrix := make([][]int64, size)
	for from := range matrix {
		matrix[from] = make([]int64, size)
		for to := range size {
			switch {
			case from == to:
			case from == (to+1)%size:
				matrix[from][to] = 1 + r.Int64N(3*top)
			default:
				matrix[from][to] = r.Int64N(top)
			}
		}
	}
	return matrix
}

func addEarliness(r *rand.Rand, in *problems.Sequencing, _ int64) {
	if in.Objective != problems.KindEarlinessTardiness {
		return
	}
	for j := range in.Jobs {
		in.Jobs[j].Earliness = r.Int64N(5)
	}
	in.Jobs[0].Earliness++
}

func addZeroTimes(r *rand.Rand, in *problems.Sequencing, _ int64) {
	for range 1 + len(in.Jobs)/3 {
		in.Jobs[r.IntN(len(in.Jobs))].Time = 0
	}
}
