package config

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
)

// A config past these limits is far more likely a slip than a plan.
const (
	maxRuns   = 10_000_000
	maxGroups = 20_000
)

// Overrides replace what a config says. A zero value keeps it.
type Overrides struct {
	Seed    *uint64
	Time    time.Duration
	Work    float64
	Memory  int64
	Repeats int
	// Count is the number of instances in each generated group.
	Count int
	// Solvers keeps only the solvers of these names.
	Solvers []string
	// Data is the folder of the public sets, in place of the cache.
	Data string
	// InstancesOnly accepts a config that has no solvers.
	InstancesOnly bool
}

type loader struct {
	exp  *Experiment
	over Overrides
	// limits, solvers and known are the top-level ones, which entries may replace.
	limits  Limits
	solvers []*solverEntry
	known   *knownTable
	// tables holds the best known values of all entries.
	tables []*knownTable
	// entries holds the solvers of all lists.
	entries         []*solverEntry
	groupLines      map[string]int
	instanceNames   map[string]bool
	notes, warnings notes
	// passedOver says that an entry was left out, which some solver may be for.
	passedOver bool
	runs       int64
}

// Load reads a YAML file or a built-in config. It reads the instance files that
// the config names, but generates nothing.
func Load(nameOrPath string, over Overrides) (*Experiment, error) {
	exp, data, err := open(nameOrPath)
	if err != nil {
		return nil, err
	}
	root, err := parseYAML(nameOrPath, data)
	if err != nil {
		return nil, err
	}
	if over.Count > maxRuns || over.Repeats > maxRuns {
		return nil, fmt.Errorf("--count and --repeats must be within the limit of %d runs", maxRuns)
	}
	exp.Seed, exp.Repeats = 1, 1
	l := &loader{exp: exp, over: over, limits: defaultLimits, groupLines: map[string]int{}, instanceNames: map[string]bool{}}
	if err := l.read(root); err != nil {
		return nil, err
	}
	exp.Notes, exp.Warnings = l.notes.lines(), l.warnings.lines()
	return exp, nil
}

// rootFields only notes the instances, which are read once the overrides are in.
func (l *loader) rootFields(instances *node) []field {
	exp := l.exp
	noteInstances := func(n node) error {
		*instances = n
		return nil
	}
	return []field{
		{"name", scalar(&exp.Name, someText), "titles the report"},
		{"seed", scalar(&exp.Seed, anySeed), "seeds the generators, the solvers and the order of the runs"},
		{"published", scalar(&exp.Published, wordAmong("set of published figures", embeddedNames("published"))), "a paper's figures to set the results beside"},
		{"repeats", scalar(&exp.Repeats, between(1, maxRuns)), "how often each run is made"},
		{"skip_after_timeout", scalar(&exp.SkipAfterTimeout, trueOrFalse), "once a solver times out on a whole group, skip the larger ones"},
		{"skip_after_limit", scalar(&exp.SkipAfterLimit, trueOrFalse), "once limits cut off a solver on a whole group, skip the larger ones"},
		{"slurm", exp.Slurm.reader(), "how to submit to Slurm"},
		{"limits", l.limits.reader(), "the limits of each run"},
		{"solvers", l.readSolvers(&l.solvers), "the solvers of every entry that has no list of its own"},
		{"keep", exp.Keep.reader(), "what to store for every run"},
		{"best_known", l.readKnown(&l.known), "a CSV file with the columns instance and value"},
		{"instances", reader{oneOrMore(jsonschema.Defined(entryDefinition)), noteInstances}, "entries with a generator, files or a set"},
	}
}

// commonFields are those of every kind of entry.
func (l *loader) commonFields(solvers *[]*solverEntry, known **knownTable) []field {
	return []field{
		{"solvers", l.readSolvers(solvers), "this entry's solvers, in place of the top-level list"},
		{"best_known", l.readKnown(known), "this entry's table, in place of the top-level one"},
	}
}

func (l *loader) read(root node) error {
	exp := l.exp
	var instances node
	err := root.fields(l.rootFields(&instances)...)
	if err != nil {
		return err
	}
	if instances.Node == nil {
		return root.fail(errors.New("the config has no instances key"))
	}
	if l.over.Seed != nil {
		exp.Seed = *l.over.Seed
	}
	exp.Repeats = cmp.Or(l.over.Repeats, exp.Repeats)
	if err := instances.each(l.readInstances); err != nil {
		return err
	}
	l.warnOfUnmatched()
	if l.over.Count > 0 && !slices.ContainsFunc(exp.Groups, func(g Group) bool { return g.Generator != "" }) {
		l.warnings.add(filepath.Base(root.file), "--count has no effect, since none of these instances is generated")
	}
	var names []string
	for _, entry := range l.entries {
		if !entry.used && !l.passedOver {
			return entry.at.fail(fmt.Errorf("solver %q matches no instance; 'schedbench list' shows each problem's solvers", entry.Name))
		}
		if !slices.Contains(names, entry.Name) {
			names = append(names, entry.Name)
		}
	}
	for _, name := range l.over.Solvers {
		if !slices.Contains(names, name) {
			return fmt.Errorf("--solvers for %s: %w", root.file, message.Unknown("solver", name, names))
		}
	}
	return l.askForCertificates(root)
}

func (l *loader) readInstances(n node) error {
	var own []*solverEntry
	read := l.readGenerated
	switch {
	case n.has("files") && n.has("generator"):
		return n.fail(errors.New("an entry takes generator or files, not both"))
	case n.has("files") && n.hasOwnProblem():
		read = l.readOwn
	case n.has("files"), n.has("set"):
		read = l.readFiles
	case !n.has("generator"):
		// A misspelt key is the likely cause, and makes the better message.
		if _, err := n.pairs("key", []string{"generator", "params", "count", "files", "set", "solvers"}); err != nil {
			return err
		}
		return n.fail(errors.New("an entry of instances needs generator or files, or a set"))
	}
	var known *knownTable
	groups, err := read(n, l.commonFields(&own, &known)...)
	if err != nil {
		return err
	}
	if own == nil {
		own = l.solvers
	}
	for _, g := range groups {
		matching, err := solversFor(&g, own)
		if err != nil {
			return err
		}
		if err := l.label(&g, known, l.known); err != nil {
			return n.fail(fmt.Errorf("best_known: %w", err))
		}
		if err := l.add(g, matching, n.Line); err != nil {
			return n.fail(err)
		}
	}
	return nil
}

// add gives the group its solvers and counts it against the limits.
func (l *loader) add(g Group, matching []Solver, line int) error {
	if other, ok := l.groupLines[g.Name]; ok {
		return fmt.Errorf("group %q is listed twice, first in the entry on line %d", g.Name, other)
	}
	l.groupLines[g.Name] = line
	if matching == nil && !l.over.InstancesOnly {
		return fmt.Errorf("the config lists no solver for these %s instances", g.Problem)
	}
	for _, s := range matching {
		if l.over.Solvers == nil || slices.Contains(l.over.Solvers, s.Name) {
			if err := l.settleLimits(&s, g.Problem); err != nil && !l.over.InstancesOnly {
				return err
			}
			g.Solvers = append(g.Solvers, s)
		}
	}
	if g.Solvers == nil && l.over.Solvers != nil {
		return nil
	}
	l.exp.Groups = append(l.exp.Groups, g)
	l.runs += int64(g.Count) * int64(max(len(g.Solvers), 1)) * int64(l.exp.Repeats)
	switch {
	case len(l.exp.Groups) > maxGroups:
		return fmt.Errorf("the config multiplies out to more than the limit of %d groups", maxGroups)
	case l.runs > maxRuns:
		return fmt.Errorf("the config multiplies out to %d runs or more, above the limit of %d", l.runs, maxRuns)
	}
	return nil
}

func (s *Slurm) reader() reader {
	return mapping(
		field{"partition", scalar(&s.Partition, someText), "the partition to submit to"},
		field{"account", scalar(&s.Account, someText), "the account to charge"},
		field{"options", list(&s.Options, someText), "more options for sbatch"},
	)
}

func (k *Keep) reader() reader {
	things := []string{"schedules", "logs", "certificates"}
	switches := []*bool{&k.Schedules, &k.Logs, &k.Certificates}
	keep := func(n node) error {
		what, err := n.text()
		if err != nil {
			return err
		}
		i := slices.Index(things, what)
		if i < 0 {
			return n.fail(message.Unknown("thing to keep", what, things))
		}
		*switches[i] = true
		return nil
	}
	return reader{oneOrMore(jsonschema.Choice(things...)), func(n node) error { return n.each(keep) }}
}

var anySeed = parser[uint64]{jsonschema.Schema{Type: []jsonschema.Type{jsonschema.Integer}, Minimum: new(int64)}, parseSeed}

func parseSeed(s string) (uint64, error) {
	seed, err := strconv.ParseUint(s, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a non-negative integer of up to 64 bits", s)
	}
	return seed, nil
}

func wordAmong(what string, words []string) parser[string] {
	return parser[string]{jsonschema.Choice(words...), func(word string) (string, error) {
		if !slices.Contains(words, word) {
			return "", message.Unknown(what, word, words)
		}
		return word, nil
	}}
}
