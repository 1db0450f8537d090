package instjson

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/problems"
)

// Before a job could replace its family's setup, "setup":0 was allowed beside a
// family and meant nothing. A file that was valid then must keep its cost, so there
// the zeros count only if this key is true.
const ownSetupsKey = "own_setups"

// onlyZerosAreNew reports whether the instance's file would be one of those.
func onlyZerosAreNew(p *schema.Problem, in problems.Instance) bool {
	own := p.Override(schema.Setup)
	if own == nil || p.Later || !p.HasFamilies(in) || !slices.Equal(p.LaterKeysIn(in), []string{own.Key}) {
		return false
	}
	for j := range in.Len() {
		if own.Get(in, j) > 0 {
			return false
		}
	}
	return true
}

// settleZeroSetups drops the zeros that mean nothing, and warns if they could have mattered.
func (r *reader) settleZeroSetups(item *instance.Item, meant jsonwalk.Value) {
	if meant.Kind() != jsonwalk.Absent && r.expect(meant, ownSetupsKey, jsonwalk.Boolean) && meant.Raw() == "true" {
		return
	}
	p := r.problem
	if r.err != nil || !onlyZerosAreNew(p, r.in) {
		return
	}
	own := p.Override(schema.Setup)
	ofFamily := schema.Find(p.FamilyValues(), schema.Setup)
	matters := false
	for j := range r.in.Len() {
		matters = matters || own.Get(r.in, j) == 0 && ofFamily.Get(r.in, p.FamilyOf(r.in, j)) > 0
		own.Set(r.in, j, schema.None)
	}
	if matters && p.MatrixOf(r.in) == nil {
		item.Warnings = append(item.Warnings,
			fmt.Sprintf(`a job's "setup":0 is ignored, and its family's setup holds; to replace that by 0, add %q:true to the instance`, ownSetupsKey))
	}
}
