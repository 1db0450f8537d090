package input

import (
	"testing"
)

func TestRemarksAreHonoured(t *testing.T) {
	const (
		rate  = `{"problem":"weighted-tardiness","jobs":[{"p":3,"d":5,"w":48}]}`
		whole = `{"problem":"tardy-jobs","jobs":[{"p":3,"d":5}]}`
		clock = `{"problem":"tardy-jobs","jobs":[{"p":90,"d":135}]}`
	)
	for _, header := range []string{"penalty per day", "Penalty/day", "weight (€/h)", "late fee (daily)", "Cost per hour late", "Multa (R$/dia)", "Strafe pro Tag", "w (per unit of time)"} {
		sameInstance(t, mustRead(t, "jobs.csv", "p,d,"+header+"\n3,5,48\n"), rate)
	}
	for _, header := range []string{"total time", "processing time (total)", "duration (per order)", "duration (all items)"} {
		item := mustRead(t, "jobs.csv", "qty,"+header+",d\n10,3,5\n2,1,6\n")
		sameInstance(t, item, `{"problem":"family-tardy","families":[{"id":"due 5","setup":0,"d":5},{"id":"due 6","setup":0,"d":6}],"jobs":[{"family":"due 5","p":3},{"family":"due 6","p":1}]}`)
		wantNote(t, item, "each job is kept whole")
	}
	// The table, the instance, and options.
	for _, c := range [][]string{
		{"p (h),d (h),penalty per day\n3,5,1152\n", rate},
		{"p,d,weight\nh,h,EUR per hour\n3,5,48\n", rate},
		{"qty,time per item,d\n3,1,5\n", whole, "problem=tardy-jobs"},
		{"qty,p,d\npcs,h per item,h\n3,1,5\n", whole, "problem=tardy-jobs"},
		{"time per item,d\n3,5\n", whole, "problem=tardy-jobs"},
		{"p (per 100),d\n3,5\n", whole, "problem=tardy-jobs", "column=p=p"},
		{"p (h:mm),d (h:mm)\n1:30,2:15\n", clock, "problem=tardy-jobs"},
		{"p (mm:ss),d (mm:ss)\n1:30,2:15\n", clock, "problem=tardy-jobs"},
		{"p,d\nh:mm,h:mm\n1:30,2:15\n", clock, "problem=tardy-jobs"},
	} {
		sameInstance(t, mustRead(t, "jobs.csv", c[0], c[2:]...), c[1])
	}
	wantNote(t, mustRead(t, "jobs.csv", "p (estimated),d\n3,5\n1,6\n"), `the remark in "p (estimated)" is not understood`)
}

func TestRemarksAreAskedAbout(t *testing.T) {
	for _, header := range []string{
		"p (per 100),d,w", "p (h.mm),d,w", "p (hhmm),d,w", "p (incl. setup),d,setup", "p (for the lot),d,qty", "p,d,setup (per item)",
		"p,due (days after release),r", "p,d,weight (kg)", "p,d,penalty (k€)", "p,d,weight (%)", "p,d,weight (1=highest)", "p,d,penalty per day (max 100)",
	} {
		_, err := Read("jobs.csv", []byte(header+"\n1,2,3\n2,4,5\n"), Options{})
		wantError(t, err, "than can be honoured")
	}
	for _, c := range [][]string{
		{"time per item,d,Anzahl\n1,2,3\n2,4,5\n", `--column items="Anzahl"`},
		{"p,d,penalty per day\n1,2,3\n", `charges the weight once, but "penalty per day" is for each unit of time`, "problem=tardy-jobs"},
		{"p (h),d (h),penalty per day\n1,2,5\n", "round with --round N"},
		{"qty,total time,d\n2,3,5\n", "is for a whole job", "problem=late-items"},
	} {
		_, err := Read("jobs.csv", []byte(c[0]), optionsOf(t, c[2:]...))
		wantError(t, err, c[1])
	}
}
