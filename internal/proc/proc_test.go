package proc

import "testing"

func TestGrowthLeavesOutThePagesOfFiles(t *testing.T) {
	start := Memory{Now: 30, Peak: 30, Mapped: 20}
	for name, c := range map[string]struct{ later, want Memory }{
		"code dropped":   {Memory{Now: 55, Peak: 55, Mapped: 5}, Memory{Now: 40, Peak: 40}},
		"code read back": {Memory{Now: 75, Peak: 75, Mapped: 25}, Memory{Now: 40, Peak: 40}},
		"heap released":  {Memory{Now: 31, Peak: 70, Mapped: 20}, Memory{Now: 1, Peak: 40}},
	} {
		if got := c.later.Since(start); got != c.want {
			t.Errorf("%s: %+v, want %+v", name, got, c.want)
		}
	}
}
