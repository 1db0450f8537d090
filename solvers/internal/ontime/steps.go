package ontime

// The work of the parts, in steps of the meter.
const (
	// For each job: the first plan and bound, a look at the root's bound or a pass, and a new plan.
	startSteps, reviewSteps, planSteps = 200, 150, 50
	// loadSteps is for each job and group that a step of the bisection looks at.
	loadSteps = 9
	// thinSteps is for each state that a rule thins.
	thinSteps = 10
	// A bound takes pruneSteps more for each state, and prepareSteps for each job.
	pruneSteps, prepareSteps = 15, 300
)
