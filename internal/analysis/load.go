package analysis

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// Load reads run directories and analyses the selected runs. References and
// contradictions rest on all runs, selected or not.
func Load(ctx context.Context, paths []string, selection Selection) (*Dataset, error) {
	dirs, err := openDirectories(paths)
	if err != nil {
		return nil, err
	}
	l := &loader{
		origins: map[string]*Origin{}, byContent: map[content]*Instance{}, twins: map[instanceKey]*Instance{},
		figureNames: map[string]*[]string{}, byWork: selection.Work,
		solvers: map[Solver]*Solver{}, settings: map[Setting]*Setting{}, statuses: map[problems.Status]*problems.Status{},
	}
	for _, dir := range dirs {
		if err := l.read(ctx, dir); err != nil {
			return nil, err
		}
	}
	d := &Dataset{Dirs: dirs, Selection: selection, Origins: l.sortedOrigins(), Digest: l.digest}
	for _, names := range l.figureNames {
		d.Figures = append(d.Figures, *names...)
	}
	slices.Sort(d.Figures)
	d.Figures = slices.Compact(d.Figures)
	if err := d.checkSelection(); err != nil {
		return nil, err
	}
	d.mergeSolvers(l.solverOrder)
	d.findReferences()
	if err := d.applyFilters(); err != nil {
		return nil, err
	}
	if selection.Work {
		if err := d.checkWork(); err != nil {
			return nil, err
		}
	}
	for in := range d.Instances {
		in.collectOutcomes()
		d.RunCount += len(in.runs)
	}
	d.judge()
	d.Testbeds = d.groupInstances()
	return d, nil
}

type loader struct {
	origins map[string]*Origin
	// byContent holds the first instance of each content, and twins any others.
	byContent   map[content]*Instance
	twins       map[instanceKey]*Instance
	figureNames map[string]*[]string
	solvers     map[Solver]*Solver
	settings    map[Setting]*Setting
	statuses    map[problems.Status]*problems.Status
	// The names in the order in which the experiments give them.
	solverOrder, testbedOrder []string
	// external holds the programs of the directory being read, by problem and name.
	external map[Solver]bool
	progress packer
	digest   Digest
	byWork   bool
}

type instanceKey struct {
	origin  *Origin
	name    string
	content content
}

func (l *loader) read(ctx context.Context, dir *Directory) error {
	var plan config.Experiment
	if raw := dir.Manifest.Config; len(raw) > 0 {
		if err := json.Unmarshal(raw, &plan); err != nil {
			return fmt.Errorf("%s: the manifest's config: %w", dir.Path, err)
		}
		dir.Seed, dir.Skips, dir.unmatched = fmt.Sprint(plan.Seed), plan.SkipAfterTimeout || plan.SkipAfterLimit, plan.UnmatchedBestKnown
	}
	l.external = map[Solver]bool{}
	for _, g := range plan.Groups {
		origin := l.origin(g.Problem, g.Generator, g.Name, g.Params)
		l.testbedOrder = appendNew(l.testbedOrder, origin.Testbed)
		for _, s := range g.Solvers {
			l.solverOrder = appendNew(l.solverOrder, s.Name)
			l.external[Solver{Problem: g.Problem, Name: s.Name}] = len(s.Command) > 0
			l.solver(dir, origin, s.Name, s.Eps, NewTuning(s.Params, s.Threads))
		}
	}
	byGroup := map[string]*Origin{}
	return results.Scan(dir.Path, func(r results.Record) error {
		origin := byGroup[r.Group]
		if origin == nil || origin.Problem != r.Problem || !maps.Equal(origin.Params, r.Params) {
			origin = l.origin(r.Problem, r.Generator, r.Group, r.Params)
			byGroup[r.Group] = origin
		}
		dir.Records++
		return cmp.Or(ctx.Err(), l.add(dir, origin, r))
	})
}

// origin goes by the parameters and not by the group's name, which holds only
// those that its own experiment sets.
func (l *loader) origin(problem problems.Kind, generator, group string, params results.Params) *Origin {
	testbed := cmp.Or(generator, group, string(problem))
	key := fmt.Sprintf("%q %q %q", problem, testbed, map[string]string(params))
	if l.origins[key] == nil {
		l.origins[key] = &Origin{Problem: problem, Testbed: testbed, Generator: generator, Group: group, Params: params}
	}
	return l.origins[key]
}

func (l *loader) solver(dir *Directory, origin *Origin, name string, eps float64, tuning Tuning) *Solver {
	key := Solver{Problem: origin.Problem, Name: name}
	key.External = l.external[key]
	key.Eps, key.Tuning, key.Dir = eps, tuning, dir.Name
	s := intern(l.solvers, key)
	origin.Solvers = appendNew(origin.Solvers, s)
	return s
}

func (l *loader) add(dir *Directory, origin *Origin, r results.Record) error {
	claim, err := claimOf(r)
	if err != nil {
		return fmt.Errorf("%s: %w", dir.Path, err)
	}
	claim.Status = *intern(l.statuses, claim.Status)
	tuning := NewTuning(r.SolverParams, r.Threads)
	setting := Setting{
		Dir: dir, Host: r.Host, CPU: r.CPU, Build: cmp.Or(r.Build, dir.Manifest.Build.Hash), Tuning: tuning,
		TimeLimit: r.TimeLimit, WorkLimit: r.WorkLimit, WorkUnits: r.WorkUnits, MemoryLimit: r.MemoryLimit, byWork: l.byWork,
	}
	l.digest.add(&r)
	run := &Run{
		Claim: claim, Solver: l.solver(dir, origin, r.Solver, r.Eps, tuning),
		Setting: intern(l.settings, setting),
		Repeat:  int32(r.Repeat), Iterations: int32(r.Iterations),
		Seconds: r.Seconds, CPUSeconds: r.CPUSeconds, PeakBytes: r.PeakBytes,
		Work: r.Work, Effort: effortOf(&r, l.byWork), Overrun: r.Overrun, cutBy: uint8(max(slices.Index(limits, r.CutBy), 0)),
		Trace: r.Trace, Message: r.Message, Certified: r.Certified,
		Refused: r.Status == problems.StatusSkipped && r.SkippedAfter == "",
	}
	run.figureNames, run.figures = l.figures(r.Figures)
	if r.Seed != nil {
		run.Seeded, run.Seed = true, *r.Seed
	}
	if len(r.Progress) > 0 {
		run.progress = l.progress.pack(r.Progress, l.byWork)
	}
	in := l.instance(origin, r)
	in.runs = append(in.runs, run)
	in.facts.addPublished(&r)
	in.addTerms(&r)
	return nil
}

// figures splits a map into its names, which many runs share, and its values.
func (l *loader) figures(figures map[string]int64) (*[]string, []int64) {
	names := slices.AppendSeq(make([]string, 0, len(figures)), maps.Keys(figures))
	slices.Sort(names)
	values := make([]int64, len(names))
	for i, name := range names {
		values[i] = figures[name]
	}
	key := strings.Join(names, "\x00")
	if l.figureNames[key] == nil {
		l.figureNames[key] = new(names)
	}
	return l.figureNames[key], values
}

func (l *loader) instance(origin *Origin, r results.Record) *Instance {
	key := instanceKey{origin, r.Instance, contentOfRecord(&r)}
	first := l.byContent[key.content]
	if first != nil && first.Origin == origin && first.Name == r.Instance {
		return first
	}
	if twin := l.twins[key]; twin != nil {
		return twin
	}
	in := &Instance{Name: r.Instance, Origin: origin, Decimals: uint8(r.CostDecimals), Jobs: r.N}
	if first == nil {
		in.facts, l.byContent[key.content] = &facts{evidence: noEvidence(), content: key.content, bestKnown: unknown}, in
	} else {
		in.facts, l.twins[key] = first.facts, in
	}
	origin.Instances = append(origin.Instances, in)
	return in
}

// sortedOrigins undoes the order of the records, which is random.
func (l *loader) sortedOrigins() []*Origin {
	origins := slices.Collect(maps.Values(l.origins))
	for _, origin := range origins {
		slices.SortStableFunc(origin.Instances, func(a, b *Instance) int {
			return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), cmp.Compare(a.Name, b.Name))
		})
	}
	slices.SortFunc(origins, func(a, b *Origin) int {
		if order := cmp.Or(compareByList(l.testbedOrder, a.Testbed, b.Testbed), cmp.Compare(a.Problem, b.Problem)); order != 0 {
			return order
		}
		return compareParams(a.ParamNames(), a.Params, b.Params)
	})
	return origins
}

// compareByList orders names as the list does, and any others after them.
func compareByList(list []string, a, b string) int {
	return cmp.Or(cmp.Compare(uint(slices.Index(list, a)), uint(slices.Index(list, b))), cmp.Compare(a, b))
}

func appendNew[T comparable](list []T, x T) []T {
	if slices.Contains(list, x) {
		return list
	}
	return append(list, x)
}

// intern returns the pool's one pointer to the value.
func intern[T comparable](pool map[T]*T, value T) *T {
	p, ok := pool[value]
	if !ok {
		p = new(value)
		pool[value] = p
	}
	return p
}
