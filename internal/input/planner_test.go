package input

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

const asTardiness = "problem=weighted-tardiness"

// beside saves a second file, and returns the option that names it.
func beside(t *testing.T, key, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "beside.csv")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return key + "=" + path
}

// sheets makes a workbook of names and rows, whose cells are parted by commas.
func sheets(t *testing.T, namesAndRows ...string) string {
	b := newBook(t)
	for pair := range slices.Chunk(namesAndRows, 2) {
		var rows [][]any
		for line := range strings.Lines(pair[1]) {
			var row []any
			for cell := range strings.SplitSeq(strings.TrimSuffix(line, "\n"), ",") {
				row = append(row, cell)
			}
			rows = append(rows, row)
		}
		b.put(pair[0], rows...)
	}
	return b.text()
}

// wantRefusals takes a table, its error, and options.
func wantRefusals(t *testing.T, cases [][]string) {
	t.Helper()
	for _, c := range cases {
		_, err := Read("jobs.csv", []byte(c[0]), optionsOf(t, c[2:]...))
		wantError(t, err, c[1])
	}
}

// wantInstance takes tables, each with its options.
func wantInstance(t *testing.T, wantJSON string, cases [][]string) {
	t.Helper()
	want := mustRead(t, "want.json", wantJSON).Instance
	for _, c := range cases {
		items, err := Read("jobs.csv", []byte(c[0]), optionsOf(t, c[1:]...))
		if err != nil || !reflect.DeepEqual(items[0].Instance, want) {
			var got problems.Instance
			if err == nil {
				got = items[0].Instance
			}
			t.Errorf("%.80q %q:\ngot  %+v, error %v\nwant %+v", c[0], c[1:], got, err, want)
		}
	}
}

func TestSeparatorsComeBeforeSpaces(t *testing.T) {
	for _, separator := range []string{",", ";", "\t", "|"} {
		table := strings.ReplaceAll("Batch,Soaking time\nLot 1,9\nLot 2,5\n", ",", separator)
		wantRefusals(t, [][]string{{table, `"Batch", "Soaking time". Say which`}})
		wantInstance(t, `{"problem":"completion-time","jobs":[{"p":9},{"p":5}]}`, [][]string{{table, "column=p=Soaking time"}})
	}
	wantInstance(t, `{"problem":"completion-time","jobs":[{"p":15},{"p":25}]}`, [][]string{{"id duration\n1 1,5\n2 2,5\n"}})
}

func TestTimesFromQuantities(t *testing.T) {
	const products = "Product,Description,Weight,Rate (pcs/h)\nbolt,M8,12,30\nnut,M8,3,120\npin,,1,5\n"
	const orders = "Order,Product,Qty,Due (min)\na,Bolt,60,100\nb,nut,30,200\n"
	rows := func(header, a, b string) string {
		return "Order," + header + ",Due (min)\na," + a + ",100\nb," + b + ",200\n"
	}
	cases := [][]string{
		{rows("Qty,Cycle time (min)", "60,2", "30,0.5")},
		{rows("Qty ordered,Takt [min]", "60,2", "30,0.5")},
		{rows("Pcs,min/pc", "60,2", "30,0.5")},
		{rows("Quantity,Rate (min/unit)", "60,2", "30,0.5")},
		{rows("Quantity,Minutes per 100", "60,200", "30,50")},
		{rows("Menge,Stückzeit (min)", "60,2", "30,0.5")},
		{rows("Qty,Norm", "60,2", "30,0.5"), "column=item_time=Norm", "time_unit=minutes"},
		{rows("Lots,p", "60,2", "30,0.5"), "column=items=Lots", "time_unit=minutes"},
		{rows("Qty,Units per hour", "60,30", "30,120")},
		{rows("Qty,Bottles/h", "60,30", "30,120")},
		{rows("Quantity (m),Speed (m/min)", "60,0.5", "30,2")},
		{rows("Quantity (t),Throughput (t/h)", "1.5,0.75", "0.5,2")},
		{rows("Weight (kg),Throughput (kg/h)", "60,30", "30,120")},
		{rows("Metres,Line speed (m/min)", "60,0.5", "30,2")},
		{rows("Cantidad,Velocidad (uds/hora)", "60,30", "30,120")},
		{rows("Qty,Rate", "60 pcs,30 pcs/h", "30 pcs,2/min")},
		{rows("Qty,Output", "60,0.5", "30,2"), "column=rate=Output"},
		{rows("Qty,Rate (units/h),Duration (min)", "60,30,120", "30,120,15")},
		{rows("Qty,Cycle time,Total time", "60,2,120", "30,0.5,15")},
		{rows("Qty", "120", "15"), "rate=60/h"},
		{rows("Qty", "60", "7.5"), "item_time=2 min"},
		{rows("Duration", "1h 60m", "PT15M")},
		{rows("Duration", "2h00", "0 hours 15 minutes")},
		{orders, beside(t, "products", products)},
		{orders, beside(t, "products", "SKU;Time per item\n;min\nbolt;2\nnut;0,5\n")},
		{sheets(t, "Products", products, "Orders", orders)},
		{sheets(t, "Orders", orders, "Data", "Article,Output\nbolt,0.5\nnut,2\n"), "column=rate=Output"},
		{sheets(t, "Times", "Job,Duration (min)\nb,15\na,120\n", "Dates", "Job,Due (min)\na,100\nb,200\n")},
		{`[{"order":"a","qty":60,"unitsPerHour":30,"due_min":100},{"order":"b","qty":30,"unitsPerHour":120,"due_min":200}]`, "format=records"},
	}
	for i := range cases {
		cases[i] = append(cases[i], asTardiness)
	}
	wantInstance(t, `{"problem":"weighted-tardiness","jobs":[{"id":"a","p":120,"d":100},{"id":"b","p":15,"d":200}]}`, cases)

	wantRefusals(t, [][]string{
		{rows("Qty,Run time", "60,2", "30,1"), `--column item_time="Run time"`, asTardiness},
		{rows("Qty,Std hours", "60,2", "30,1"), `--column item_time="Std hours"`, asTardiness},
		{rows("Pages,Norm", "60,2", "30,1"), `--column items="Pages"`, "column=p=Norm"},
		{rows("Qty,PPM", "60,2", "30,1"), `--column rate="PPM"`, "column=p=PPM"},
		{rows("Qty,Rate", "60,2", "30,1"), `--column rate="Rate"`},
		{rows("Qty,Units per shift", "60,2", "30,1"), "does not say how many items in how long"},
		{rows("Qty,Units/h", "60,0", "30,1"), "is no rate"},
		{rows("Qty (t),Rate (kg/h)", "60,2", "30,1"), "the quantity is in tonnes"},
		{rows("Qty (thousands),Units/h", "60,2", "30,1"), "than can be honoured"},
		{rows("Volume,Cycle time", "60,2", "30,1"), `--column items="Volume"`, "column=p=Cycle time"},
		{rows("Units/h", "2", "1"), "needs a quantity"},
		{orders, `row 3, column B ("Product"): "nut" is not listed in`, beside(t, "products", "Product,Units/h\nbolt,1\n")},
		{orders, `lists "nut" twice`, beside(t, "products", "Product,Units/h\nbolt,1\nnut,1\nnut,2\n")},
		{orders, `beside.csv: row 3, column B ("Units/h"): "fast" is not a number`, beside(t, "products", "Product,Units/h\nbolt,1\nnut,fast\n")},
		{sheets(t, "Orders", orders, "Products", "Product,Time per item,Setup\nx,1,1\n"), `sheet "Orders": found no processing time`},
		{sheets(t, "Times", "Job,Hours\nb,1\na,1\nc,1\n", "Dates", "Job,Due\na,1\nb,2\n"), `has the job "c"`},
	})
}

// Three thirds of an hour must not miss a due date at 1.
func TestQuotientsAreRoundedDown(t *testing.T) {
	item := mustRead(t, "jobs.csv", "qty,units/h,due (h)\n20,30,1\n10,30,1\n", asTardiness)
	sameInstance(t, item, `{"problem":"weighted-tardiness","jobs":[{"p":6666,"d":10000},{"p":3333,"d":10000}]}`)
	wantNote(t, item, "rounded down to 4 decimals")
}

func TestMachinesAreInstances(t *testing.T) {
	read := func(table string, options ...string) []instance.Item {
		t.Helper()
		items, err := Read("jobs.csv", []byte(table), optionsOf(t, append(options, asTardiness)...))
		if err != nil || len(items) != 2 {
			t.Fatalf("%q: %d items, error %v", table, len(items), err)
		}
		return items
	}
	for _, header := range []string{"Machine", "Work centre", "Workstation", "Resource ID", "Line", "Production line", "Printer", "Centro de trabalho", "Arbeitsplatz", "Poste de travail", "Máquina"} {
		items := read("p,d," + header + "\n1,4,Saw\n2,5,Mill\n3,6,SAW\n")
		sameInstance(t, items[0], `{"problem":"weighted-tardiness","jobs":[{"p":1,"d":4},{"id":"3","p":3,"d":6}]}`)
		sameInstance(t, items[1], `{"problem":"weighted-tardiness","jobs":[{"id":"2","p":2,"d":5}]}`)
	}
	items := read("job,line,product,qty,due\na,1,x,6,9\nb,2,y,6,9\nc,1,y,6,9\nd,2,x,6,9\n",
		beside(t, "products", "product,line,units/h\nx,1,1\nx,2,2\ny,1,3\ny,2,6\n"),
		beside(t, "setup_matrix", "line,from,to,hours\n1,x,y,1\n1,y,x,2\n2,x,y,3\n2,y,x,4\n"))
	sameInstance(t, items[1], `{"problem":"weighted-tardiness","families":[{"id":"y"},{"id":"x"}],"setup_matrix":[[0,4],[3,0]],
		"jobs":[{"id":"b","family":"y","p":1,"d":9},{"id":"d","family":"x","p":3,"d":9}]}`)

	wantRefusals(t, [][]string{
		{"job,machine,p,d\na,M1,1,1\nb,,1,1\n", "the job has no machine"},
		{"job,machine,p,d\na,M1,1,1\nb,M1/M2,1,1\n", "names several machines"},
		{"job,machine,p,d,after\na,M1,1,1,\nb,M2,1,1,a\n", "precedences between machines"},
		{"id,order,step,machine,p,d\n1,a,10,M1,1,1\n2,a,20,M2,1,1\n", "several stages"},
		{"order,line,p,d\na,10,1,1\nb,10,1,1\nc,20,1,1\n", `--column machine="line" or --ignore`},
		{"job,p,d,Time on M2\na,1,1,2\n", "several stages"},
		{"job,machine,p,d\na,M1,1,1\nb,M2,1,1\n", `unknown machine "M3"`, "machine=M3"},
	})
}

func TestColumnsThatMatterAreUsedOrRefused(t *testing.T) {
	for _, header := range []string{
		"changeover cost", "reject cost", "holding cost", "max tardy", "delivery time", "Latest start", "Cleaning time", "Rüstzeit", "Priority",
		"Expiry", "Must ship by", "Storage cost", "Cooling time", "Eligible machines", "Frozen", "Contract penalty", "Menge",
		"Machine group", "Previous job", "Must finish before", "Optional",
	} {
		table := "id,p,d," + header + "\na,1,2,3\nb,2,3,4\n"
		wantRefusals(t, [][]string{{table, `--ignore "` + header + `"`, asTardiness}})
		mustRead(t, "jobs.csv", table, asTardiness, "ignore="+header)
	}
	// These change nothing, or --problem has settled them.
	for _, header := range []string{"Customer no", "Price", "Completion time", "Tardiness", "Length", "Delivery date actual", "earliness cost", "profit", "Peso (kg)", "Line"} {
		mustRead(t, "jobs.csv", "id,p,d,"+header+"\na,1,2,1\nb,2,3,2\nc,2,3,3\n", asTardiness)
	}
	const jobs = "id,p,d\na,1,2\nb,2,3\n"
	wantRefusals(t, [][]string{
		{"id,hours,Due date,Due time\na,1,2026-03-02,14:00\n", "times of day", "column=d=Due date", "start=2026-03-01"},
		{"n = 3\np = [1, 2, 3]\n", "not a job table"},
		{"id,p,d,w,penalty\na,1,2,3,4\n", `--ignore "penalty"`},
		{"id,p,deadline\na,1,2\n", `--column deadline="deadline"`, "problem=makespan"},
		{"id,p,d\na,1,\nb,2,\n", "empty for all jobs", asTardiness},
		{sheets(t, "Jobs", jobs, "Changeovers", ",x,y\nu,0,5\nv,3,0\n"), `--ignore "Changeovers"`},
		{sheets(t, "Jobs", jobs, "Holidays", "Day\n2026-12-25\n"), "--closed"},
		{sheets(t, "Jobs", jobs, "Changeover costs", ",a,b\na,0,5\nb,3,0\n"), "--setup-cost-matrix none", asTardiness},
		{`{"machines":2,"jobs":[{"duration":1,"due":2}]}`, `"machines" stands beside the jobs`, "format=records"},
	})
	mustRead(t, "jobs.xlsx", sheets(t, "Jobs", jobs, "Holidays", "Day\n2026-12-25\n"), "ignore=Holidays")
}

func TestShopColumns(t *testing.T) {
	wantInstance(t, `{"problem":"weighted-tardiness","jobs":[{"id":"a","p":1,"d":2,"deadline":9},{"id":"b c","p":2,"after":["a"]},{"id":"d","p":3,"d":4,"after":["a","b c"]}]}`, [][]string{
		{"job,p,due date,deadline,must follow\na,1,2,9,\nb c,2,,,a\nd,3,4,,\"a, b c\"\n", asTardiness},
		{"job,p,deadline,Latest end,Depends on\na,1,2,9,-\nb c,2,-,n/a,a\nd,3,4,-,a; b c\n", asTardiness},
		{"job,p,Promised date,Deadline,after\na,1,2,9,\nb c,2,,,a\nd,3,4,,a;b c\n", asTardiness},
		{"Auftrag;Dauer;Liefertermin;Deadline;Nachfolger\na;1;2;9;b c, d\nb c;2;;;d\nd;3;4;;\n", asTardiness},
	})
	wantInstance(t, `{"problem":"completion-time","jobs":[{"p":1,"deadline":5},{"p":1},{"p":1,"after":[1,2]}]}`, [][]string{{"p,hard deadline,predecessors\n1,5,0\n1,,0\n1,,1 2\n"}})
	wantInstance(t, `{"problem":"total-cost","families":[{"id":"x","setup":1,"setup_cost":4,"closing_cost":2},{"id":"y","setup_cost":6}],
		"jobs":[{"family":"x","p":5,"d":6,"w":3,"u":9},{"family":"y","p":4,"d":8,"w":1,"h":2,"reject_cost":0}]}`, [][]string{
		{"family,p,setup,due,penalty per hour,late fee,holding cost,outsourcing cost,changeover cost,closing cost\nx,5,1,6,3,9,,,4,2\ny,4,0,8,1,,2,0,6,\n"},
	})
	wantInstance(t, `{"problem":"tardy-jobs","families":[{"id":"x"},{"id":"y","setup":2}],
		"jobs":[{"family":"x","p":1,"d":5,"setup":1},{"family":"x","p":1,"d":5,"setup":3},{"family":"y","p":1,"d":5}]}`, [][]string{{"family,p,setup,d\nx,1,1,5\nx,1,3,5\ny,1,2,5\n"}})
	wantInstance(t, `{"problem":"makespan","setup_after_release":true,"jobs":[{"p":1,"r":2,"setup":3,"closing_setup":4}]}`, [][]string{
		{"p,r,setup,final cleaning\n1,2,3,4\n", "problem=makespan", "setup_after_release=true"},
	})
	wantRefusals(t, [][]string{{"id,p,after\na,1,b\nb,1,a\n", `"a"`}, {"id,p,after\na,1,b\nb,1,a\n", `("after")`}})
}

func TestChangeoverForms(t *testing.T) {
	const colours = "id,Colour,p,d\na,red,3,9\nb,blue,4,6\n"
	var cases [][]string
	for _, matrix := range []string{
		"From SKU,To SKU,Minutes\nred,blue,5\nblue,red,3\n",
		"Next colour;Previous colour;Remark;Wash (min)\nblue;red;x;5\nred;blue;;3\n",
		"Von Farbe,Nach Farbe,Rüstzeit\nred,blue,5\nblue,red,3\n",
		"Colour A,Colour B,Value\nred,blue,5\nblue,red,3\n",
		"red blue 5\nblue red 3\n",
		"red blue\nred 0 5\nblue 3 0\n",
		"blue,red\n0,3\n5,0\n",
		",To red,To blue\nFrom red,-,5\nFrom blue,3,-\n",
	} {
		option := beside(t, "setup_matrix", matrix)
		cases = append(cases, []string{paintJobs, asTardiness, option}, []string{colours, asTardiness, option})
	}
	wantInstance(t, paintJSON, append(cases, [][]string{
		{paintJobs, asTardiness, beside(t, "setup_matrix", "2\n0 5\n3 0\n")},
		{paintJobs + "\nChangeovers\n,red,blue\nred,0,5\nblue,3,0\n", asTardiness},
		{sheets(t, "Jobs", colours, "Wash", "From,To,Time\nred,blue,5\nblue,red,3\n"), asTardiness},
	}...))

	const square = `"setup_matrix":[[0,1,2],[3,0,4],[5,6,0]]`
	wantInstance(t, `{"problem":"makespan",`+square+`,"jobs":[{"id":"A","p":1},{"id":"B","p":2},{"id":"C","p":3}]}`, [][]string{
		{"job,p,A,B,C\nA,1,0,1,2\nB,2,3,0,4\nC,3,5,6,0\n", "problem=makespan"},
		{"job,time,,,A,B,C\nA,1,,A,0,1,2\nB,2,,B,3,0,4\nC,3,,C,5,6,0\n", "problem=makespan"},
		{"job,p\nA,1\nB,2\nC,3\n", "problem=makespan", beside(t, "setup_matrix", "0 1 2\n3 0 4\n5 6 0\n")},
	})
	wantInstance(t, `{"problem":"makespan",`+square+`,"jobs":[{"id":"d","p":0},{"id":"p","p":0},{"id":"w","p":0}]}`, [][]string{
		{";d;p;w\nd;x;1;2\np;3;x;4\nw;5;6;x\n"},
		{"From product,To product,Changeover time\nd,p,1\nd,w,2\np,d,3\np,w,4\nw,d,5\nw,p,6\n"},
		{sheets(t, "Read me", "Line 4\n", "Matrix", "Changeovers\n,d,p,w\nd,0,1,2\np,3,0,4\nw,5,6,0\n")},
	})
	wantInstance(t, `{"problem":"makespan",`+square+`,"jobs":[{"p":0},{"p":0},{"p":0}]}`, [][]string{{"0 1 2\n3 0 4\n5 6 0\n"}, {"0,1,2\n3,0,4\n5,6,0\n"}, {"3\n0 1 2\n3 0 4\n5 6 0\n"}})

	const both = "From,To,Minutes,Cost (€)\nstart,red,1,7\nstart,blue,2,8\nred,blue,5,50\nblue,red,3,30\n"
	wantInstance(t, `{"problem":"total-cost","families":[{"id":"red","setup":1,"setup_cost":7},{"id":"blue","setup":2,"setup_cost":8}],
		"setup_matrix":[[0,5],[3,0]],"setup_cost_matrix":[[0,50],[30,0]],"jobs":[{"id":"a","family":"red","p":3,"d":9},{"id":"b","family":"blue","p":4,"d":6}]}`, [][]string{
		{paintJobs, beside(t, "setup_matrix", both)},
		{sheets(t, "Jobs", colours, "Changeovers", both)},
		{sheets(t, "Jobs", paintJobs, "Times", ",red,blue\nstart,1,2\nred,0,5\nblue,3,0\n", "Costs", ",red,blue\nstart,7,8\nred,0,50\nblue,30,0\n")},
	})
	wantRefusals(t, [][]string{
		{paintJobs, `--ignore "Cost (€)"`, asTardiness, beside(t, "setup_matrix", both)},
		{paintJobs, `"n/a" is not a number`, asTardiness, beside(t, "setup_matrix", "from,to,time\nred,blue,n/a\nblue,red,3\n")},
		{",A,B,C\nA,0,7,2\nB,4,0,8\nC,6,1,0\nD,5,9,4\n", `no time for the change from "A" to "D"`},
		{",A,B,C,D\nA,0,7,2,1\nB,4,0,8,1\nC,6,1,0,1\n", `no time for the change from "D" to "A"`},
		{paintJobs, "3 × 3 without labels, but there are 2 families", asTardiness, beside(t, "setup_matrix", "0 7 8\n3 0 4\n5 6 0\n")},
	})
}

func TestOnlyTablesTurnSideways(t *testing.T) {
	wantInstance(t, `{"problem":"tardy-jobs","jobs":[{"p":3,"d":4},{"p":5,"d":9},{"p":2,"d":6}]}`, [][]string{
		{"3\n3 5 2\n4 9 6\n", "columns=p,d", "problem=tardy-jobs"},
		{"3\n3;5;2\n\n7;7;7\n4;9;6\n1;1;1\n", "columns=p,-,d,w", "problem=tardy-jobs"},
	})
	wantRefusals(t, [][]string{{"3 5 2\n4 9 6\n", "needs the number of jobs on a line above", "columns=p,d"}})
}
