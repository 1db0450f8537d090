package instjson

import (
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
)

// readMatrix follows the families and jobs, whose number is its side. It takes
// memory only for the rows that the file has.
func (r *reader) readMatrix(list jsonwalk.Value) {
	side, of := r.in.Len(), "job"
	if r.problem.HasFamilies(r.in) {
		side, of = r.problem.Families.Len(r.in), "family"
	}
	if side > instance.MaxMatrixSide {
		r.fail(list.Errorf("a setup matrix of %d × %[1]d is above the limit of %d × %[2]d; group the jobs into fewer families", side, instance.MaxMatrixSide))
		return
	}
	rows := r.list(list, schema.MatrixKey, list)
	if r.err == nil && len(rows) != side {
		r.fail(list.Errorf("%s has %d rows, but needs %d: one for each %s", schema.MatrixKey, len(rows), side, of))
	}
	matrix := make([][]int64, side)
	for i := 0; i < side && r.err == nil; i++ {
		if r.err = rows[i].Expect("a row of "+schema.MatrixKey, jsonwalk.Array); r.err != nil {
			return
		}
		matrix[i] = make([]int64, side)
		count := 0
		for j, entry := range rows[i].Elements() {
			if count++; j >= side || r.err != nil {
				continue
			}
			if matrix[i][j] = r.integer(schema.MatrixKey, entry, false); i == j && matrix[i][j] != 0 && of == "family" {
				r.fail(entry.Errorf("%s: there is no setup within the family %q, so this must be 0", schema.MatrixKey, *r.problem.Families.ID(r.in, i)))
			}
		}
		if count != side {
			r.fail(rows[i].Errorf("this row of %s has %d entries, but needs %d: one for each %s", schema.MatrixKey, count, side, of))
		}
	}
	*r.problem.Matrix(r.in) = matrix
}
