//go:build !amd64

package minplus

func (p *Program) runLanes(table []int32) { p.runLanesInGo(table) }
