// Package canon gives an instance one compact encoding, which carries it to a
// worker and identifies its content. Records of different builds are paired by
// Hash, so the encoding of an existing instance must never change.
//
// The encoding has two parts. The head, in this file, has the fields with which a
// problem was released, by position. The tail, in tail.go, has the later ones by
// name, and only those that are not at their defaults.
package canon

import (
	"crypto/sha256"
	"errors"
	"fmt"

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
	c.head(&item)
	c.writeTail(item)
	return c.data
}

var errDamaged = errors.New("damaged instance encoding")

// Decode reverses Encode.
func Decode(encoded []byte) (instance.Item, error) {
	c := coder{data: encoded, reading: true}
	var item instance.Item
	c.head(&item)
	if c.damaged {
		return instance.Item{}, errDamaged
	}
	unknown := c.readTail(item)
	if c.damaged {
		return instance.Item{}, errDamaged
	}
	if unknown != "" {
		return instance.Item{}, fmt.Errorf("the instance has the field %q, which this build does not know", unknown)
	}
	return item, nil
}

// head walks the released fields in their fixed order, for writing and reading alike.
func (c *coder) head(item *instance.Item) {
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

// list writes each id as spell gives it.
func (c *coder) list(in problems.Instance, list *schema.List, spell func(id string, index int) string) {
	n := c.length(list.Len(in))
	if c.reading {
		list.Grow(in, n)
	}
	for i := range n {
		id := list.ID(in, i)
		if c.reading {
			c.text(id)
		} else {
			c.text(new(spell(*id, i)))
		}
		c.values(in, list.Values, i)
	}
}

func (c *coder) values(in problems.Instance, values []schema.Value, index int) {
	for i := range values {
		v := &values[i]
		if v.Later {
			continue // A new instance has its default, unless the tail has another.
		}
		x := v.Get(in, index)
		switch {
		case v.NoneLater:
			if x == schema.None {
				x = 0 // and the tail says that it is None
			}
			numbers(c, &x)
		case v.Default == schema.None:
			c.limit(&x)
		default:
			numbers(c, &x)
		}
		if c.reading {
			v.Set(in, index, x)
		}
	}
}

// limit puts a flag before the number, to say whether there is one.
func (c *coder) limit(x *int64) {
	set := 0
	if *x != schema.None {
		set = 1
	}
	numbers(c, &set)
	if set != 0 {
		numbers(c, x)
	}
}
