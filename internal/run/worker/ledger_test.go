package worker

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/schedbench/schedbench/internal/run/exchange"
	"github.com/schedbench/schedbench/problems"
)

// With -rapid.seed=0 each run draws other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

func feasible(cost int64) exchange.Answer {
	return exchange.Answer{Solution: problems.Solution{Status: problems.StatusFeasible, Objective: cost}}
}

// The limit is 1000 ms and so is the grace. Each answer is better than the one before.
func TestTheGraceIsOnlyForHandingIn(t *testing.T) {
	for name, c := range map[string]struct {
		times   []time.Duration
		counted int
	}{
		"all in time":        {[]time.Duration{10, 500, 1000}, 3},
		"hands in":           {[]time.Duration{10, 1100}, 2},
		"flushes a buffer":   {[]time.Duration{1100, 1101, 1102}, 3},
		"slow first answer":  {[]time.Duration{1900}, 1},
		"searches on":        {[]time.Duration{10, 1050, 1150}, 2},
		"searches on unseen": {[]time.Duration{10, 1500}, 1},
	} {
		l := ledger{limit: time.Second}
		for i, at := range c.times {
			l.answer(at*time.Millisecond, feasible(int64(100-i)))
		}
		if got := l.solution().Objective; got != int64(101-c.counted) || l.tooLate != len(c.times)-c.counted {
			t.Errorf("%s: objective %d, and %d too late", name, got, l.tooLate)
		}
	}
}

func TestProgressIsCappedAndTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.SampledFrom([]int{1, 2, MaxPoints, MaxPoints + 1, 20 * MaxPoints}).Draw(t, "count")
		first := time.Duration(rapid.Int64Range(0, 1e7).Draw(t, "first")) * time.Microsecond
		step := time.Duration(rapid.Int64Range(0, 1e5).Draw(t, "step")) * time.Microsecond
		var all trail
		var given []Point
		for i := range count {
			at, cost := first+time.Duration(i)*step, int64(count-i)
			all.add(at, 0, cost, 0)
			all.add(at, 0, cost+1, 0)
			given = append(given, Point{float64(at.Microseconds()) / 1e6, cost, 0, 0})
		}
		kept := all.finish(Outcome{Status: problems.StatusFeasible, Objective: 1, Usage: Usage{Seconds: 1e6}})
		if len(kept) > MaxPoints || count <= MaxPoints && len(kept) != count || kept[0] != given[0] || kept[len(kept)-1] != given[count-1] {
			t.Fatalf("%d points of %d, from %v to %v", len(kept), count, kept[0], kept[len(kept)-1])
		}
		for _, p := range kept {
			if p != given[count-int(p.Objective)] {
				t.Fatalf("%v was never given", p)
			}
		}
	})
}

func TestCountedProgressIsThinnedAlikeAtAnySpeed(t *testing.T) {
	kept := func(at func(step int) time.Duration) []Point {
		const count = 20 * MaxPoints
		var all trail
		for i := range count {
			all.worked(float64(i+1) / 1000)
			all.add(at(i), 0, int64(count-i), 0)
		}
		points := all.finish(Outcome{Status: problems.StatusFeasible, Objective: 1, Work: 6, Usage: Usage{Seconds: 1e6}})
		for i := range points {
			points[i].Seconds = 0
		}
		return points
	}
	steady := kept(func(step int) time.Duration { return time.Duration(step) * time.Millisecond })
	slowing := kept(func(step int) time.Duration { return time.Duration(step*step) * time.Microsecond })
	if !slices.Equal(steady, slowing) || len(steady) > MaxPoints || len(steady) < MaxPoints/4 {
		t.Errorf("%d and %d points:\n%v\n%v", len(steady), len(slowing), steady, slowing)
	}
}

func TestProgressHoldsNoUncheckedClaim(t *testing.T) {
	var all trail
	all.add(time.Second, 0, 20, 3)
	all.add(2*time.Second, 0, 7, 99)
	got := all.finish(Outcome{Status: problems.StatusFeasible, Objective: 10, LowerBound: 5, Usage: Usage{Seconds: 3}})
	if want := []Point{{1, 20, 3, 0}, {2, 20, 5, 0}, {3, 10, 5, 0}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func unzip(t *testing.T, packed []byte) string {
	t.Helper()
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestALongLogKeepsItsEnds(t *testing.T) {
	var l keptLog
	for _, letter := range "abcde" {
		l.write(bytes.Repeat([]byte{byte(letter)}, logEnds))
	}
	if want := strings.Repeat("a", logEnds) + "\n[schedbench left out 12582912 bytes]\n" + strings.Repeat("e", logEnds); unzip(t, l.compressed()) != want {
		t.Error("the log is not its start, a note and its end")
	}
}

func TestRefusedMemory(t *testing.T) {
	for lastWords, want := range map[string]bool{
		"terminate called after throwing an instance of 'std::bad_alloc'\n  what():  std::bad_alloc\nAborted (core dumped)\n":    true,
		"Traceback (most recent call last):\n  File \"s.py\", line 1, in <module>\nMemoryError\n":                                true,
		"Exception in thread \"main\" java.lang.OutOfMemoryError: Java heap space\n" + strings.Repeat("\tat A.b(A.java:1)\n", 9): true,
		"FATAL ERROR: JavaScript heap out of memory\n 9: 0xa [node]\n10: 0xb [node]\n11: 0xc [node]\n12: 0xd [node]\n":           true,
		"memory allocation of 800 bytes failed\n": true,

		"MemoryError\n\nDuring handling of the above exception\n\nTraceback (most recent call last):\n  File \"s.py\"\nKeyError: 1\n": false,
		"Traceback (most recent call last):\n    except MemoryError:\nKeyError: 1\n":                                                  false,
		"out of memory, so the cache is off\nnode 1\nnode 2\nassertion failed\n":                                                      false,
	} {
		if refusedMemory(lastWords) != want {
			t.Errorf("%q: want %t", lastWords, want)
		}
	}
}
