package jobtable

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

var (
	machineHeader = regexp.MustCompile(`^(assigned|planned|production|prod|packing|packaging|filling|assembly)?` +
		`(machine|mach|mc|workcent(er|re)|workctr|wc|workstation|workcell|workplace|station|resource|line|printer|press|oven|furnace|reactor|equipment|` +
		`maquina|centro(de)?traba(j|lh)o|p(o|ue)sto(de)?traba(j|lh)o|recurso|linea|linha|equipo|equipamento|maschinen?|arbeitsplatz|anlage|linie|ressource|` +
		`poste(de)?(travail|charge)|ligne)s?((de)?(produ(cc|ct)ion|producao))?(id|no|nr|number|nummer|name|code|assigned)?$`)
	// lineHeader may also number the lines of an order.
	lineHeader = regexp.MustCompile(`^(line|linea|linha|ligne)s?(id|no|nr|number)?$`)
	stepHeader = regexp.MustCompile(`^(op|oper|operation|step|stage|routing|routingstep|vorgang|arbeitsgang|operacion|operacao|etapa|etape)(id|no|nr|number|seq|sequence)?$`)
	// machineChoice matches a cell that leaves the machine open.
	machineChoice = regexp.MustCompile(`(?i)^(any|all|either|\*)$|[,;|] ?\S| or | oder | ou `)
)

// findMachines parts the jobs by the column that assigns them to machines, if there is one.
func (t *jobTable) findMachines() error {
	var parting []*column
	for _, c := range t.machineColumns {
		isMachine, err := t.namesMachines(c)
		if err != nil {
			return err
		}
		if isMachine {
			parting = append(parting, c)
		}
	}
	if len(parting) == 0 {
		if t.opts.Machine != "" {
			return t.errorf("--machine: no column assigns the jobs to machines; name it with --column machine=HEADER")
		}
		return nil
	}
	c := parting[0]
	t.machines = t.groupByMachine(c)
	for _, other := range parting[1:] {
		if !slices.Equal(t.groupByMachine(other).of, t.machines.of) {
			return t.errorf("%s and %s could each name the machine; choose with --column machine=HEADER", t.title(c.index), t.title(other.index))
		}
	}
	t.columns = append(t.columns, c)
	if err := t.refuseChoices(c); err != nil {
		return err
	}
	return t.refuseStages(c)
}

// groupByMachine counts "Saw" and "SAW" as one.
func (t *jobTable) groupByMachine(c *column) *grouping {
	spelling := map[string]string{}
	return t.groupBy(func(job int) string {
		name := nameIn(t.grid.At(t.jobs[job], c.index))
		key := machineKey(name)
		if _, seen := spelling[key]; !seen {
			spelling[key] = name
		}
		return spelling[key]
	})
}

func machineKey(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "")) }

// namesMachines reports whether a column parts the jobs, or has the machine that was asked for.
func (t *jobTable) namesMachines(c *column) (bool, error) {
	groups := t.groupByMachine(c)
	if len(groups.ids) == 1 {
		return t.opts.Machine != "" || machineChoice.MatchString(groups.ids[0]), nil
	}
	header := plain(wordsOf(t.headerOf(c.index)))
	if c.isMapped() || !lineHeader.MatchString(header) || !t.all(c.index, isDigits) {
		return true, nil
	}
	numbersRows := len(t.jobs) > 2 && !slices.ContainsFunc(groups.ids, func(id string) bool { return id != strconv.Itoa(groups.index[id]+1) })
	distinct := len(groups.ids) == len(t.jobs)
	if distinct && numbersRows && t.opts.Machine == "" {
		return false, nil
	}
	inTens := t.all(c.index, func(text string) bool { return strings.HasSuffix(text, "0") })
	if distinct || inTens || t.sharedOrder(groups) != nil {
		return false, t.errorf("the column %s may name production lines or number the lines of orders; add --column machine=%[1]s or --ignore %[1]s", t.title(c.index))
	}
	return true, nil
}

func (t *jobTable) refuseChoices(c *column) error {
	for machine, name := range t.machines.ids {
		job := t.machines.members[machine][0]
		if isBlank(name) {
			return t.cellError(c, job, "the job has no machine, and choosing machines is not supported; name one, or solve all jobs on one with --ignore %s", t.title(c.index))
		}
		if machineChoice.MatchString(name) || t.joinsMachines(name) {
			return t.valueError(c, job, "names several machines, and choosing among them is not supported; name one, or solve all jobs on one with --ignore %s", t.title(c.index))
		}
	}
	return nil
}

// joinsMachines recognises a cell such as "M1/M2" by another job's "M1", or by its two numbered halves.
func (t *jobTable) joinsMachines(name string) bool {
	parts := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("/+&>", r) })
	if len(parts) < 2 {
		return false
	}
	isMachine := func(part string) bool {
		_, known := t.machines.index[strings.Trim(part, " -")]
		return known
	}
	return slices.ContainsFunc(parts, isMachine) || hasDigit(parts[0]) && hasDigit(parts[1])
}

// crossing is an order that stands in two rows, on different machines.
type crossing struct{ index, first, second int }

// crossingIn finds one in a column of the grid, or returns nil.
func (t *jobTable) crossingIn(index int, machines *grouping) *crossing {
	first := map[string]int{}
	for job, row := range t.jobs {
		id := t.grid.At(row, index)
		other, seen := first[id]
		if !seen {
			first[id] = job
		} else if id != "" && machines.of[other] != machines.of[job] {
			return &crossing{index, other, job}
		}
	}
	return nil
}

// sharedOrder is crossingIn for every column that is headed as an id.
func (t *jobTable) sharedOrder(machines *grouping) *crossing {
	for index, header := range t.names {
		if t.headingOf(index).field != schema.ID || t.isIgnored(header) {
			continue
		}
		if x := t.crossingIn(index, machines); x != nil {
			return x
		}
	}
	return nil
}

// refuseStages stops at a job that goes from machine to machine. The lines of one
// order may well be made on several, unless they are numbered as its steps.
func (t *jobTable) refuseStages(c *column) error {
	var x *crossing
	if slices.ContainsFunc(t.names, func(header string) bool { return stepHeader.MatchString(plain(wordsOf(header))) }) {
		x = t.sharedOrder(t.machines)
	} else if t.has(schema.ID) {
		x = t.crossingIn(t.column(schema.ID).index, t.machines)
	}
	if x == nil {
		return nil
	}
	return t.cellError(c, x.second, "%q is also on %q in %s, and jobs of several stages are not supported; to plan each machine as if its rows were separate jobs, add --ignore %s",
		message.Clip(t.grid.At(t.jobs[x.first], x.index)), message.Clip(t.machineOf(x.first)), t.rowOf(x.first), t.title(x.index))
}

func (t *jobTable) machineOf(job int) string { return t.machines.ids[t.machines.of[job]] }

// keepMachine leaves only the jobs of --machine, and makes one machine of a table that names none.
func (t *jobTable) keepMachine() error {
	if t.machines == nil {
		t.machines = t.groupBy(func(int) string { return "" })
		return nil
	}
	if t.opts.Machine == "" {
		t.note("%s assigns the jobs to %s, and each is an instance of its own: %s",
			t.title(t.column(machineField).index), message.Count(len(t.machines.ids), "machine"), quoted(t.machines.ids))
		return nil
	}
	machine := slices.IndexFunc(t.machines.ids, func(name string) bool { return machineKey(name) == machineKey(t.opts.Machine) })
	if machine < 0 {
		return t.errorf("--machine: %w", message.Unknown("machine", t.opts.Machine, t.machines.ids))
	}
	name := t.machines.ids[machine]
	t.jobs = pick(t.jobs, t.machines.members[machine])
	t.machines = t.groupBy(func(int) string { return name })
	t.note("only the jobs of the machine %q are read: %d of %d", message.Clip(name), len(t.jobs), len(t.allJobs))
	return nil
}

// ofMachine returns the table of one machine's jobs. It shares nothing that building its instance changes.
func (t *jobTable) ofMachine(machine int) *jobTable {
	if len(t.machines.ids) == 1 {
		return t
	}
	jobs := t.machines.members[machine]
	part := *t
	part.jobs = pick(t.jobs, jobs)
	part.notes = slices.Clone(t.notes)
	part.columns = nil
	for _, whole := range t.columns {
		c := *whole
		switch {
		case c.starts != nil:
			c.cells = c.cells[c.starts[machine]:c.starts[machine+1]]
			c.values = c.values[c.starts[machine]:c.starts[machine+1]]
		case c.index == fromOption && len(c.values) < 2:
			c.values = slices.Clone(c.values)
		default:
			c.cells = pick(c.cells, jobs)
			c.values = pick(c.values, jobs)
		}
		part.columns = append(part.columns, &c)
	}
	return &part
}

// pick returns the entries at some indices, or nil from nil.
func pick[T any](list []T, indices []int) []T {
	if list == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = list[index]
	}
	return picked
}
