package jobtable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// lookup is a table with a row for each product, whose columns are joined to the jobs.
type lookup struct {
	source
	header int
	// key is the column of the products, and jobKey that of the job table.
	key, jobKey int
	// machine and jobMachine are a second pair of keys, or -1.
	machine, jobMachine int
	// offered lists the columns that the job table lacks.
	offered []int
	// hasTime and hasSetups say that some of them are the processing time, and a setup's time or cost.
	hasTime, hasSetups bool
	// rows has the rows of each key.
	rows map[string][]int
}

var (
	productHeader = regexp.MustCompile(`^(product|sku|item|part|article|material|model|recipe|grade|produ[ck]to?|produit|produkt|artikel|articulo|artigo|teil|ref|reference|code)s?(id|no|nr|number|nummer|name|code|type)?$`)
	// isMass matches what a list of products means by the weight.
	isMass = oneOf("weight peso gewicht poids")
)

func isProductHeader(text string) bool { return productHeader.MatchString(plain(wordsOf(text))) }

// joinProducts adds the columns of --products, or else those of the workbook's sheets that are keyed by one of the table's.
func (t *jobTable) joinProducts() error {
	switch {
	case t.opts.Products == None, t.opts.Products == "" && (t.opts.HasColumns() || t.matrixOnly):
		return nil
	case t.opts.HasColumns():
		return t.errorf("--products needs a job table with a header")
	case t.opts.Products != "":
		return t.joinNamed(t.opts.Products)
	}
	// A sheet of products may name the families that another sheet is keyed by.
	for {
		sheet, err := t.nextLookupSheet()
		if sheet == "" || err != nil {
			return err
		}
		if err := t.joinNamed(sheet); err != nil {
			return err
		}
	}
}

// nextLookupSheet returns a sheet that adds to the table, or "".
func (t *jobTable) nextLookupSheet() (string, error) {
	var withTimes, others []string
	for _, sheet := range t.otherSheets() {
		sample, err := grid.SampleSheet(t.book, sheet)
		if err != nil || partSheet(sample, t.opts).jobs == nil {
			continue
		}
		l := t.lookupIn(source{grid: sample})
		switch {
		case l == nil:
		case l.hasTime:
			withTimes = append(withTimes, sheet)
		case l.isPlainlyProducts(t):
			others = append(others, sheet)
		}
	}
	if len(withTimes) > 1 {
		return "", t.errorf("the sheets %s each give times for these jobs; choose one with --products", quoted(withTimes))
	}
	return cmp.Or(slices.Concat(withTimes, others)...), nil
}

// isPlainlyProducts tells a list of products or families from a sheet of other jobs, or of results.
func (l *lookup) isPlainlyProducts(t *jobTable) bool {
	header := rateHeader(l.grid.Rows[l.header], t.opts)
	repeats := false
	for _, rows := range l.rows {
		repeats = repeats || len(rows) > 1
	}
	return !header.hasDue && !header.hasID && !repeats
}

func (t *jobTable) joinNamed(name string) error {
	sources, err := t.openSources(name, func(g *grid.Grid) int { return findHeader(g, t.opts).fields })
	if err != nil {
		return t.errorf("products: %w", err)
	}
	var lookups []*lookup
	for _, s := range sources {
		if l := t.lookupIn(s); l != nil {
			lookups = append(lookups, l)
		}
	}
	switch len(lookups) {
	case 0:
		return t.errorf("%s adds nothing to the jobs: it needs a column of products that the table has too, and a time, rate or setup that the table lacks. "+
			"Map an unknown header with --column item_time=HEADER or --column rate=HEADER", name)
	case 1:
		return t.join(lookups[0])
	}
	return t.errorf("%s and %s each list products; save the right one by itself", lookups[0].name, lookups[1].name)
}

// lookupIn returns nil unless the grid has a key of the jobs, and something that they lack.
func (t *jobTable) lookupIn(s source) *lookup {
	guess := findHeader(s.grid, t.opts)
	if guess.fields == 0 {
		// It may only name the machines.
		guess.row = slices.IndexFunc(s.grid.Rows, func(row []string) bool { return len(filled(row)) > 1 })
	}
	if guess.row < 0 {
		return nil
	}
	if guess.sideways {
		turned, err := s.grid.Turn()
		if err != nil {
			return nil
		}
		s.grid = turned
	}
	l := &lookup{source: s, header: guess.row, machine: -1, jobMachine: -1}
	if !t.findKeys(l) {
		return nil
	}
	t.findOffers(l)
	if l.offered == nil {
		return nil
	}
	l.rows = map[string][]int{}
	for r := l.header + 1; r < len(l.grid.Rows); r++ {
		if key := keyIn(l.grid, r, l.key, l.machine); key != "" {
			l.rows[key] = append(l.rows[key], r)
		}
	}
	return l
}

// keyIn returns a row's key, whatever its case, or "". The machine's column may be -1.
func keyIn(g *grid.Grid, r, key, machine int) string {
	product := strings.ToLower(nameIn(g.At(r, key)))
	if product == "" || machine < 0 {
		return product
	}
	return product + "\x00" + machineKey(g.At(r, machine))
}

// keyColumns returns the columns of a header that hold no numbers of a job.
func (t *jobTable) keyColumns(header []string) (keys []int) {
	for index, text := range header[:min(len(header), headerRows)] {
		h := t.opts.heading(text)
		isName := h.rank == rankNone || h.field == schema.ID || h.field == schema.Family || h.field == machineField
		if text != "" && isName {
			keys = append(keys, index)
		}
	}
	return keys
}

// findKeys picks the two columns that have most names in common. Numbers count only under like headers.
func (t *jobTable) findKeys(l *lookup) bool {
	header := l.grid.Rows[l.header]
	isMachine := func(text string) bool { return t.opts.heading(text).field == machineField }
	best := 0
	for _, key := range t.keyColumns(header) {
		listed := map[string]bool{}
		for r := l.header + 1; r < len(l.grid.Rows); r++ {
			listed[keyIn(l.grid, r, key, -1)] = true
		}
		for _, jobKey := range t.keyColumns(t.names) {
			a, b := header[key], t.names[jobKey]
			alike := fold(a) == fold(b) || isProductHeader(a) && isProductHeader(b)
			score := t.overlap(jobKey, listed, alike)
			// Of keys that cover the same jobs, the finer one is meant, and a product before a machine.
			if score > 0 && !isMachine(a) {
				score = score*(len(l.grid.Rows)+1) + len(listed)
			}
			if score > best {
				best = score
				l.key, l.jobKey = key, jobKey
			}
		}
	}
	machine := slices.IndexFunc(header, isMachine)
	jobMachine := slices.IndexFunc(t.names, isMachine)
	if machine >= 0 && jobMachine >= 0 && machine != l.key {
		l.machine, l.jobMachine = machine, jobMachine
	}
	return best > 0
}

// overlap counts the first rows whose cell in a column is listed.
func (t *jobTable) overlap(index int, listed map[string]bool, numbersCount bool) (n int) {
	const sampleRows = 1000
	for r := t.header + 1; r < min(len(t.grid.Rows), t.header+sampleRows); r++ {
		key := keyIn(t.grid, r, index, -1)
		if key != "" && listed[key] && (numbersCount || !isNumber(key)) && !isTotalLabel(key) {
			n++
		}
	}
	return n
}

// findOffers lists the lookup's columns that are part of the problem, and that the table has none of.
func (t *jobTable) findOffers(l *lookup) {
	has := map[field]bool{}
	for _, header := range t.names {
		if h := t.opts.heading(header); h.rank > rankNone && !t.isIgnored(header) {
			has[h.field] = true
		}
	}
	// What is keyed by the jobs themselves may be anything. A product's quantity is its stock or its lot size.
	byJob := rateHeader([]string{t.names[l.jobKey]}, t.opts).hasID
	for index, header := range l.grid.Rows[l.header] {
		h := t.opts.heading(header)
		name, _ := splitHeader(header)
		isWeighed := isMass(plain(name)) && h.basis != perTime
		ofProduct := h.field != schema.Items && h.field != schema.Due && !isWeighed
		isPart := h.rank > rankNone && h.field != schema.ID && !has[h.field] && !t.opts.gives(h.field) && (byJob || ofProduct || h.isMapped())
		isSuspect := h.rank == rankNone && suspectNamed(header) != nil
		t.otherNames = append(t.otherNames, header)
		if index == l.key || t.isIgnored(header) || !isPart && !isSuspect {
			continue
		}
		l.offered = append(l.offered, index)
		l.hasTime = l.hasTime || h.field == schema.Processing
		l.hasSetups = l.hasSetups || h.field == schema.Setup || h.field == schema.SetupCost
	}
}

// join adds the lookup's columns to the grid. checkProducts looks after the rows that find no product.
func (t *jobTable) join(l *lookup) error {
	l.grid = l.grid.Copy()
	l.takeUnits()
	rows := slices.Repeat([]int{-1}, len(t.grid.Rows))
	rows[t.header] = l.header
	for r := t.header + 1; r < len(rows); r++ {
		if found := l.rowsFor(t.grid, r); found != nil {
			rows[r] = found[0]
		}
	}
	joined, err := t.grid.Join(l.grid, l.name, l.offered, rows)
	if err != nil {
		return t.errorf("%w", err)
	}
	t.unjoined = cmp.Or(t.unjoined, t.grid)
	t.grid = joined
	t.names = joined.Rows[t.header]
	t.lookups = append(t.lookups, l)
	t.note("looked up in %s by %s: %s", l.name, t.title(l.jobKey), quoted(pick(l.grid.Rows[l.header], l.offered)))
	return nil
}

// rowsFor returns the lookup's rows for one of the job table.
func (l *lookup) rowsFor(jobs *grid.Grid, r int) []int {
	return l.rows[keyIn(jobs, r, l.jobKey, l.jobMachine)]
}

// takeUnits makes a row of units part of the headers above it.
func (l *lookup) takeUnits() {
	below := l.header + 1
	if slices.ContainsFunc(l.offered, func(index int) bool { return startsWithDigit(l.grid.At(below, index)) }) {
		return
	}
	header := slices.Clone(l.grid.Rows[l.header])
	for _, index := range l.offered {
		text := l.grid.At(below, index)
		if h := readHeading(withRemark("p", text)); h.unit > 0 || h.clock > 0 || h.basis != unsaid {
			header[index] = withRemark(header[index], text)
		}
	}
	l.grid.Rows[l.header] = header
}

// checkProducts stops at a job whose product is missing or listed in two ways. Products with setups are families.
func (t *jobTable) checkProducts() error {
	for _, l := range t.lookups {
		for _, r := range t.jobs {
			if err := t.checkProduct(l, r); err != nil {
				return t.errorf("%s (%s): %w", t.grid.CellName(r, l.jobKey), t.title(l.jobKey), err)
			}
		}
		if err := t.checkUnlisted(l); err != nil {
			return err
		}
		if l.hasSetups && !t.has(schema.Family) && !t.isRead(l.jobKey) && t.headingOf(l.jobKey).field != machineField {
			t.makeFamily(l.jobKey)
			t.note("jobs with the same %s are a family, with no setup between them", t.title(l.jobKey))
		}
		t.settings = append(t.settings, l.jobKey)
	}
	return nil
}

func (t *jobTable) checkProduct(l *lookup, r int) error {
	product := fmt.Sprintf("%q", message.Clip(t.grid.At(r, l.jobKey)))
	if l.jobMachine >= 0 {
		product += fmt.Sprintf(" on %q", message.Clip(t.grid.At(r, l.jobMachine)))
	}
	rows := l.rowsFor(t.grid, r)
	if rows == nil {
		return fmt.Errorf("%s is not listed in %s; add it there, or read the jobs alone with --products %s", product, l.name, None)
	}
	header := l.grid.Rows[l.header]
	if l.grid.Separator != 0 && !l.grid.Sideways && overflows(l.grid.Rows[rows[0]], len(header)) {
		return fmt.Errorf("%s: %s has %d cells, but the header has %d", l.name, l.grid.RowName(rows[0]), len(l.grid.Rows[rows[0]]), len(header))
	}
	for _, other := range rows[1:] {
		for _, index := range l.offered {
			if l.grid.At(other, index) == l.grid.At(rows[0], index) {
				continue
			}
			cause := "keep one"
			if slices.ContainsFunc(header, func(text string) bool { return readHeading(text).field == machineField }) {
				cause = "choosing machines is not supported, so give each job its machine in a column"
			}
			return fmt.Errorf("%s lists %s twice, in %s and %s, with another %q; %s", l.name, product, l.grid.RowName(rows[0]), l.grid.RowName(other), message.Clip(header[index]), cause)
		}
	}
	return nil
}

// checkUnlisted stops at a job that only the lookup has, where that is keyed by the jobs' ids.
func (t *jobTable) checkUnlisted(l *lookup) error {
	if !rateHeader([]string{l.grid.At(l.header, l.key)}, t.opts).hasID || t.opts.Products != "" {
		return nil
	}
	used := map[int]bool{}
	for _, r := range t.jobs {
		used[l.rowsFor(t.grid, r)[0]] = true
	}
	for r := l.header + 1; r < len(l.grid.Rows); r++ {
		id := l.grid.At(r, l.key)
		if id != "" && !isTotalLabel(id) && !used[l.rows[keyIn(l.grid, r, l.key, l.machine)][0]] {
			return t.errorf("%s has the job %q in %s, which this sheet lacks; to leave it out give --products %q, and to schedule that sheet --sheet %[4]q",
				l.name, message.Clip(id), l.grid.RowName(r), l.sheet)
		}
	}
	return nil
}
