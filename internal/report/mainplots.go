package report

import (
	"slices"

	"github.com/schedbench/schedbench/internal/table"
)

// mostMainPlots is what fits two rows of a wide page.
const mostMainPlots = 4

// splitPictures sets apart the plots that the page opens with: a paper's figures, else
// one of each kind that answers the run's question, and at least a row of two.
// The pictures are those of the plots that are in no panel, in their order.
func (r *Report) splitPictures(pictures []table.Picture) (main, others []table.Picture) {
	shown := slices.DeleteFunc(slices.Clone(r.plots), func(p plot) bool { return p.inPanel })[:len(pictures)]
	var chosen []int
	for i := range min(r.paperPlots, len(shown)) {
		chosen = append(chosen, i)
	}
	if len(chosen) == 0 {
		for _, kind := range r.mainPlotKinds() {
			if i := slices.IndexFunc(shown, func(p plot) bool { return p.kind == kind }); i >= 0 {
				chosen = append(chosen, i)
			}
		}
	}
	for i := 0; len(chosen) < 2 && i < len(shown); i++ {
		if !slices.Contains(chosen, i) {
			chosen = append(chosen, i)
		}
	}
	chosen = chosen[:min(len(chosen), mostMainPlots)]
	for _, i := range chosen {
		main = append(main, pictures[i])
	}
	for i, picture := range pictures {
		if !slices.Contains(chosen, i) {
			others = append(others, picture)
		}
	}
	return main, others
}

func (r *Report) mainPlotKinds() []string {
	for pool := range r.pools {
		if sweepsEps(pool) {
			return []string{"time-n", "ratio-eps", "time-eps", "time-quality"}
		}
	}
	for in := range r.withValues {
		if !in.Reference.IsOptimum() {
			// Its ratios are to a lower bound, and say far less than its gaps to the published value.
			return []string{"gap-time", "time-to-within 0", "time-to-proof", "time-n"}
		}
	}
	return []string{"ratio-size", "gap-time", "time-to-proof", "ratio-boxes", "time-n"}
}
