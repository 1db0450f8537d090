package jobtable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// maxMatrixSide is less than JSON's limit, since a cell takes ten times the memory of its number.
const maxMatrixSide = 3000

// matrixFields lists the times, then the costs.
var matrixFields = []field{matrixField, costMatrixField}

// matrixOption returns the file or sheet that the user named for the field, or "".
func (o *Options) matrixOption(f field) string {
	if f == costMatrixField {
		return o.SetupCostMatrix
	}
	return o.SetupMatrix
}

// splitOffMatrices takes the changeovers out of the table's own grid. If there is
// nothing else, their labels are the jobs, and take no time.
func (t *jobTable) splitOffMatrices() error {
	if t.opts.HasColumns() || t.isRecords {
		return nil
	}
	parts := partSheet(t.grid, t.opts)
	t.ownMatrices = parts.matrices
	for _, m := range parts.matrices {
		m.name = "the matrix in " + t.grid.RowName(max(m.header, 0))
	}
	if parts.jobs != nil {
		t.grid = parts.jobs
		return nil
	}
	if m := parts.matrices[0]; m.isList() {
		if err := m.checkWidth(); err != nil {
			return t.errorf("%w", err)
		}
	}
	t.matrixOnly = true
	t.grid = &grid.Grid{Rows: [][]string{{schema.ID.Key}}, Separator: t.grid.Separator}
	for _, label := range parts.matrices[0].labels() {
		t.grid.Rows = append(t.grid.Rows, []string{label})
	}
	t.note("this is a changeover matrix without a job table, so each label is a job; the order ends at the last job, and does not return to the first")
	if !t.opts.gives(schema.Processing) {
		t.opts.values = with(t.opts.values, schema.Processing, "0")
	}
	return nil
}

// attachMatrices adds the changeover times and costs, if there are any, to the columns.
func (t *jobTable) attachMatrices() error {
	found, err := t.collectMatrices()
	if err != nil {
		return err
	}
	for _, f := range matrixFields {
		switch matrices := found[f]; {
		case len(matrices) == 0:
		case len(matrices) > 1:
			return t.errorf("%s and %s each hold the %s; choose one with %s%s", matrices[0].source(), matrices[1].source(), f.Words, flag(f), t.machineAdvice())
		case t.asked() != nil && !t.uses(t.asked(), f):
			return t.unwantedMatrixError(f, matrices[0])
		default:
			if err := t.attachMatrix(f, matrices[0]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *matrixSheet) source() string {
	if m.isList() && m.title != "" {
		return fmt.Sprintf("the column %q of %s", message.Clip(m.title), m.name)
	}
	return m.name
}

func (t *jobTable) machineAdvice() string {
	if len(t.machines.ids) > 1 {
		return ", and its machine with --machine"
	}
	return ""
}

func (t *jobTable) unwantedMatrixError(f field, m *matrixSheet) error {
	cure := flag(f) + " " + None
	if m.isList() && m.title != "" && t.opts.matrixOption(f) == "" {
		cure = fmt.Sprintf("--ignore %q", m.title)
	}
	return t.errorf("%s has no %s, which %s gives; choose another problem, such as %s, or solve without with %s", t.asked().Name, f.Words, m.source(), problemWithMatrix(f), cure)
}

// collectMatrices returns, for each field, the matrices that an option names, or else those that lie at hand.
func (t *jobTable) collectMatrices() (map[field][]*matrixSheet, error) {
	named := map[field][]*matrixSheet{}
	atHand := map[field][]*matrixSheet{}
	for _, f := range matrixFields {
		name := t.opts.matrixOption(f)
		if name == "" || name == None {
			continue
		}
		matrices, err := t.openMatrices(name)
		if err != nil {
			return nil, t.errorf("%s: %w", f.Words, err)
		}
		for _, m := range matrices {
			// The user's word counts, but for a list whose column says otherwise.
			holds := m.holds("")
			if holds == f || holds == nil || len(matrices) == 1 && (!m.isList() || f == costMatrixField) {
				named[f] = append(named[f], m)
			} else {
				atHand[holds] = append(atHand[holds], m)
			}
		}
	}
	for _, m := range t.ownMatrices {
		f := cmp.Or(m.holds(t.sheetName()), matrixField)
		atHand[f] = append(atHand[f], m)
	}
	if err := t.addSheetMatrices(atHand); err != nil {
		return nil, t.errorf("%w", err)
	}
	for _, f := range matrixFields {
		if named[f] == nil && t.opts.matrixOption(f) != None {
			named[f] = atHand[f]
		}
		for _, m := range slices.Concat(named[f], atHand[f]) {
			t.otherNames = append(t.otherNames, m.title)
		}
		named[f] = slices.DeleteFunc(named[f], func(m *matrixSheet) bool { return m.isList() && t.isIgnored(m.title) })
	}
	return named, nil
}

// addSheetMatrices adds those of the workbook's other sheets that are about these jobs.
func (t *jobTable) addSheetMatrices(found map[field][]*matrixSheet) error {
	for _, sheet := range t.otherSheets() {
		sample, err := grid.SampleSheet(t.book, sheet)
		if err != nil {
			continue // such as a chart's sheet
		}
		isWanted := func(m *matrixSheet) bool {
			f := m.holds(sheet)
			if f == nil || t.opts.matrixOption(f) != "" {
				return false
			}
			_, covered := t.labelColumn(m)
			return setupSheet.MatchString(sheet) || covered > 0 && !m.bare
		}
		if !slices.ContainsFunc(matricesIn(sample, 0, false), isWanted) {
			continue
		}
		source, err := t.openSheet(sheet)
		if err != nil {
			return err
		}
		for _, m := range matricesIn(source.grid, 0, false) {
			m.name = source.name
			m.sheet = source.sheet
			if err := m.checkWidth(); err != nil {
				return err
			}
			if isWanted(m) {
				found[m.holds(sheet)] = append(found[m.holds(sheet)], m)
			}
		}
	}
	return nil
}

// matricesIn returns the matrices of a grid of their own. size is the number of
// labels that the jobs have, or 0. isNamed says that the user called it a matrix.
func matricesIn(g *grid.Grid, size int, isNamed bool) []*matrixSheet {
	bare := bareSquare(g)
	// The first row of a bare square can pass for labels.
	if bare != nil && bare.bare && len(bare.rows) == size {
		return []*matrixSheet{bare}
	}
	if blocks, _ := carveBlocks(g); len(blocks) > 1 {
		return blocks
	}
	if found := findMatrices(g); found != nil {
		return found
	}
	if bare != nil && (isNamed || bare.hasIdleDiagonal()) {
		return []*matrixSheet{bare}
	}
	if list := unheadedList(g); list != nil {
		return []*matrixSheet{list}
	}
	return nil
}

// openMatrices reads the sheet of that name, or else the file.
func (t *jobTable) openMatrices(name string) ([]*matrixSheet, error) {
	size := len(t.groupBy(t.matrixLabel).ids)
	sources, err := t.openSources(name, func(g *grid.Grid) int { return len(matricesIn(g, size, true)) })
	if err != nil {
		return nil, err
	}
	var all []*matrixSheet
	for _, source := range sources {
		found := matricesIn(source.grid, size, true)
		for _, m := range found {
			m.name = source.name
			m.sheet = source.sheet
			if len(sources) > 1 && m.holds(source.sheet) == costMatrixField {
				m.title += " " + source.sheet
			}
		}
		if len(found) == 1 {
			if err := found[0].checkWidth(); err != nil {
				return nil, err
			}
		}
		all = append(all, found...)
	}
	if all == nil {
		return nil, fmt.Errorf("%s is neither a square, bare or with the same labels above it and on its left, nor rows of from, to and a value", name)
	}
	return all, nil
}

// matrixLabel returns a job's family, or else its name.
func (t *jobTable) matrixLabel(job int) string {
	if t.has(schema.Family) {
		return t.familyName(job)
	}
	return t.jobName(job)
}

// byLabel and byJob are what labelColumn returns for matrixLabel, and for the jobs' names beside families.
const (
	byLabel = -1
	byJob   = -2
)

// labelColumn finds where the jobs have the matrix's labels, and counts the jobs that have one there.
// That may be a column which is not read so far, such as "Colour".
func (t *jobTable) labelColumn(m *matrixSheet) (index, covered int) {
	known := map[string]bool{}
	for _, label := range m.labels() {
		known[label] = true
	}
	count := func(label func(job int) string) (n int) {
		for job := range t.jobs {
			if known[label(job)] {
				n++
			}
		}
		return n
	}
	index = byLabel
	covered = count(t.matrixLabel)
	// Families cannot be replaced once they have setups.
	isSettled := t.has(schema.Family) && (t.has(schema.Setup) || t.has(matrixField) || t.column(schema.Family).isMapped())
	if covered == len(t.jobs) || isSettled || m.bare {
		return index, covered
	}
	if n := count(t.jobName); n > covered {
		index, covered = byJob, n
	}
	others := t.unreadColumns()
	for _, l := range t.lookups {
		others = append(others, l.jobKey)
	}
	for _, other := range others {
		label := func(job int) string { return nameIn(t.grid.At(t.jobs[job], other)) }
		// Numbers can agree by chance.
		isLabel := !isNumber(label(0)) || isProductHeader(t.headerOf(other))
		if n := count(label); n > covered && 2*n > len(t.jobs) && isLabel && !t.isIgnored(t.headerOf(other)) {
			index, covered = other, n
		}
	}
	return index, covered
}

func (t *jobTable) attachMatrix(f field, m *matrixSheet) error {
	if index, _ := t.labelColumn(m); index != byLabel {
		if old := t.column(schema.Family); old != nil {
			t.note("the labels of %s are not those of %s, which is left out", m.name, t.title(old.index))
			t.drop(old)
			t.settings = append(t.settings, old.index)
		}
		if index != byJob {
			t.makeFamily(index)
		}
	}
	if m.bare {
		if err := t.labelBare(m); err != nil {
			return err
		}
	}
	return t.addEntries(f, m)
}

// makeFamily reads a column of the grid as the jobs' families.
func (t *jobTable) makeFamily(index int) {
	t.columns = append(t.columns, &column{heading: heading{field: schema.Family, rank: rankWeak}, index: index})
}

// labelBare gives the lines of a bare square the table's labels: in their order, or by their number.
func (t *jobTable) labelBare(m *matrixSheet) error {
	whole := *t
	whole.jobs = t.allJobs
	labels := whole.groupBy(whole.matrixLabel).ids
	kinds := "jobs"
	if t.has(schema.Family) {
		kinds = "families"
	}
	if len(labels) != len(m.rows) {
		return t.errorf("%s is a square of %d × %[2]d without labels, but there are %d %s; put their names above it and on its left", m.name, len(m.rows), len(labels), kinds)
	}
	if !slices.ContainsFunc(labels, func(label string) bool { return !isDigits(label) }) {
		byNumber := slices.SortedFunc(slices.Values(labels), func(a, b string) int { return cmp.Compare(atoi(a), atoi(b)) })
		if last := byNumber[len(labels)-1]; last == strconv.Itoa(len(labels)-1) || last == strconv.Itoa(len(labels)) {
			labels = byNumber
		}
	}
	for i, label := range labels {
		m.rows[i].label = label
		m.columns[i].label = label
	}
	if !t.matrixOnly {
		t.note("%s has no labels, so its rows and columns are taken to be the %s %s", m.name, kinds, quoted(labels))
	}
	return nil
}
