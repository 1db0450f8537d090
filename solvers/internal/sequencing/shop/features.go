package shop

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Features is a set of the things that an instance may use beyond processing times,
// due dates and weights. A field that is given but changes nothing, such as a matrix
// of zeros, is not used.
type Features uint32

// The features.
const (
	Releases Features = 1 << iota
	// Setups are any positive setup times. SetupMatrix adds that they may depend on
	// the family before.
	Setups
	SetupMatrix
	// Earliness makes waiting pay: some job's earliness weight exceeds its holding cost.
	Earliness
	ZeroTimes
	Deadlines
	Precedences
	Downtime
	// NoPause comes only with Downtime, and SetupAfterRelease only with both of its parts.
	NoPause
	SetupAfterRelease
	// OwnSetups differ among the jobs of a family.
	OwnSetups
	// ClosingSetups matter only in makespan, and the rest only in total-cost.
	ClosingSetups
	// SetupCosts include their matrix and the closing costs.
	SetupCosts
	LateCosts
	HoldingCosts
	OptionalJobs

	// Every has all features. Only a method that leaves timing and cost to the Shop
	// may declare it.
	Every Features = 1<<iota - 1
)

// Classic has the features of the classic objectives in the literature. It never grows.
const Classic = Releases | Setups | SetupMatrix | Earliness | ZeroTimes

// featureNames is in the order of the constants.
var featureNames = []string{
	"release dates", "setups", "a setup matrix", "earliness costs", "jobs of time 0",
	"deadlines", "precedences", "downtime", "jobs that cannot pause", "setups that wait for the release",
	"a job's own setup", "closing setups", "changeover costs", "costs for being late", "holding costs", "optional jobs",
}

// featuresOf takes the longest entry of the matrix that leads to the job.
func featuresOf(job *Job, longestChange int64, hasMatrix bool) Features {
	setups := job.Setup > 0 || longestChange > 0
	return Releases.when(job.Release > 0) |
		Setups.when(setups) |
		SetupMatrix.when(setups && hasMatrix) |
		Earliness.when(job.Earliness > job.Holding) |
		ZeroTimes.when(job.Time == 0) |
		LateCosts.when(job.LateCost > 0) |
		HoldingCosts.when(job.Holding > 0)
}

func (f Features) when(holds bool) Features {
	if holds {
		return f
	}
	return 0
}

// Uses reports whether the set has any of some features.
func (f Features) Uses(some Features) bool { return f&some != 0 }

// Within reports whether the set has no others than these.
func (f Features) Within(these Features) bool { return f&^these == 0 }

// HasReleases is short for Uses(Releases).
func (f Features) HasReleases() bool { return f.Uses(Releases) }

// HasSetups is short for Uses(Setups).
func (f Features) HasSetups() bool { return f.Uses(Setups) }

// HasEarliness is short for Uses(Earliness).
func (f Features) HasEarliness() bool { return f.Uses(Earliness) }

// Names words each feature of the set, as refusals do.
func (f Features) Names() []string {
	var names []string
	for bit, name := range featureNames {
		if f.Uses(1 << bit) {
			names = append(names, name)
		}
	}
	return names
}

// Scope is what a method handles. It lists what is allowed, so a feature that is
// added later is refused until the method takes it up.
type Scope struct {
	Objectives []problems.Kind
	Features   Features
}

// Everything is the scope of a method that leaves all timing and cost to the Shop.
var Everything = Scope{
	Objectives: []problems.Kind{
		problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime,
		problems.KindTardyJobs, problems.KindMaxTardiness, problems.KindMakespan, problems.KindTotalCost,
	},
	Features: Every,
}

// Covers reports whether the method can be offered the shop.
func (sc Scope) Covers(s *Shop) bool {
	return slices.Contains(sc.Objectives, s.Objective) && s.Within(sc.Features)
}

// Check returns nil if the scope covers the shop, and otherwise a refusal that
// names the cause.
func (sc Scope) Check(s *Shop) error {
	if !slices.Contains(sc.Objectives, s.Objective) {
		return fmt.Errorf("%w: it is for another problem than %s", core.ErrRefused, s.Objective)
	}
	if others := s.Features &^ sc.Features; others != 0 {
		return fmt.Errorf("%w: it cannot handle %s", core.ErrRefused, strings.Join(others.Names(), " or "))
	}
	return nil
}
