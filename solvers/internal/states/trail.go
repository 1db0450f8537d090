package states

import (
	"math/bits"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Path is a state's history. The low half holds its latest choices, and the
// high half finds its ancestor in the trail's last checkpoint.
type Path uint64

const (
	recentBits = 32
	pathBytes  = 8
	// liveBytes allows, for each state of a stage, itself and the buffers into
	// which the next stage merges its successors.
	liveBytes = 4 * 24
	// A stage takes mergeSteps for a state, and listSteps for a list however short.
	mergeSteps, listSteps = 22, 60
)

// Trail records one pass of a dynamic program that makes one choice a stage. It
// saves the paths of the living states whenever they are full, which takes two
// bits a state and stage for a binary choice. It also enforces the limits.
//
// It stands beside labels.Store because Merge can set a bit without a branch or a
// second pass, and because of memory: BenchmarkHistory takes 1.7 MB with a Trail and
// 18 MB with a Store. A Store suits sweeps that start from many labels, skip stages,
// or choose among many items.
type Trail struct {
	// StateSteps is the work of a stage for each state that it keeps, at first that of a Merge.
	StateSteps int

	meter       *core.Meter
	counts      *Counts
	choiceBits  int
	perPath     int
	stages      int
	checkpoints [][]Path
	saved       int64
}

// Counts adds up the work of one or more passes.
type Counts struct {
	States, Peak int64
}

// Add counts a stage that kept so many states.
func (c *Counts) Add(kept int64) {
	c.States += kept
	c.Peak = max(c.Peak, kept)
}

// Figures returns the counts as the figures of a solution.
func (c *Counts) Figures() map[string]int64 {
	return map[string]int64{core.FigureStates: c.States, core.FigurePeakStates: c.Peak}
}

// NewTrail starts a pass whose choices are 0 to choices−1, for 2 ≤ choices ≤ 256.
func NewTrail(meter *core.Meter, counts *Counts, choices int) *Trail {
	width := bits.Len(uint(choices - 1))
	return &Trail{StateSteps: mergeSteps, meter: meter, counts: counts, choiceBits: width, perPath: recentBits / width}
}

// Mark returns the Move.Mark of a choice at the current stage. That of choice 0
// is 0. A state may take only one other mark in a stage.
func (t *Trail) Mark(choice int) Path {
	return Path(choice) << (t.stages % t.perPath * t.choiceBits)
}

// EndStage takes every list that lives on, each once, and may rewrite their
// paths. It fails when time is up or the next stage might not fit in memory.
func (t *Trail) EndStage(lists ...List) error {
	live := 0
	for _, l := range lists {
		live += len(l)
	}
	t.counts.Add(int64(live))
	t.stages++
	if t.stages%t.perPath == 0 {
		t.checkpoint(lists, live)
	}
	if int64(live) >= 1<<recentBits/4 {
		return core.ErrMemory // the next checkpoint could outgrow a path's index
	}
	if err := t.meter.Fits(t.saved*pathBytes+int64(live)*liveBytes, 1); err != nil {
		return err
	}
	return t.meter.Spend(t.StateSteps*live + listSteps*(len(lists)+1))
}

func (t *Trail) checkpoint(lists []List, live int) {
	paths := make([]Path, 0, live)
	for _, l := range lists {
		for i := range l {
			paths = append(paths, l[i].Path)
			l[i].Path = Path(len(paths)-1) << recentBits
		}
	}
	t.checkpoints = append(t.checkpoints, paths)
	t.saved += int64(live)
}

// Snapshot fixes the history of a state, so that it can be read after the pass
// has gone on without it.
type Snapshot struct {
	trail  *Trail
	path   Path
	stages int
}

// Snapshot takes, in constant time, a state of the stage that ended last.
func (t *Trail) Snapshot(s State) Snapshot { return Snapshot{t, s.Path, t.stages} }

// Choices returns the choice at each stage of a state of the stage that ended last.
func (t *Trail) Choices(s State) []uint8 { return t.Snapshot(s).Choices() }

// Choices returns the choice at each stage up to the snapshot.
func (s Snapshot) Choices() []uint8 {
	t := s.trail
	path := s.path
	choices := make([]uint8, s.stages)
	for stage := s.stages - 1; stage >= 0; stage-- {
		slot := stage % t.perPath
		if slot == t.perPath-1 {
			path = t.checkpoints[stage/t.perPath][path>>recentBits]
		}
		choices[stage] = uint8(path >> (slot * t.choiceBits) & (1<<t.choiceBits - 1))
	}
	return choices
}
