// Package canon gives an instance one compact encoding, which carries it to a
// worker and identifies its content. Records of different builds are paired by
// Hash, so the encoding of an existing instance must never change.
package canon

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// Hash identifies an instance's content.
type Hash [16]byte

// Sum hashes an encoded instance.
func Sum(encoded []byte) Hash {
	sum := sha256.Sum256(encoded)
	return Hash(sum[:len(Hash{})])
}

// Encode returns the instance and its units. Name, optimum and notes are left out.
func Encode(item instance.Item) []byte {
	c := coder{data: make([]byte, 0, 64+8*item.Instance.Len())}
	c.item(&item)
	return c.data
}

// Decode reverses Encode.
func Decode(encoded []byte) (instance.Item, error) {
	c := coder{data: encoded, reading: true}
	var item instance.Item
	c.item(&item)
	if c.damaged || len(c.data) > 0 {
		return instance.Item{}, errors.New("damaged instance encoding")
	}
	return item, nil
}

// item walks the fields in their fixed order, for writing and reading alike.
func (c *coder) item(item *instance.Item) {
	var kind string
	if !c.reading {
		kind = string(item.Instance.Kind())
	}
	c.text(&kind)
	numbers(c, &item.TimeDecimals, &item.CostDecimals)
	p := instance.Describe(problems.Kind(kind))
	if p == nil {
		c.damaged = true
		return
	}
	if c.reading {
		item.Instance = instance.New(p)
	}
	c.values(item.Instance, p.Whole, 0)
	if p.Families != nil {
		c.list(item.Instance, p.Families, func(id string, _ int) string { return id })
	}
	c.list(item.Instance, p.Jobs, schema.OwnID)
	if p.Matrix != nil {
		c.matrix(p.Matrix(item.Instance))
	}
}

func (c *coder) matrix(rows *[][]int64) {
	if n := c.length(len(*rows)); c.reading && n > 0 {
		*rows = make([][]int64, n)
	}
	for i, row := range *rows {
		if n := c.length(len(row)); c.reading {
			row = make([]int64, n)
			(*rows)[i] = row
		}
		for j := range row {
			numbers(c, &row[j])
		}
	}
}

// coder appends to data, or consumes it. While writing it changes no field,
// because other goroutines may be reading the instance.
type coder struct {
	data    []byte
	reading bool
	damaged bool
}

func numbers[T int | int64](c *coder, fields ...*T) {
	for _, field := range fields {
		if !c.reading {
			c.data = binary.AppendUvarint(c.data, uint64(*field))
			continue
		}
		value, size := binary.Uvarint(c.data)
		if size <= 0 {
			c.damaged = true
			return
		}
		*field, c.data = T(value), c.data[size:]
	}
}

// length codes the length of something that takes at least a byte an element.
func (c *coder) length(n int) int {
	numbers(c, &n)
	if c.reading && (n < 0 || n > len(c.data)) {
		c.damaged = true
		return 0
	}
	return n
}

// list writes each id as spell gives it.
func (c *coder) list(in problems.Instance, list *schema.List, spell func(id string, index int) string) {
	n := c.length(list.Len(in))
	if c.reading {
		list.Grow(in, n)
	}
	for i := range n {
		if id := list.ID(in, i); c.reading {
			c.text(id)
		} else {
			c.text(new(spell(*id, i)))
		}
		c.values(in, list.Values, i)
	}
}

// values puts a flag before a limit, to say whether it is set.
func (c *coder) values(in problems.Instance, values []schema.Value, index int) {
	for i := range values {
		v := &values[i]
		x, set := v.Get(in, index), 1
		if v.Default == schema.None {
			if x == schema.None {
				set = 0
			}
			numbers(c, &set)
		}
		if set == 0 {
			continue
		}
		if numbers(c, &x); c.reading {
			v.Set(in, index, x)
		}
	}
}

func (c *coder) text(field *string) {
	if n := c.length(len(*field)); c.reading {
		*field, c.data = string(c.data[:n]), c.data[n:]
	} else {
		c.data = append(c.data, *field...)
	}
}
