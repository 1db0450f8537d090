package input

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/schedbench/schedbench/internal/instance"
)

const (
	cleanTable = "id,p,d,w\nä,3,10,2\nb,4,6,5\n"
	cleanJSON  = `{"problem":"family-tardy","families":[{"id":"due 10","setup":0,"d":10},{"id":"due 6","setup":0,"d":6}],
		"jobs":[{"id":"ä","family":"due 10","p":3,"w":2},{"id":"b","family":"due 6","p":4,"w":5}]}`
)

func wantNote(t *testing.T, item instance.Item, want string) {
	t.Helper()
	if notes := strings.Join(item.Notes, "\n"); !strings.Contains(notes, want) {
		t.Errorf("notes:\n%s\nwant %s", notes, want)
	}
}

func tableVariants() map[string][]string {
	rows := strings.TrimPrefix(cleanTable, "id,p,d,w\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(cleanTable, ",", "\t"))
	windows, _ := charmap.Windows1252.NewEncoder().String(cleanTable)
	// The text, a note that it must give, and options.
	return map[string][]string{
		"clean":             {cleanTable, "read as family-tardy"},
		"words":             {"Job Code,processing time (hours),Due Date,Weights\n" + rows, `p = "processing time (hours)"`},
		"textbook":          {"Job,Job work (processing) time (days),Job due date (days),Weight\n" + rows, "times are in days"},
		"symbols":           {"job_id,pj,d_i,wi\n" + rows, ""},
		"short":             {"Order,PT,duedate,WEIGHT\n" + rows, ""},
		"LaTeX":             {"$j$,$p_{j}$,$d_{j}$,$w_{j}$\n" + rows, ""},
		"name and symbol":   {"Job,Processing time (p),Due date (d),Weight w_j\n" + rows, ""},
		"unit after name":   {"jobId,duration_min,deadlineInMinutes,weight\n" + rows, "times are in minutes"},
		"mapped":            {"Nr.,Dauer (h),Termin,Gewicht\n" + rows, "", "column=p=dauer", "column=d=Termin", "column=w=Gewicht"},
		"mapped over known": {"id,p,d,w,rework\nä,9,10,2,3\nb,9,6,5,4\n", `ignored columns: "p"`, "column=p=rework"},
		"Portuguese":        {"Tarefa,Tempo de processamento (horas),Data de entrega,Peso\n" + rows + "Média,3.5,8,3.5\n", "times are in hours"},
		"Spanish":           {"Trabajo,Duración,Fecha límite,Penalización\n" + rows, ""},
		"German":            {"Auftrag,Bearbeitungszeit [Std],Fälligkeit,Gewicht\n" + rows, "times are in hours"},
		"French":            {"Tâche,Durée,Date d’échéance,Poids\n" + rows, ""},
		"profit":            {"id,p,d,Profit\n" + rows, `w = "Profit"`},
		"no header":         {rows, "", "columns=id,p,d,w"},
		"count, no header":  {"2\nä x 3 10 2\nb y 4 6 5\n", "column B (no header)", "columns=id,-,p,d,w"},
		"two encodings":     {"id,p,d,w,remark\nä,3,10,2,\nb,4,6,5,caf\xE9\n", "as in line 3"},
		"BOM and CRLF":      {"\uFEFF" + strings.ReplaceAll(cleanTable, "\n", "\r\n"), ""},
		"UTF-16":            {utf16, ""},
		"Windows-1252":      {windows, "Windows-1252"},
		"decomposed":        {strings.ReplaceAll(cleanTable, "ä", "a\u0308"), ""},
		"semicolons":        {"id;p;d;w\nä;3,0;10;2,00\nb;4;6,0;5\n", ""},
		"sep line":          {"sep=|\nid|p|d|w\nä|3|10|2\nb|4|6|5", ""},
		"spaces":            {"id  p   d  w\nä   3  10  2 \nb   4   6  5\n", ""},
		"Markdown":          {"```\n| id | p | d | w |\n|---|--:|--:|--:|\n| ä | 3 | 10 | 2 |\n| b | 4 | 6 | 5 |\n```\n", ""},
		"quotes":            {"\"id\", \"p\", \"d\", \"w\" \n\"ä\", \"3\", \"10\", \"2\" \nb,4,6,5\n", ""},
		"stray quote":       {"id,p,d,w,remark\nä,3,10,2,12\" pipe\nb,4,6,5,\n", `ignored columns: "remark"`},
		"title and B2":      {"Week 12, line 3; draft\n,,,,\n,id,p,d,w\n,ä,3,10,2\n\n,b,4,6,5\n,,,,\n", `row 1 ("Week 12")`},
		"sideways":          {"Plan\nJob,ä,b\nDuration,3,4\nDeadline,10,6\nWeight,2,5\n", "sideways"},
		"units row":         {"id,p,d,w\n,(h),(h),EUR\n" + rows, "row 2 holds units"},
		"units in cells":    {"id,p,d,w\nä,3 h,10 hours,€2\nb,4h,6,5 EUR\n", "times are in hours"},
		"totals":            {cleanTable + "Total,7,16,7\nAverage,3.5,8,3.5\n", `row 4 ("Total"), row 5 ("Average")`},
		"comment and foot":  {"id,p,d,w\n# urgent, really\n" + rows + "\nSource: plant 2\n", `row 6 ("Source: plant 2")`},
		"pandas index":      {",id,p,d,w\n0,ä,3,10,2\n1,b,4,6,5\n", "column A (no header)"},
		"two ids":           {"Order,Job,p,d,w\n7,ä,3,10,2\n7,b,4,6,5\n", `ignored columns: "Order"`},
		"zero releases":     {"id,p,d,w,r,machine\nä,3,10,2,0,M1\nb,4,6,5,,M1\n", `ignored columns: "r", "machine"`},
		"ignored releases":  {"id,p,d,w,Release\nä,3,10,2,1\nb,4,6,5,2\n", `ignored columns: "Release"`, "ignore=release"},
		"empty column":      {"id,p,d,w,family\nä,3,10,2,\nb,4,6,5,\n", `ignored columns: "family"`},
		"chosen problem":    {"id,duration,d,w,qty\nä,3,10,2,7\nb,4,6,5,8\n", `so "qty" is not needed`, "problem=family-tardy"},
		"ISO dates":         {"id,p,d,w\nä,3,2026-03-12,2\nb,4,2026-03-08,5\n", "00:00", "start=2026-03-02", "time_unit=day"},
		"compact dates":     {"id,p,d,w\nä,3,20260312,2\nb,4,20260308,5\n", "", "start=2026-03-02", "time_unit=days"},
		"day first":         {"id,p (days),d,w\nä,3,14.03.2026,2\nb,4,10.03.26,5\n", "order dmy", "start=2026-03-04"},
		"month first":       {"id,p,d,w\nä,3,3/2/2026 6:00 PM,2\nb,4,3/2/2026 14:00,5\n", "", "start=2026-03-02T08:00", "time_unit=hours", "date_order=mdy"},
		"month names":       {"id,p,d,w\nä,3,12-Mar-26,2\nb,4,\"Sunday, March 8, 2026\",5\n", "", "start=2 March 2026", "time_unit=days"},
		"time zones":        {"id,p,d,w\nä,3,2026-03-02T15:30:00+05:30,2\nb,4,2026-03-02 01:00-0500,5\n", "", "start=2026-03-02T00:00Z", "time_unit=hours"},
		"endless decimals":  {"id,p,d,w\nä,3,2026-03-02 10:50,2\nb,4,2026-03-02 06:20,5\n", "rounded down", "start=2026-03-02", "time_unit=hours"},
		"rounded":           {"id,p,d,w\nä,2.5,10.4,2\nb,4.0000000000000000000001,6,5\n", "rounded to 0 decimals: 3", "round=0"},
	}
}

func TestTableVariantsGiveTheCleanInstance(t *testing.T) {
	for name, c := range tableVariants() {
		t.Run(name, func(t *testing.T) {
			item := mustRead(t, "jobs.csv", c[0], c[2:]...)
			sameInstance(t, item, cleanJSON)
			wantNote(t, item, c[1])
		})
	}
}

func TestTableProblemsAndScales(t *testing.T) {
	const oneJob = `"problem":"late-items","jobs":[{"items":1,"setup":0,`
	for _, c := range []struct {
		table, want string
		time, cost  int
		options     []string
	}{
		{table: "group_id,p,d\nx,1,5\nx,2,6\n", want: `"problem":"setup-cost","jobs":[{"family":"x","p":1,"d":5},{"family":"x","p":2,"d":6}]`},
		{table: "family,p,d\nx,1,5\n", options: []string{"setup_cost=0.5"}, cost: 1, want: `"problem":"setup-cost","setup_cost":5,"jobs":[{"family":"x","p":1,"d":5}]`},
		{table: "family,p,setup,d,max tardy\nx,1,2,5,1\nx,2,,,\ny,3,0,9,\n", want: `"problem":"family-tardy",
			"families":[{"id":"x","setup":2,"d":5,"max_tardy":1},{"id":"y","setup":0,"d":9}],"jobs":[{"family":"x","p":1},{"family":"x","p":2},{"family":"y","p":3}]`},
		{table: "p,d\n0.1,0.3\n", options: []string{"setup=0,25", "delivery_cost=1.5"}, time: 2, cost: 1,
			want: `"problem":"batch-delivery","setup":25,"delivery_cost":15,"jobs":[{"p":10,"d":30,"w":10}]`},
		// A weight is per unit of time, so costs need the decimals of both.
		{table: "p;w;u\n1,5;0,25;3\n", options: []string{"due=1"}, time: 1, cost: 3, want: `"problem":"biased-tardiness","d":10,"jobs":[{"p":15,"w":25,"u":3000}]`},
		{table: "p,d,w,u\n1.5,1,2,0.001\n", time: 1, cost: 3, want: `"problem":"biased-tardiness","d":10,"jobs":[{"p":15,"w":200,"u":1}]`},
		{table: "items,p (min),Due (d)\n1,30,0.5\n", want: oneJob + `"p":30,"d":720}]`},
		{table: "items,p,d (h)\n1,1:30:00,2\n", want: oneJob + `"p":90,"d":120}]`},
		{table: "items;p;d\n1;2,5;1.200\n", time: 1, want: oneJob + `"p":25,"d":12000}]`},
		{table: "items;p;d\n1;2.5;1.200\n", time: 1, want: oneJob + `"p":25,"d":12}]`},
		{table: "items;p;d\n1;2;1.200\n", options: []string{"decimal=comma"}, want: oneJob + `"p":2,"d":1200}]`},
		{table: "items,p,d\n1,2,1.200\n", time: 1, want: oneJob + `"p":20,"d":12}]`},
		{table: "items,p,d\n1,\"1,234\",\"1,234,567\"\n", want: oneJob + `"p":1234,"d":1234567}]`},
		{table: "items;p;d\n１;1\u00A0234;1'234.5\n", time: 1, want: oneJob + `"p":12340,"d":12345}]`},
		{table: "items,p,d\n1,9007199254740993,1E+3\n", want: oneJob + `"p":9007199254740993,"d":1000}]`},
		{table: "id,items,p,d\nx,1,5,9\nTotal,1,2,9\n", want: oneJob + `"id":"x","p":5,"d":9},{"id":"Total","items":1,"setup":0,"p":2,"d":9}]`},
	} {
		item := mustRead(t, "jobs.csv", c.table, c.options...)
		sameInstance(t, item, "{"+c.want+"}")
		if item.TimeDecimals != c.time || item.CostDecimals != c.cost {
			t.Errorf("%q: decimals %d and %d, want %d and %d", c.table, item.TimeDecimals, item.CostDecimals, c.time, c.cost)
		}
	}
}

func TestFamiliesSpelledAlike(t *testing.T) {
	item := mustRead(t, "jobs.csv", "family,p,d,w\nsteel,1,5,1\nSTEEL.,1,5,1\n")
	wantNote(t, item, `count as two: "steel" and "STEEL."`)
}

// Jobs named d, p, u and w must not pass for a header, whichever way the table lies.
func TestJobsNamedLikeHeaders(t *testing.T) {
	for _, ids := range []string{"abcdefghijklmnopqrstuvwxyz", "pdxyzw"} {
		upright, sideways := "job,p,d\n", [3]string{"job", "p", "d"}
		for i, id := range ids {
			upright += fmt.Sprintf("%c,1,%d\n", id, i)
			sideways = [3]string{fmt.Sprintf("%s,%c", sideways[0], id), sideways[1] + ",1", fmt.Sprintf("%s,%d", sideways[2], i)}
		}
		for _, text := range []string{upright, strings.Join(sideways[:], "\n")} {
			if n := mustRead(t, "jobs.csv", text).Instance.Len(); n != len(ids) {
				t.Errorf("%d jobs in\n%s", n, text)
			}
		}
	}
}

// The table, the error, and options.
var tableErrors = [][]string{
	{"", "it is empty"},
	{"a,3,10\nb,4,6\n", "found no header"},
	{"Job,Total processing time needed,Date due by\nA,1,2\n", `among the headers in row 1 ("Job", "Total processing time needed"`},
	{"id,p,d\n", "no jobs after the header in row 1"},
	{"id,Kesto,d\na,1,2\n", `found no processing time among the headers in row 1 ("id", "Kesto", "d")`},
	{"id,Dauer,d\na,1,2\n", `--column p: unknown header "Daur"; did you mean "Dauer"?`, "column=p=Daur"},
	{"id,p,w,Takaraja\na,1,2,3\n", "or give --due. Without due dates there is --problem completion-time"},
	{cleanTable, "both --due and the column", "due=3"},
	{cleanTable, `--ignore: unknown header "ww"`, "ignore=ww"},
	{"p,Due date,Due by\n1,2,3\n", `column B ("Due date") and column C ("Due by") could each be the due date`},
	{"\n\nid,p,d\n\"a\nb\",1,2\n\nc,x,3\n", `jobs.csv: row 6, column B ("p"): "x" is not a number`},
	{"id,a,b\np,1,2\nd,3,NaN\n", `row 3, column C ("d"): "NaN" is not a number`},
	{"id,p,d\na,1,2\nb,−1,3\n", `row 3, column B ("p"): "−1" is negative`},
	{"id,p,d\na,2²,2\n", "is not a number"},
	{"id,p,d\na,1:30,2\n", "could be hours and minutes"},
	{"id,p,d,w\na,1,2,3 h\n", `"3 h" is not a number`},
	{"id,p,d,w\na,1,2,3\nb,1,3,\n", `row 3, column D ("w"): the weight is empty`},
	{cleanTable + "c\n", `row 4, column B ("p"): the processing time is empty`},
	{cleanTable + ",7,16,7\n", `row 4, column A ("id"): the id is empty`},
	{cleanTable + "b,1,1,1\n", `row 4, column A ("id"): duplicate id "b", also in row 3`},
	{cleanTable + "c,1,5,1,1\n", "row 4 has 5 cells, but the header has 4"},
	{"id,p,d,remark\na,1,2,\"open\nb,1,3,x\n", `line 2: a quote (") is not closed`},
	{"items,p,d\n1.5,1,2\n", `"1.5" is not a whole number`},
	{"items,p,d\n0,1,2\n", `row 2, column A ("items"): a job needs at least 1 item`},
	{"id;p;d\na;1.234;5\nb;1;6\n", `"1.234" could be 1.234 or 1234`},
	{"id;p;d\na;1,234;5\nb;1;6\n", `"1,234" could be 1234 or 1.234`},
	{"id;p;d\na;1,5;5\n", "is not a number with a decimal point", "decimal=point"},
	{"id,p,d\na,1e30,2\nb,1,3\n", `row 2, column B ("p"): "1e30" is too large`},
	{"id,p,d\na,4e18,2\nb,4e18,3\n", `row 3, column B ("p"): with 4000000000000000000 here the total time`},
	{"id,p,d\na,0.3333333,2e12\nb,1,3\n", `To keep the decimals of row 2, column B ("p"), times are multiplied by 10^7 and costs by 10^0; --round N`},
	{"id,p,d\na,1e-30,2\nb,1,3\n", "too many decimals"},
	{"id,p,d,Material release\na,1,2,0\nb,1,3,4\n", `row 3, column D: the column "Material release" seems to set release dates; read them with --column r=`},
	{"id,p,d,r_j\na,1,2,1\n", "release dates", "problem=family-tardy"},
	{"id,p,d,Predecessors\na,1,2,\nb,1,3,a\n", "sets predecessors, which family-tardy lacks", "problem=family-tardy"},
	{"Tâche;Durée;Échéance;Prédécesseurs\na;1;2;\nb;1;3;c\n", `row 3, column D ("Prédécesseurs"): unknown job "c"`},
	{"Tarefa;Duração;Prazo;Máquina\na;1;2;M1\na;1;3;M2\n", "several stages"},
	{"p,d,Data de liberação\n1,2,1\n", "sets release dates", "problem=family-tardy"},
	{"Lista\nTyö;Kesto;Takaraja\na;1;2\n", `row 2 looks like one: "Työ", "Kesto", "Takaraja". Say which of these are the processing time and the due date with --column p=HEADER`},
	{cleanTable + "\nfamily,setup\nx,1\n", "a second table starts at row 5"},
	{cleanTable + cleanTable, "a second table starts at row 4"},
	{"3\n1 2\n3 4\n", "gives the number of jobs as 3, but there are 2", "columns=p,d"},
	{"1 2 3\n", "has 3 cells, but --columns lists 2", "columns=p,d"},
	{"id,p,d,Machine\na,1,2,M1\nb,1,3,M1 or M2\n", "names several machines"},
	{"Setup time:,5\n" + cleanTable, `row 1, column A: "Setup time 5" stands outside the table, where it is not read; give it with --setup`},
	{"family,p,d,w\nred,1,5,1\nred,1,6,1\n", `row 3, column C ("d"): the family "red" can have only one due date, but it is 6 here and 5 in row 2`, "problem=family-tardy"},
	{"family,p,d,setup\nred,1,5,1\nred,1,5,2\n", `the family "red" can have only one setup time`, "problem=family-tardy"},
	{"family,p,d,setup\nred,1,5,1\nblue,1,5,\n", `the setup time is empty throughout the family "blue"`},
	{"p,d,setup,delivery cost\n1,5,1,3\n1,5,2,3\n", "a batch-delivery instance can have only one setup time"},
	{"p,d,u\n1,5,1\n1,6,1\n", "a biased-tardiness instance can have only one due date"},
	{"family,p,d\nred,1,5\nblue,1,6\n", "--problem setup-cost: meet every deadline"},
	{"p,d,w\n1,5,1\n2,5,1\n", "--problem biased-tardiness"},
	{"p,d,setup,delivery time\n1,5,1,1\n", "batch-delivery needs the delivery cost"},
	{cleanTable, "setup-cost needs a family", "problem=setup-cost"},
	{cleanTable, "--setup: biased-tardiness has no setup time", "problem=biased-tardiness", "setup=1"},
	{"items,p (min),setup (h),d\n1,1,1,5\n", "this time has no unit"},
	{"p (days),d (months)\n1,5\n", "its unit has no fixed length"},
	{"p,d\n1,2026-03-02\n", `row 2, column B ("d"): "2026-03-02" is a calendar date; give when the machine starts with --start`},
	{"p,due date\n1,20260302\n2,20260303\n", "is a calendar date"},
	{"3 10\n4 6\n", "taken for the format pisinger; a job table needs a header"},
	{"p,d\n1,2026-03-02\n", "--time-unit", "start=2026-03-01"},
	{"p (h),d,u\n1,2026-03-02,1\n", "is before the start", "start=2026-03-03"},
	{"p (h),d\n1,2026-02-30\n", "is no day and time of the calendar", "start=2026-01-01"},
	{"p (h),d\n1,2026-03-02\n1,17\n", `"17" is not a date`, "start=2026-03-01"},
	{"p (h),d\n1,2026-03-02T10:00Z\n", "has a time zone", "start=2026-03-01"},
	{"p (h),d\n1,01/02/2026\n", "could be 1 February or 2 January", "start=13/01/2026"},
	{"p (h),d\n1,13/02/2026\n1,02/14/2026\n", "is no day and time", "start=2026-01-01"},
	{"p (h),d\n1,46083\n", "is no calendar date", "start=2026-03-01"},
	{"\xD0\xCF\x11\xE0", "Excel 97-2003"},
	{"PK\x03\x04", "cannot be read as an xlsx workbook"},
}

func TestTableErrors(t *testing.T) {
	for _, c := range tableErrors {
		_, err := Read("jobs.csv", []byte(c[0]), optionsOf(t, c[2:]...))
		wantError(t, err, c[1])
	}
}

func TestTooManyRowsAreRefusedUnread(t *testing.T) {
	_, err := Read("jobs.csv", []byte("p,d\n"+strings.Repeat("1\n", instance.MaxJobs+1000)), Options{})
	wantError(t, err, "more than the limit of 10000000")
}
