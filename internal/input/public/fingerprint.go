package public

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/problems"
)

// Fingerprint identifies an instance's content: its objective, its jobs' values and
// the setup between any two of them. Ids, the order of the jobs and the way that
// setups are written do not count. Instances with one fingerprint have one optimum.
//
// Jobs that differ only in how their setups are distributed keep the file's order,
// which at worst loses a match. With setups it takes O(n²) time.
//
// An instance that uses any further field matches only an exact copy of itself, so
// it never gets the optimum that was published for its jobs without that field.
func Fingerprint(in *problems.Sequencing) string {
	item := instance.Item{Instance: in}
	if canon.HasTail(item) {
		return digest(canon.Encode(item))
	}
	type entry struct {
		job    int
		values []int64
	}
	jobs, setups := make([]entry, in.Len()), hasSetups(in)
	for j, job := range in.Jobs {
		var before, after int64
		for i := 0; setups && i < len(jobs); i++ {
			before, after = before+setupBetween(in, i, j), after+setupBetween(in, j, i)
		}
		jobs[j] = entry{j, []int64{job.Time, job.Release, job.Due, job.Weight, job.Earliness, firstSetup(in, j), before, after}}
	}
	slices.SortFunc(jobs, func(a, b entry) int { return cmp.Or(slices.Compare(a.values, b.values), a.job-b.job) })
	data := binary.AppendVarint([]byte(in.Objective+"\n"), int64(len(jobs)))
	for _, a := range jobs {
		for _, x := range a.values {
			data = binary.AppendVarint(data, x)
		}
		for i := 0; setups && i < len(jobs); i++ {
			data = binary.AppendVarint(data, setupBetween(in, a.job, jobs[i].job))
		}
	}
	return digest(data)
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:12])
}

// hasSetups reports whether any schedule has a setup that takes time.
func hasSetups(in *problems.Sequencing) bool {
	for j := range in.Jobs {
		if firstSetup(in, j) > 0 {
			return true
		}
		for i := 0; in.SetupMatrix != nil && i < in.Len(); i++ {
			if setupBetween(in, i, j) > 0 {
				return true
			}
		}
	}
	return false
}

func firstSetup(in *problems.Sequencing, j int) int64 {
	if len(in.Families) == 0 {
		return in.Jobs[j].Setup
	}
	return in.Families[in.Jobs[j].Family].Setup
}

func setupBetween(in *problems.Sequencing, i, j int) int64 {
	from, to := i, j
	if len(in.Families) > 0 {
		from, to = in.Jobs[i].Family, in.Jobs[j].Family
	}
	switch {
	case from == to:
		return 0
	case in.SetupMatrix != nil:
		return in.SetupMatrix[from][to]
	}
	return firstSetup(in, j)
}
