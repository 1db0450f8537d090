package instjson

import (
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
)

// side returns the number of a matrix's rows and columns, and what each stands for.
func (r *reader) side() (side int, of string) {
	if r.problem.HasFamilies(r.in) {
		return r.problem.Families.Len(r.in), "family"
	}
	return r.in.Len(), "job"
}

// readMatrix follows the families and jobs, whose number is its side. It takes
// memory only for the rows that the file has.
func (r *reader) readMatrix(matrix schema.Matrix, list jsonwalk.Value) {
	side, of := r.side()
	if side > instance.MaxMatrixSide {
		r.fail(list.Errorf("a %s of %d × %[2]d is above the limit of %d × %[3]d; group the jobs into fewer families", matrix.Words, side, instance.MaxMatrixSide))
		return
	}
	given := r.list(list, matrix.Key, list)
	if r.err == nil && len(given) != side {
		r.fail(list.Errorf("%s has %d rows, but needs %d: one for each %s", matrix.Key, len(given), side, of))
	}
	rows := make([][]int64, side)
	for i := 0; i < side && r.err == nil; i++ {
		rows[i] = r.matrixRow(matrix.Key, i, given[i])
	}
	*matrix.Rows(r.in) = rows
}

func (r *reader) matrixRow(key string, i int, given jsonwalk.Value) []int64 {
	if !r.expect(given, "a row of "+key, jsonwalk.Array) {
		return nil
	}
	side, of := r.side()
	row := make([]int64, side)
	count := 0
	for j, entry := range given.Elements() {
		count++
		if j >= side || r.err != nil {
			continue
		}
		row[j] = r.integer(key, entry, false)
		if i == j && row[j] != 0 && r.problem.HasFamilies(r.in) {
			r.fail(entry.Errorf("%s: there is no setup within the family %q, so this must be 0", key, *r.problem.Families.ID(r.in, i)))
		}
	}
	if count != side {
		r.fail(given.Errorf("this row of %s has %d entries, but needs %d: one for each %s", key, count, side, of))
	}
	return row
}
