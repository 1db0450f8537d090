package report

import "github.com/schedbench/schedbench/internal/published"

type plot struct {
	name, title string
	render      func(format string) ([]byte, error)
}

func (r *Report) choosePlots([]published.Curve, []published.Ratio) {}
