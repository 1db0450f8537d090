package setupcost

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/certificate"
	"github.com/schedbench/schedbench/problems"
)

// lines is a certificate as words, line by line. The second line has the claim.
type lines [][]string

func unpack(t testing.TB, packed []byte) lines {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	var ls lines
	for line := range strings.Lines(string(text)) {
		ls = append(ls, strings.Fields(line))
	}
	return ls
}

func (ls lines) String() string {
	var text strings.Builder
	for _, words := range ls {
		text.WriteString(strings.Join(words, " ") + "\n")
	}
	return text.String()
}

func (ls lines) claiming(batches int) lines {
	ls = slices.Clone(ls)
	ls[1] = []string{"batches", strconv.Itoa(batches)}
	return ls
}

// mutated has a step removed, repeated or moved, or a number removed or changed.
func (ls lines) mutated(r *rand.Rand) lines {
	ls = slices.Clone(ls)
	if len(ls) < 4 {
		return ls
	}
	at := 2 + r.IntN(len(ls)-3)
	words := slices.Clone(ls[at])
	kind := r.IntN(8)
	switch {
	case kind == 0:
		return slices.Insert(ls, at, words)
	case kind == 1:
		ls[at], ls[at+1] = ls[at+1], words
		return ls
	case kind == 2 || len(words) == 1:
		return slices.Delete(ls, at, at+1)
	}
	place := 1 + r.IntN(len(words)-1)
	if kind == 3 {
		ls[at] = slices.Delete(words, place, place+1)
		return ls
	}
	number, _ := strconv.ParseInt(words[place], 10, 64)
	changed := []int64{number + 1, number - 1, 0, -number, number + r.Int64N(1<<13), 1 << r.IntN(63), math.MaxInt64, math.MinInt64}
	words[place] = strconv.FormatInt(changed[r.IntN(len(changed))], 10)
	ls[at] = words
	return ls
}

// packer is reused, since a new one takes longer than a check.
var packer, _ = gzip.NewWriterLevel(nil, gzip.NoCompression)

func proves(t testing.TB, in *problems.SetupCost, batches int, text string) error {
	var packed bytes.Buffer
	packer.Reset(&packed)
	if _, err := io.WriteString(packer, text); err != nil {
		t.Fatal(err)
	}
	if err := packer.Close(); err != nil {
		t.Fatal(err)
	}
	return certificate.Check(t.Context(), in, problems.Solution{LowerBound: int64(batches)}, &packed)
}

// samples yields small instances with their optima, and certificates that list states.
func samples(t testing.TB, count int, visit func(in *problems.SetupCost, optimum int, proof lines)) {
	r := rand.New(rand.NewPCG(13, 0))
	for count > 0 {
		in := randomInstance(r, 3+r.IntN(2), 10+r.IntN(10))
		optimum := plainOptimum(in)
		if optimum > Families(in)+1 {
			visit(in, optimum, unpack(t, sweepAlone(t, in, optimum, nil).certificate()))
			count--
		}
	}
}

func TestNoMutationCertifiesMoreThanTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 0))
	steps := map[string]int{}
	refused := 0
	samples(t, 30, func(in *problems.SetupCost, optimum int, proof lines) {
		must(t, proves(t, in, optimum, proof.String()))
		for _, words := range proof {
			steps[words[0]]++
		}
		for i := range 60 {
			forged := proof
			for range i % 4 {
				forged = forged.mutated(r)
			}
			if proves(t, in, optimum+1, forged.claiming(optimum+1).String()) == nil {
				t.Fatalf("the optimum is %d on %+v, but this passes:\n%s", optimum, in, forged.claiming(optimum+1))
			}
			if proves(t, in, optimum, forged.String()) != nil {
				refused++
			}
		}
	})
	for _, step := range []string{"multipliers", "batch", "drop", "trim", "dominated", "split"} {
		if steps[step] == 0 {
			t.Errorf("no certificate has the step %s, so the test shows little", step)
		}
	}
	if refused < 500 {
		t.Errorf("only %d of 1,350 mutations of a true claim are refused", refused)
	}
}

// A slightly easier instance has nearly the same nodes and arcs, so its check gets far.
func TestCertificatesOfAnotherInstanceAreRefusedWhereFalse(t *testing.T) {
	r := rand.New(rand.NewPCG(15, 0))
	falseClaims := 0
	samples(t, 30, func(in *problems.SetupCost, optimum int, proof lines) {
		for range 40 {
			easier := *in
			easier.Jobs = slices.Clone(in.Jobs)
			job := &easier.Jobs[r.IntN(in.Len())]
			if r.IntN(2) == 0 {
				job.Deadline = min(job.Deadline+1+r.Int64N(job.Time+1), problems.MaxValue)
			} else {
				job.Time = r.Int64N(job.Time + 1)
			}
			if plainOptimum(&easier) == optimum {
				continue
			}
			falseClaims++
			if proves(t, &easier, optimum, proof.String()) == nil {
				t.Fatalf("%d batches pass on %+v", optimum, easier)
			}
		}
	})
	if falseClaims < 50 {
		t.Errorf("only %d claims were false, so the test shows little", falseClaims)
	}
}

// FuzzCertificate holds that no text makes the checker panic, or accept a false bound.
func FuzzCertificate(f *testing.F) {
	var instances []*problems.SetupCost
	var optima []int
	samples(f, 6, func(in *problems.SetupCost, optimum int, proof lines) {
		f.Add(uint8(len(instances)), proof.String())
		f.Add(uint8(len(instances)), proof.claiming(optimum+1).String())
		instances = append(instances, in)
		optima = append(optima, optimum)
	})
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		i := int(which) % len(instances)
		// The first check gets past the claim of a true certificate too.
		if proves(t, instances[i], 0, text) == nil && proves(t, instances[i], optima[i]+1, text) == nil {
			t.Fatalf("it proves more than the optimum %d", optima[i])
		}
	})
}
