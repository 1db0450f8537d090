package minplus

import "golang.org/x/sys/cpu"

func (p *Program) runLanes(table []int32) {
	if !cpu.X86.HasAVX2 {
		p.runLanesInGo(table)
		return
	}
	runAVX2(&table[0], &p.Steps[0], len(p.Steps), &p.Terms[0], p.Ceiling)
}

//go:noescape
func runAVX2(table *int32, steps *Step, count int, terms *Term, ceiling int32)
